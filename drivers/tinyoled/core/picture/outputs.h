/* SPDX-License-Identifier: GPL-2.0-only */
/* For the stand-in bus: which of the chip's outputs light each pixel, and its picture. */
#ifndef TINYOLED_CORE_OUTPUTS_H
#define TINYOLED_CORE_OUTPUTS_H

#include "../base/values.h"

/* The most outputs that a mono chip has on one axis. */
#define TINYOLED_MAX_OUTPUTS 132
/* A correction has moved this part of the picture off the glass. */
#define TINYOLED_NO_OUTPUT 255

struct tinyoled_outputs {
	/* The real one. The outputs may be those of another, on its own glass of this size. */
	const char *chip;
	unsigned int width, height;
	/* The picture's x runs along the COM lines, and its y along the segments. */
	bool transpose;
	bool external_supply;
	/* Bits 4 and 5 of DAh, under which the numbers below count. */
	bool alternating_pins, swapped_pins;
	/* The columns that the real chip's own scroll takes round, or 0 if it cannot serve. */
	unsigned int scroll_columns;
	/* On the real bus */
	unsigned int byte_ns;
	/* For each place along the picture's axis */
	unsigned char segment[TINYOLED_MAX_OUTPUTS];
	unsigned char com[TINYOLED_MAX_OUTPUTS];
};

struct tinyoled_standin_picture {
	struct tinyoled_standin_mode mode;
	/* The leftmost pixel is in bit 0. */
	unsigned char bits[TINYOLED_MAX_OUTPUTS][(TINYOLED_MAX_OUTPUTS + 7) / 8];
};

#endif
