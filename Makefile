# SPDX-License-Identifier: GPL-2.0
# Each topic has a .mk file in packaging/ or tests/. A comment that starts with ## is a line of
# `make help`. install, uninstall and clean are double-colon rules, so any topic can add to them.

.DEFAULT_GOAL := modules

install-packages := tests/vm/install-packages
# $(call option,--name,value) is the option with its value quoted, or nothing without a value.
option = $(if $(2),$(1) '$(subst ','\'',$(2))')

topics := $(addprefix packaging/,modules.mk packaging.mk font.mk) $(sort $(wildcard tests/*.mk))
include $(topics)

.PHONY: help clean python

## make clean           remove what was built in the checkout
clean::
	rm -rf build

## make help            show this list
help:
	@sed -n 's/^## //p' $(topics) Makefile

python:
	@$(install-packages) python3 python3-pil
