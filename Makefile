# SPDX-License-Identifier: GPL-2.0
# Each topic has a file in make/. A comment that starts with ## is a line of `make help`, and
# install, uninstall and clean are double-colon rules, so that any topic can add to them.

.DEFAULT_GOAL := modules

install-packages := tests/vm/install-packages
# $(call option,--name,value) is the option with its value quoted, or nothing without a value.
option = $(if $(2),$(1) '$(subst ','\'',$(2))')

include make/modules.mk $(filter-out make/modules.mk,$(sort $(wildcard make/*.mk)))

.PHONY: help clean python

## make clean           remove what was built in the checkout
clean::
	rm -rf build

## make help            show this list
help:
	@sed -n 's/^## //p' $(filter make/%,$(MAKEFILE_LIST)) Makefile

python:
	@$(install-packages) python3 python3-pil
