# SPDX-License-Identifier: GPL-2.0
# A real boot loader as the witness of what setup writes.

.PHONY: test-boot-loader

## make test-boot-loader set panels up, and boot them by U-Boot and u-boot-menu; it builds U-Boot once
test-boot-loader: python
	@$(install-packages) python3-pytest
	@/usr/bin/python3 -B -m pytest -qs tests/vm/boot_loader/test_u_boot_menu.py
