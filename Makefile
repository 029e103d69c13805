# SPDX-License-Identifier: GPL-2.0
# Each topic has a .mk file in packaging/, tests/ or tools/. A comment that starts with ## is a
# line of `make help`. Any topic can add to the targets that have two colons.

.DEFAULT_GOAL := modules

install-packages := tools/install-packages
core-sources := $(wildcard drivers/tinyoled/core/*.cpp drivers/tinyoled/core/*/*.cpp)
# $(call option,--name,value) is the option with its value quoted, or nothing without a value.
option = $(if $(2),$(1) '$(subst ','\'',$(2))')

topics := $(addprefix packaging/,modules.mk packaging.mk font.mk) $(sort $(wildcard tests/*.mk tools/*.mk))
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
