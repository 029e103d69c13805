// SPDX-License-Identifier: GPL-2.0-only
/* What the stand-in does to a panel. Its pictures go through /dev/fb, like any program's. */

#include <linux/export.h>

#include "../fbdev/fbdev.h"
#include "offer.h"

bool tinyoled_standin_outputs(struct tinyoled *oled, struct tinyoled_outputs *outputs)
{
	struct tinyoled_mailbox *box = tinyoled_lock(&oled->worker);
	struct tinyoled_source source = oled->worker.source;
	bool is_mono;

	/* Only a DRM client turns the plane by a quarter, and /dev/fb is not on show then. */
	source.quarter_turns &= 2;
	is_mono = tinyoled_mailbox_outputs(box, &source, outputs);
	tinyoled_unlock(&oled->worker);
	return is_mono;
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

void tinyoled_standin_show(struct tinyoled *oled, const struct tinyoled_standin_picture *picture,
			   const struct tinyoled_standin_picture *last)
{
	struct tinyoled_screen screen = tinyoled_fbdev_screen(oled->fbdev);
	unsigned int first = UINT_MAX, end = 0;
	u8 ends[2] = { 0x00, 0xff };

	if (screen.format == TINYOLED_PALETTE8)
		find_ends(oled->fbdev->palette, ends);
	for (unsigned int y = 0; y < oled->info.height; y++) {
		if (last && last->lit && !memcmp(last->bits[y], picture->bits[y], sizeof(*last->bits)))
			continue;
		draw_line(screen.pixels + y * screen.pitch, screen.format, picture->bits[y],
			  oled->info.width, ends);
		first = min(first, y);
		end = y + 1;
	}
	if (end)
		tinyoled_fbdev_drew(oled->fbdev, screen.offset + first * screen.pitch,
				    screen.offset + end * screen.pitch);
	if (!picture->lit)
		tinyoled_sleep_until_drawn(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_show);

void tinyoled_standin_refresh(struct tinyoled *oled)
{
	tinyoled_mailbox_refresh(tinyoled_lock(&oled->worker));
	tinyoled_unlock(&oled->worker);
	tinyoled_kick(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_refresh);

unsigned int tinyoled_standin_drawings(struct tinyoled *oled)
{
	return tinyoled_drawings(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_drawings);
