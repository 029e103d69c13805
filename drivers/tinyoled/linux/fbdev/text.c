// SPDX-License-Identifier: GPL-2.0-only
/* What the console draws, and the damage that it does. */

#include <linux/console.h>

#include "fbdev.h"

#define INK TINYOLED_CONSOLE_COLOURS
#define PAPER (TINYOLED_CONSOLE_COLOURS + 1)

/*
 * The console scrolls by redrawing, in many calls. Taking its lock waits for
 * the last, so that the core sees one moved picture and not a torn one.
 */
static void report_damage(struct work_struct *work)
{
	struct tinyoled_fbdev *fbdev = container_of(work, struct tinyoled_fbdev,
						    console.damage_work);
	struct tinyoled_console *console = &fbdev->console;
	unsigned long begin, end;

	console_lock();
	spin_lock_irq(&console->lock);
	begin = console->first_damaged * fbdev->info->fix.line_length;
	end = console->end_damaged * fbdev->info->fix.line_length;
	console->end_damaged = 0;
	spin_unlock_irq(&console->lock);
	console_unlock();

	if (end)
		tinyoled_damage(&fbdev->oled->worker, begin, end);
}

static u8 *pixels_of(struct fb_info *info, u32 line)
{
	return (u8 *)info->screen_buffer + line * info->fix.line_length;
}

/* Forgets the text on those of these lines that a program has drawn on. */
static void check_lines(struct fb_info *info, u32 y, u32 height)
{
	struct tinyoled_fbdev *fbdev = info->par;
	u32 line;

	for (line = y; line < y + height; line++)
		tinyoled_text_line_check(&fbdev->text_lines[line], pixels_of(info, line));
}

static void damage_lines(struct tinyoled_console *console, u32 y, u32 height)
{
	unsigned long flags;

	spin_lock_irqsave(&console->lock, flags);
	console->first_damaged = console->end_damaged ? min(console->first_damaged, y) : y;
	console->end_damaged = max(console->end_damaged, y + height);
	spin_unlock_irqrestore(&console->lock, flags);
	schedule_work(&console->damage_work);
}

static void drew(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct tinyoled_fbdev *fbdev = info->par;
	u32 line, depth = info->var.bits_per_pixel;

	for (line = y; line < y + height; line++)
		tinyoled_text_line_add(&fbdev->text_lines[line], pixels_of(info, line),
				       x * depth / 8, DIV_ROUND_UP((x + width) * depth, 8));
	damage_lines(&fbdev->console, y, height);
}

void tinyoled_text_erase(struct tinyoled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	u32 y;

	check_lines(info, 0, info->var.yres);
	for (y = 0; y < info->var.yres; y++) {
		struct tinyoled_text_line *line = &fbdev->text_lines[y];

		if (!line->end)
			continue;
		memset(pixels_of(info, y) + line->begin, 0, line->end - line->begin);
		*line = (struct tinyoled_text_line) {};
		damage_lines(&fbdev->console, y, 1);
	}
}

static u32 true_colour(const struct fb_var_screeninfo *var, u32 xrgb)
{
	return (xrgb >> 16 & 0xff) >> (8 - var->red.length) << var->red.offset |
	       (xrgb >> 8 & 0xff) >> (8 - var->green.length) << var->green.offset |
	       (xrgb & 0xff) >> (8 - var->blue.length) << var->blue.offset;
}

static u32 nearest_console_colour(const u32 *palette, u32 xrgb)
{
	unsigned int index, best = 0, least = UINT_MAX;

	for (index = 0; index < TINYOLED_CONSOLE_COLOURS; index++) {
		unsigned int shift, distance = 0;

		for (shift = 0; shift < 24; shift += 8)
			distance += abs((u8)(palette[index] >> shift) - (u8)(xrgb >> shift));
		if (distance < least) {
			least = distance;
			best = index;
		}
	}
	return best;
}

/* What the drawing helpers want for a colour. In true colour it is @slot of the console's pixels. */
static u32 helper_colour(struct tinyoled_fbdev *fbdev, u32 xrgb, unsigned int slot)
{
	switch (fbdev->screen.format) {
	case TINYOLED_GREY8:
		return tinyoled_luminance(xrgb);
	case TINYOLED_PALETTE8:
		return nearest_console_colour(fbdev->palette, xrgb);
	default:
		fbdev->console.pixels[slot] = true_colour(&fbdev->info->var, xrgb);
		return slot;
	}
}

/* Replaces two of the console's colour numbers. At one bit they are pixels already. */
static void make_legible(struct tinyoled_fbdev *fbdev, u32 *ink, u32 *paper)
{
	if (fbdev->screen.format == TINYOLED_MONO_LSB)
		return;
	*ink = fbdev->palette[*ink % TINYOLED_CONSOLE_COLOURS];
	*paper = fbdev->palette[*paper % TINYOLED_CONSOLE_COLOURS];
	tinyoled_legible_colours(fbdev->oled->info.bits, ink, paper);
	*ink = helper_colour(fbdev, *ink, INK);
	*paper = helper_colour(fbdev, *paper, PAPER);
}

/* The console takes a font that is larger than tiny glass, and the helpers do not clip. */
static bool may_draw(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct tinyoled_fbdev *fbdev = info->par;

	return fbdev->console.allowed && width <= info->var.xres && x <= info->var.xres - width &&
	       height <= info->var.yres && y <= info->var.yres - height;
}

void tinyoled_text_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect legible = *rect;
	u32 ink = rect->color;

	if (!may_draw(info, rect->dx, rect->dy, rect->width, rect->height))
		return;
	make_legible(info->par, &ink, &legible.color);
	check_lines(info, rect->dy, rect->height);
	sys_fillrect(info, &legible);
	drew(info, rect->dx, rect->dy, rect->width, rect->height);
}

void tinyoled_text_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (!may_draw(info, area->dx, area->dy, area->width, area->height) ||
	    !may_draw(info, area->sx, area->sy, area->width, area->height))
		return;
	check_lines(info, area->dy, area->height);
	sys_copyarea(info, area);
	drew(info, area->dx, area->dy, area->width, area->height);
}

void tinyoled_text_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image legible = *image;

	if (!may_draw(info, image->dx, image->dy, image->width, image->height))
		return;
	if (image->depth == 1)
		make_legible(info->par, &legible.fg_color, &legible.bg_color);
	check_lines(info, image->dy, image->height);
	sys_imageblit(info, &legible);
	drew(info, image->dx, image->dy, image->width, image->height);
}

/* Only the 16-colour boot logo is drawn from these. */
void tinyoled_text_recolour(struct tinyoled_fbdev *fbdev)
{
	unsigned int index;

	for (index = 0; index < TINYOLED_CONSOLE_COLOURS; index++)
		fbdev->console.pixels[index] = true_colour(&fbdev->info->var, fbdev->palette[index]);
}

void tinyoled_text_init(struct tinyoled_fbdev *fbdev)
{
	INIT_WORK(&fbdev->console.damage_work, report_damage);
	spin_lock_init(&fbdev->console.lock);
	fbdev->info->pseudo_palette = fbdev->console.pixels;
	fbdev->info->pixmap = (struct fb_pixmap) {
		.addr = fbdev->console.glyphs,
		.size = sizeof(fbdev->console.glyphs),
		.buf_align = 1,
		.scan_align = 1,
		.access_align = 32,
		.flags = FB_PIXMAP_SYSTEM,
	};
}
