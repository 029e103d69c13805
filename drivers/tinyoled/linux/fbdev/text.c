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
	struct drm_rect damage;
	u32 pitch;

	console_lock();
	spin_lock_irq(&console->lock);
	damage = console->damage;
	console->damage = (struct drm_rect) {};
	spin_unlock_irq(&console->lock);
	pitch = fbdev->info->fix.line_length;
	console_unlock();

	tinyoled_damage(&fbdev->oled->worker, damage.y1 * pitch, damage.y2 * pitch);
}

static void include(struct drm_rect *rect, int x, int y, int width, int height)
{
	if (!drm_rect_visible(rect))
		drm_rect_init(rect, x, y, width, height);
	rect->x1 = min(rect->x1, x);
	rect->y1 = min(rect->y1, y);
	rect->x2 = max(rect->x2, x + width);
	rect->y2 = max(rect->y2, y + height);
}

static void drew(struct tinyoled_fbdev *fbdev, int x, int y, int width, int height)
{
	struct tinyoled_console *console = &fbdev->console;
	unsigned long flags;

	spin_lock_irqsave(&console->lock, flags);
	include(&console->damage, x, y, width, height);
	include(&console->text, x, y, width, height);
	spin_unlock_irqrestore(&console->lock, flags);
	schedule_work(&console->damage_work);
}

/* Lines at the top or bottom of the text that start in these bytes are now a program's. */
void tinyoled_text_covered(struct tinyoled_fbdev *fbdev, unsigned long begin, unsigned long end)
{
	unsigned long pitch = READ_ONCE(fbdev->info->fix.line_length);
	struct drm_rect *text = &fbdev->console.text;

	spin_lock_irq(&fbdev->console.lock);
	while (drm_rect_visible(text) && text->y1 * pitch - begin < end - begin)
		text->y1++;
	while (drm_rect_visible(text) && (text->y2 - 1) * pitch - begin < end - begin)
		text->y2--;
	spin_unlock_irq(&fbdev->console.lock);
}

/* Text that the console leaves behind would stay for ever, and burn in. */
void tinyoled_text_erase(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_console *console = &fbdev->console;
	u32 pitch = fbdev->info->fix.line_length, depth = fbdev->info->var.bits_per_pixel;
	struct drm_rect text;
	int y;

	spin_lock_irq(&console->lock);
	text = console->text;
	console->text = (struct drm_rect) {};
	spin_unlock_irq(&console->lock);

	for (y = text.y1; y < text.y2; y++)
		memset(fbdev->info->screen_buffer + y * pitch + text.x1 * depth / 8, 0,
		       DIV_ROUND_UP(text.x2 * depth, 8) - text.x1 * depth / 8);
	tinyoled_damage(&fbdev->oled->worker, text.y1 * pitch, text.y2 * pitch);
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
	sys_fillrect(info, &legible);
	drew(info->par, rect->dx, rect->dy, rect->width, rect->height);
}

void tinyoled_text_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (!may_draw(info, area->dx, area->dy, area->width, area->height) ||
	    !may_draw(info, area->sx, area->sy, area->width, area->height))
		return;
	sys_copyarea(info, area);
	drew(info->par, area->dx, area->dy, area->width, area->height);
}

void tinyoled_text_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image legible = *image;

	if (!may_draw(info, image->dx, image->dy, image->width, image->height))
		return;
	if (image->depth == 1)
		make_legible(info->par, &legible.fg_color, &legible.bg_color);
	sys_imageblit(info, &legible);
	drew(info->par, image->dx, image->dy, image->width, image->height);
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
