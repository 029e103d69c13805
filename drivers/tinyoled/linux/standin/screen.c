// SPDX-License-Identifier: GPL-2.0-only
/* What the stand-in does to a panel. Its pictures go through /dev/fb, like any program's. */

#include <linux/export.h>

#include "../fbdev/fbdev.h"
#include "offer.h"

bool tinyoled_standin_outputs(struct tinyoled *oled, const char *chip,
			      struct tinyoled_outputs *outputs)
{
	return tinyoled_fbdev_outputs(&oled->worker, chip, outputs);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_outputs);

/* The entries of the palette that are nearest to black and to white. */
static void find_ends(const u32 *palette, u8 *ends)
{
	unsigned int darkest = UINT_MAX, lightest = 0;

	for (unsigned int i = 0; i < TINYOLED_PALETTE_SIZE; i++) {
		u32 colour = READ_ONCE(palette[i]);
		unsigned int sum = (colour & 255) + (colour >> 8 & 255) + (colour >> 16 & 255);

		if (sum < darkest) {
			darkest = sum;
			ends[0] = i;
		}
		if (sum >= lightest) {
			lightest = sum;
			ends[1] = i;
		}
	}
}

static void draw_line(u8 *line, enum tinyoled_format format, const u8 *bits, unsigned int width,
		      const u8 *ends)
{
	unsigned int bytes = format == TINYOLED_RGB888 ? 3 : format == TINYOLED_RGB565 ? 2 : 1;

	if (format == TINYOLED_MONO_LSB) {
		memcpy(line, bits, DIV_ROUND_UP(width, 8));
	} else if (format == TINYOLED_XRGB8888) {
		for (unsigned int x = 0; x < width; x++)
			((u32 *)line)[x] = bits[x / 8] & BIT(x % 8) ? 0xffffff : 0;
	} else {
		for (unsigned int x = 0; x < width; x++)
			memset(line + x * bytes, ends[bits[x / 8] >> x % 8 & 1], bytes);
	}
}

unsigned int tinyoled_standin_show(struct tinyoled *oled,
				   const struct tinyoled_standin_picture *picture,
				   const struct tinyoled_standin_picture *last)
{
	struct tinyoled_screen screen = tinyoled_fbdev_screen(oled->fbdev);
	unsigned int first = 0, end = 0;
	u8 ends[2] = { 0x00, 0xff };

	/* First, or the worker might send the black or white that the mode is to spare the bus. */
	if (picture->mode.off || picture->mode.all_on)
		tinyoled_damage_in_mode(&oled->worker, 0, 0, &picture->mode);
	if (screen.format == TINYOLED_PALETTE8)
		find_ends(oled->fbdev->palette, ends);
	for (unsigned int y = 0; y < oled->info.height; y++) {
		if (last && !memcmp(last->bits[y], picture->bits[y], sizeof(*last->bits)))
			continue;
		draw_line(screen.pixels + y * screen.pitch, screen.format, picture->bits[y],
			  oled->info.width, ends);
		first = end ? first : y;
		end = y + 1;
	}
	return tinyoled_damage_in_mode(&oled->worker, screen.offset + first * screen.pitch,
				       screen.offset + end * screen.pitch, &picture->mode);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_show);

void tinyoled_standin_set_contrast(struct tinyoled *oled,
				   const struct tinyoled_standin_contrast *contrast)
{
	bool is_seen = tinyoled_shown(&oled->worker) != TINYOLED_SHOWS_CLIENT;

	tinyoled_mailbox_standin_contrast(tinyoled_lock(&oled->worker), contrast, is_seen);
	tinyoled_unlock(&oled->worker);
	tinyoled_kick(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_set_contrast);

void tinyoled_standin_doubt(struct tinyoled *oled)
{
	tinyoled_mailbox_doubt(tinyoled_lock(&oled->worker));
	tinyoled_unlock(&oled->worker);
	tinyoled_kick(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_doubt);

unsigned int tinyoled_standin_drawings(struct tinyoled *oled)
{
	return tinyoled_drawings(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_drawings);
