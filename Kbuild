# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig: build each bus that the kernel has.
export CONFIG_DRM_TINYOLED := m
export CONFIG_DRM_TINYOLED_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_DRM_TINYOLED_SPI := $(if $(CONFIG_SPI_MASTER),m)
export CONFIG_DRM_TINYOLED_PARALLEL := $(if $(CONFIG_GPIOLIB),m)
export CONFIG_DRM_TINYOLED_STANDIN := $(if $(CONFIG_I2C),$(if $(CONFIG_DRM_FBDEV_EMULATION),m))

obj-m += drivers/tinyoled/
