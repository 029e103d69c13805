/* SPDX-License-Identifier: GPL-2.0-only */
/* A bus, as the rest of the driver sees it. */
#ifndef TINYOLED_TRANSPORT_H
#define TINYOLED_TRANSPORT_H

#include <linux/device.h>

#include "../../core/base/port.h"

/*
 * A bus module embeds this in memory that lasts until unbind. The calls may
 * sleep and never overlap. An int result is 0 or a negative errno.
 */
struct tinyoled_transport {
	/* All but the supplies, reset and FR, which tinyoled_probe() finds. */
	struct tinyoled_link link;
	/* The D/C line, if there is one, has been set already. */
	int (*write)(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		     const u8 *bytes, unsigned int count);
	int (*read)(struct tinyoled_transport *transport, u8 *bytes, unsigned int count);
	void (*ignore_nak)(struct tinyoled_transport *transport);
	/* While the chip has no supply, no line of the bus may feed it. */
	void (*park)(struct tinyoled_transport *transport, bool parked);
};

/* What the device calls its D/C line, or null if it has none. */
const char *tinyoled_dc_name(struct device *dev);

#endif
