# SPDX-License-Identifier: GPL-2.0
# The manual's pictures of the virtual panel.

.PHONY: pictures

## make pictures        remake the pictures in Documentation/images
pictures: python
	@$(install-packages) python3-pil $$(sed 's/#.*//' tests/command/screens/packages.txt)
	@PYTHONPATH=tools:tools/command /usr/bin/python3 tools/manual/pictures.py \
		Documentation/images
	@PYTHONPATH=tools/command /usr/bin/python3 tools/manual/screens.py Documentation/images
	@PYTHONPATH=tools:tools/command /usr/bin/python3 tools/manual/guide.py Documentation/images
