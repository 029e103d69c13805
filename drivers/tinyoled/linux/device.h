/* SPDX-License-Identifier: GPL-2.0-only */
/* What the bus modules call. */
#ifndef TINYOLED_DEVICE_H
#define TINYOLED_DEVICE_H

#include <linux/pm.h>

#include "board/transport.h"

/* @name stands in for the compatible of a device that matched by name. Undone by devres. */
int tinyoled_probe(struct device *dev, const char *name, struct tinyoled_transport *transport);

/* These two do nothing for a device that tinyoled_probe() was not called for. */
void tinyoled_shutdown(struct device *dev);
extern const struct dev_pm_ops tinyoled_pm_ops;

#endif
