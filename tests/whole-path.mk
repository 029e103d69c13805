# SPDX-License-Identifier: GPL-2.0
# An owner's whole path, on a Debian system of its own.

.PHONY: test-whole-path

## make test-whole-path install, set up, reboot, upgrade the kernel and purge, on a whole Debian
test-whole-path: python
	@$(install-packages) python3-pytest
	@/usr/bin/python3 -B -m pytest -qs tests/vm/whole_path
