// SPDX-License-Identifier: GPL-2.0-only
/* The modes of /dev/fb: one size, at any depth, and up to three screens to pan over. */

#include <linux/slab.h>

#include <drm/drm_drv.h>

#include "fbdev.h"

struct layout {
	unsigned int depth;
	bool grey;
	u32 visual;
	enum tinyoled_format format;
	/* The nearest that KMS has, for GETFB. */
	u32 fourcc;
	struct fb_bitfield red, green, blue;
};

static const struct layout layouts[] = {
	{ 1, false, FB_VISUAL_MONO10, TINYOLED_MONO_LSB, DRM_FORMAT_R1,
	  { 0, 1 }, { 0, 1 }, { 0, 1 } },
	{ 8, true, FB_VISUAL_STATIC_PSEUDOCOLOR, TINYOLED_GREY8, DRM_FORMAT_R8,
	  { 0, 8 }, { 0, 8 }, { 0, 8 } },
	{ 8, false, FB_VISUAL_PSEUDOCOLOR, TINYOLED_PALETTE8, DRM_FORMAT_R8,
	  { 0, 8 }, { 0, 8 }, { 0, 8 } },
	{ 16, false, FB_VISUAL_TRUECOLOR, TINYOLED_RGB565, DRM_FORMAT_RGB565,
	  { 11, 5 }, { 5, 6 }, { 0, 5 } },
	{ 24, false, FB_VISUAL_TRUECOLOR, TINYOLED_RGB888, DRM_FORMAT_RGB888,
	  { 16, 8 }, { 8, 8 }, { 0, 8 } },
	{ 32, false, FB_VISUAL_TRUECOLOR, TINYOLED_XRGB8888, DRM_FORMAT_XRGB8888,
	  { 16, 8 }, { 8, 8 }, { 0, 8 } },
};

static const struct layout *find_layout(const struct fb_var_screeninfo *var)
{
	const struct layout *layout;

	for (layout = layouts; layout < layouts + ARRAY_SIZE(layouts); layout++)
		if (layout->depth == var->bits_per_pixel && (var->grayscale || !layout->grey))
			return layout;
	return NULL;
}

/* What cannot be granted stays as it is, and the caller reads that back. */
static void grant(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct layout *layout = find_layout(var) ?: find_layout(&info->var);
	const struct tinyoled_info *panel = &((struct tinyoled_fbdev *)info->par)->oled->info;
	/* One screen of a larger mode is still one screen. */
	u32 lines = var->yres_virtual > var->yres ? max(var->yres_virtual, panel->height) :
						    panel->height;

	if (lines > TINYOLED_MAX_SCREENS * panel->height)
		lines = info->var.yres_virtual;

	*var = (struct fb_var_screeninfo) {
		.xres = panel->width,
		.yres = panel->height,
		.xres_virtual = panel->width,
		.yres_virtual = lines,
		.yoffset = var->yoffset <= lines - panel->height ? var->yoffset : 0,
		.bits_per_pixel = layout->depth,
		.grayscale = layout->grey,
		.red = layout->red,
		.green = layout->green,
		.blue = layout->blue,
		.activate = var->activate,
		.width = panel->width_mm,
		.height = panel->height_mm,
	};
}

int tinyoled_mode_check(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (drm_dev_is_unplugged(&fbdev->oled->drm))
		return -ENODEV;
	grant(var, info);
	return 0;
}

/* While a DRM master has the panel this gives -EBUSY, and the client is restored later. */
int tinyoled_mode_commit(struct tinyoled_fbdev *fbdev, bool from_master)
{
	struct drm_client_dev *client = &fbdev->helper.client;
	int index, ret;

	if (!drm_dev_enter(client->dev, &index))
		return -ENODEV;
	if (from_master)
		ret = drm_client_modeset_commit_locked(client);
	else
		ret = drm_client_modeset_dpms(client, READ_ONCE(fbdev->blanked) ?
					      DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON);
	drm_dev_exit(index);
	return ret;
}

static int commit(struct tinyoled_fbdev *fbdev)
{
	int ret = tinyoled_mode_commit(fbdev, false);

	return ret == -EBUSY ? 0 : ret;
}

static void fb_destroy(struct drm_framebuffer *fb)
{
	drm_framebuffer_cleanup(fb);
	kfree(to_tinyoled_fb(fb));
}

static const struct drm_framebuffer_funcs fb_funcs = {
	.destroy = fb_destroy,
	.create_handle = tinyoled_create_handle,
};

/* Gives the client a new framebuffer for its next commit. */
static int replace_fb(struct tinyoled_fbdev *fbdev, const struct tinyoled_screen *screen, u32 fourcc)
{
	struct drm_client_dev *client = &fbdev->helper.client;
	struct tinyoled_fb *fb = kzalloc(sizeof(*fb), GFP_KERNEL);
	struct drm_mode_set *modeset;
	int ret;

	if (!fb)
		return -ENOMEM;
	fb->pixels = screen->pixels;
	fb->format = screen->format;
	fb->palette = fbdev->palette;
	fb->base.dev = client->dev;
	fb->base.format = drm_format_info(fourcc);
	fb->base.width = fbdev->oled->info.width;
	fb->base.height = fbdev->oled->info.height;
	fb->base.pitches[0] = screen->pitch;
	fb->base.offsets[0] = screen->offset;
	ret = drm_framebuffer_init(client->dev, &fb->base, &fb_funcs);
	if (ret) {
		kfree(fb);
		return ret;
	}

	mutex_lock(&client->modeset_mutex);
	drm_client_for_each_modeset(modeset, client)
		if (modeset->num_connectors)
			modeset->fb = &fb->base;
	mutex_unlock(&client->modeset_mutex);
	if (fbdev->fb)
		drm_framebuffer_put(fbdev->fb);
	fbdev->fb = &fb->base;
	return 0;
}

/* Takes on the mode in fb_info, from @line. Returns whether that is a change, or an error. */
static int apply(struct tinyoled_fbdev *fbdev, u32 line)
{
	struct fb_info *info = fbdev->info;
	const struct layout *layout = find_layout(&info->var);
	u32 pitch = DIV_ROUND_UP(info->var.xres * layout->depth, 8);
	bool new_format = layout->format != fbdev->screen.format;
	struct tinyoled_screen screen;
	bool changed;
	int ret;

	ret = tinyoled_memory_grow(fbdev, pitch * info->var.yres_virtual);
	if (ret)
		return ret;
	screen = (struct tinyoled_screen) {
		.pixels = (u8 *)info->screen_buffer + line * pitch,
		.offset = line * pitch,
		.size = info->var.yres * pitch,
		.pitch = pitch,
		.format = layout->format,
	};
	changed = new_format || screen.pixels != fbdev->screen.pixels;
	ret = changed ? replace_fb(fbdev, &screen, layout->fourcc) : 0;
	if (ret)
		return ret;

	tinyoled_mmap_set_screen(fbdev, &screen);
	info->fix.visual = layout->visual;
	info->fix.line_length = pitch;
	if (new_format) {
		/* Pixels of another depth would show as noise. */
		memset(info->screen_buffer, 0, info->fix.smem_len);
		memset(fbdev->text_lines, 0, info->var.yres * sizeof(*fbdev->text_lines));
		tinyoled_text_recolour(fbdev);
	}
	tinyoled_damage(&fbdev->oled->worker, screen.offset, screen.offset + screen.size);
	return changed;
}

int tinyoled_mode_set(struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;
	int ret;

	if (oops_in_progress)
		return -EBUSY;
	ret = apply(fbdev, info->var.yoffset);
	if (ret < 0)
		return ret;
	WRITE_ONCE(fbdev->blanked, false);
	if (!tinyoled_mode_commit(fbdev, info->var.activate & FB_ACTIVATE_KD_TEXT))
		tinyoled_settle(&fbdev->oled->worker);
	return 0;
}

/* Programs also pan to where they are, to say that a frame is whole. */
int tinyoled_mode_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;
	struct tinyoled_worker *worker = &fbdev->oled->worker;
	int ret;

	if (oops_in_progress)
		return -EBUSY;
	if (drm_dev_is_unplugged(&fbdev->oled->drm))
		return -ENODEV;
	if (var->xoffset || var->yoffset > info->var.yres_virtual - info->var.yres)
		return -EINVAL;

	ret = apply(fbdev, var->yoffset);
	if (ret < 0)
		return ret;
	if (ret || tinyoled_shown(worker) != TINYOLED_SHOWS_FBDEV)
		commit(fbdev);
	/* The program will now draw on the screen that it has left. */
	tinyoled_await_reading(worker);
	return 0;
}

int tinyoled_mode_blank(int blank, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;
	WRITE_ONCE(fbdev->blanked, blank != FB_BLANK_UNBLANK);
	return commit(fbdev);
}

int tinyoled_mode_set_palette(struct fb_cmap *cmap, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;
	u32 i;

	for (i = 0; i < cmap->len && cmap->start + i < TINYOLED_PALETTE_SIZE; i++)
		fbdev->palette[cmap->start + i] = cmap->red[i] >> 8 << 16 |
						  cmap->green[i] >> 8 << 8 | cmap->blue[i] >> 8;
	tinyoled_text_recolour(fbdev);
	if (fbdev->screen.format == TINYOLED_PALETTE8)
		tinyoled_damage(&fbdev->oled->worker, 0, info->fix.smem_len);
	return 0;
}

/* Notes how video=...,rotate= turns the console. Only half turns are left to the plane. */
static int check_connector(struct tinyoled_fbdev *fbdev)
{
	struct drm_client_dev *client = &fbdev->helper.client;
	struct drm_mode_set *modeset;
	unsigned int rotation;
	int ret = 0;

	mutex_lock(&client->modeset_mutex);
	drm_client_for_each_modeset(modeset, client) {
		/* Unless video= turned the connector off, only a lack of memory leaves it out. */
		if (!modeset->num_connectors)
			ret = fbdev->oled->connector_forced_off ? 0 : -ENOMEM;
		else if (!drm_client_rotation(modeset, &rotation))
			fbdev->info->fbcon_rotate_hint = rotation & DRM_MODE_ROTATE_90 ?
							 FB_ROTATE_CCW : FB_ROTATE_CW;
	}
	mutex_unlock(&client->modeset_mutex);
	return ret;
}

/* Lights the panel, so that a write to /dev/fb shows even where there is no console. */
int tinyoled_mode_init(struct tinyoled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	struct fb_cmap *cmap = &info->cmap;
	unsigned int index;
	int ret;

	info->var.bits_per_pixel = fbdev->oled->info.fb_depth;
	grant(&info->var, info);
	ret = check_connector(fbdev);
	if (!ret)
		ret = apply(fbdev, 0);
	if (ret >= 0)
		ret = fb_alloc_cmap(cmap, TINYOLED_PALETTE_SIZE, 0);
	if (ret)
		return ret;

	/* Past the console's colours a pixel is its own grey, until a program sets a palette. */
	for (index = TINYOLED_CONSOLE_COLOURS; index < TINYOLED_PALETTE_SIZE; index++) {
		cmap->red[index] = index * 0x101;
		cmap->green[index] = index * 0x101;
		cmap->blue[index] = index * 0x101;
	}
	tinyoled_mode_set_palette(cmap, info);
	return commit(fbdev);
}
