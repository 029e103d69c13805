/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tinyoled-standin module sees of the tinyoled module. */
#ifndef TINYOLED_OFFER_H
#define TINYOLED_OFFER_H

#include <linux/device.h>

#include "../../core/picture/outputs.h"

struct tinyoled;

/* The calls never overlap. A panel may be used from the one until the other returns. */
struct tinyoled_taker {
	void (*add)(struct tinyoled *oled, struct device *dev);
	void (*remove)(struct tinyoled *oled);
};

/* Offers the taker every panel, now and later. Null removes them all from the last taker. */
void tinyoled_standin_register(const struct tinyoled_taker *taker);

/* For the real chip if @chip is null. False unless both are mono chips with glass of this size. */
bool tinyoled_standin_outputs(struct tinyoled *oled, const char *chip,
			      struct tinyoled_outputs *outputs);
/*
 * Draws into /dev/fb, which holds @last if that is not null. The picture's mode
 * lasts until anybody else draws. Returns the count of drawings with this one.
 */
unsigned int tinyoled_standin_show(struct tinyoled *oled,
				   const struct tinyoled_standin_picture *picture,
				   const struct tinyoled_standin_picture *last);
/* It holds for the stand-in's pictures, until the owner writes the brightness. */
void tinyoled_standin_set_contrast(struct tinyoled *oled,
				   const struct tinyoled_standin_contrast *contrast);
/* Has the worker find out whether the real chip has been reset, and repair it. */
void tinyoled_standin_doubt(struct tinyoled *oled);
/* Changes whenever anybody draws. */
unsigned int tinyoled_standin_drawings(struct tinyoled *oled);

/* For the end of a probe. Undone by devres. */
int tinyoled_standin_offer(struct tinyoled *oled);

#endif
