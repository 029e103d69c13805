# SPDX-License-Identifier: GPL-2.0
# The small console font.

console-font := build/tinyoled-4x6.psf

.PHONY: font

## make font            build the 4x6 font; load it with setfont -C /dev/tty1 build/tinyoled-4x6.psf
font: $(console-font)

build/%.psf: packaging/font/%.txt packaging/font/make-psf
	@mkdir -p $(@D)
	packaging/font/make-psf $< $@
