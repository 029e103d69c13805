# SPDX-License-Identifier: GPL-2.0
# The driver's modules, for the running kernel or any other.

KERNELRELEASE ?= $(shell uname -r)
kernel-dir = $(or $(KDIR),/lib/modules/$(KERNELRELEASE)/build)
kernel-release = $(shell cut -s -d'"' -f2 $(kernel-dir)/include/generated/utsrelease.h 2> /dev/null)
target-release = $(or $(kernel-release),$(KERNELRELEASE))
module-root = $(or $(INSTALL_MOD_PATH),$(DESTDIR))
module-dir = $(module-root)/lib/modules/$(target-release)/updates/tinyoled
kbuild = $(MAKE) -C $(kernel-dir) M=$(CURDIR)
depmod = PATH="$$PATH:/usr/sbin:/sbin" depmod -a $(call option,-b,$(module-root)) $(target-release)

.PHONY: modules prerequisites install uninstall

## make                 build the modules for the running kernel, or for KDIR=<kernel tree>
modules: prerequisites
	+$(kbuild) modules

prerequisites:
	@packaging/check-prerequisites $(kernel-dir) $(KERNELRELEASE) \
		$(if $(filter command line,$(origin CC)),'$(CC)')

## make install         install the modules and their files, under DESTDIR=<root> if given
install:: modules
	install -D -m 644 -t $(module-dir) drivers/tinyoled/*.ko
	$(depmod)

## make uninstall       undo make install
uninstall::
	rm -rf $(module-dir)
	$(depmod)

clean::
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.o.d' -o -name Module.symvers \
		-o -name modules.order \) -exec rm -f {} +
