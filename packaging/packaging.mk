# SPDX-License-Identifier: GPL-2.0
# What is installed beside the modules, and the Debian packages.

pi-overlays := $(patsubst dts/raspberry-pi/%.dtso,build/overlays/%.dtbo, \
	$(wildcard dts/raspberry-pi/*.dtso))
data-dir = $(module-root)/usr/share/tinyoled
modprobe-file = $(module-root)/lib/modprobe.d/tinyoled.conf
udev-rules := $(wildcard packaging/*.rules)
udev-dir = $(module-root)/lib/udev/rules.d
font-file = $(module-root)/usr/share/consolefonts/$(notdir $(console-font))
hooks = $(foreach folder,kernel/postinst.d initramfs/post-update.d, \
	$(module-root)/etc/$(folder)/zz-tinyoled)
package-sources := Documentation Kbuild Makefile debian dkms.conf drivers dts packaging \
	LICENSE pyproject.toml setup.cfg setup.py tools/command

.PHONY: overlays install-data uninstall-data deb install-package

## make overlays        compile the Raspberry Pi overlays into build/overlays
overlays: $(pi-overlays)

build/overlays/presets.dtsi: drivers/tinyoled/linux/bus/names.h packaging/make-presets
	@mkdir -p $(@D)
	packaging/make-presets < $< > $@

# No symbol table: the labels are private, and would replace the board's own of the same name.
build/overlays/%.dtbo: dts/raspberry-pi/%.dtso $(wildcard dts/raspberry-pi/*.dtsi) \
		build/overlays/presets.dtsi
	@command -v dtc > /dev/null || \
		{ echo "No dtc. Install the package device-tree-compiler." >&2; exit 1; }
	cpp -nostdinc -undef -x assembler-with-cpp -I$(@D) -o $(@:.dtbo=.dts) $<
	dtc -Wno-unit_address_vs_reg -I dts -O dtb -o $@ $(@:.dtbo=.dts)

## make install-data    install all but the modules: modprobe and udev files, font and overlays
install-data: overlays font
	install -D -m 644 packaging/tinyoled.conf $(modprobe-file)
	install -D -m 644 -t $(udev-dir) $(udev-rules)
	install -D -m 644 $(console-font) $(font-file)
	install -D -m 644 -t $(data-dir)/overlays $(pi-overlays)
	install -D -t $(data-dir) $(addprefix packaging/,boot-overlays check-kernel headers-package \
		place-console undo-setup)
	install -D -t $(data-dir) packaging/build-progress
	for hook in $(hooks); do install -D packaging/zz-tinyoled $$hook; done
	$(data-dir)/boot-overlays copy $(module-root)

## make uninstall-data  undo make install-data
uninstall-data:
	packaging/boot-overlays remove $(module-root)
	rm -f $(modprobe-file) $(udev-rules:packaging/%=$(udev-dir)/%) $(font-file) $(hooks)
	rm -rf $(data-dir)

install:: install-data
uninstall:: uninstall-data

# In a copy, because dpkg-buildpackage writes to the directory above its sources.
## make deb             build the packages tinyoled-dkms and tinyoled-tools into build/
deb:
	@$(install-packages) build-essential debhelper dh-dkms device-tree-compiler dh-python \
		pybuild-plugin-pyproject python3-setuptools python3-pil python3-argparse-manpage \
		python3-shtab
	rm -rf build/deb build/tinyoled-*.deb
	mkdir -p build/deb/tinyoled
	cp -R --parents $(package-sources) build/deb/tinyoled
	cd build/deb/tinyoled && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	cp build/deb/*.deb build

## make install-package build and install both packages, with the headers for the running kernel
install-package:
	@packaging/install-package headers
	@$(MAKE) --no-print-directory deb
	@packaging/install-package packages build/tinyoled-*.deb
