/* SPDX-License-Identifier: GPL-2.0-only */
/* What the bus modules see of the tinyoled module. */
#ifndef TINYOLED_BUS_H
#define TINYOLED_BUS_H

#include <linux/device.h>
#include <linux/pm.h>

#include "../core/api.h"

/* Calls X(vendor, model) for each chip; the core refuses one that lacks the bus. */
#define TINYOLED_CHIPS(X) \
	X("sinowealth", "sh1106") \
	X("sinowealth", "sh1107") \
	X("solomon", "ssd1305") \
	X("solomon", "ssd1306") \
	X("solomon", "ssd1307") \
	X("solomon", "ssd1309") \
	X("solomon", "ssd1315") \
	X("solomon", "ssd1320") \
	X("solomon", "ssd1322") \
	X("solomon", "ssd1325") \
	X("solomon", "ssd1327") \
	X("solomon", "ssd1331") \
	X("solomon", "ssd1351")

#define TINYOLED_OF_ID(vendor, model) { .compatible = vendor "," model, .data = model },
#define TINYOLED_NAME_ID(vendor, model) { .name = model },

/*
 * A bus module embeds this in memory that lasts until unbind. Both calls may
 * sleep, never overlap, and return 0 or a negative errno.
 */
struct tinyoled_transport {
	/* All but the supplies and FR, which tinyoled_probe() finds. */
	struct tinyoled_link link;
	int (*write)(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		     const u8 *bytes, unsigned int count);
	int (*read)(struct tinyoled_transport *transport, u8 *bytes, unsigned int count);
};

/* @name stands in for the compatible of a device that matched by name. Undone by devres. */
int tinyoled_probe(struct device *dev, const char *name, struct tinyoled_transport *transport);

/* These two do nothing for a device that tinyoled_probe() was not called for. */
void tinyoled_shutdown(struct device *dev);
extern const struct dev_pm_ops tinyoled_pm_ops;

#endif
