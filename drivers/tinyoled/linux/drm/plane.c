// SPDX-License-Identifier: GPL-2.0-only
/* The plane and its framebuffers. */

#include <linux/sched/signal.h>
#include <linux/slab.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "kms.h"

static const u32 formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
};

static const u64 modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static enum tinyoled_format core_format(u32 format)
{
	switch (format) {
	case DRM_FORMAT_RGB888:
		return TINYOLED_RGB888;
	case DRM_FORMAT_RGB565:
		return TINYOLED_RGB565;
	case DRM_FORMAT_R8:
		return TINYOLED_GREY8;
	case DRM_FORMAT_R1:
		return TINYOLED_MONO_MSB;
	default:
		/* On black, premultiplied alpha changes nothing. */
		return TINYOLED_XRGB8888;
	}
}

static void fb_destroy(struct drm_framebuffer *base)
{
	struct tinyoled_fb *fb = to_tinyoled_fb(base);

	if (iosys_map_is_set(&fb->map[0]))
		drm_gem_fb_vunmap(base, fb->map);
	drm_gem_fb_destroy(base);
}

static const struct drm_framebuffer_funcs fb_funcs = {
	.destroy = fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = drm_atomic_helper_dirtyfb,
};

struct drm_framebuffer *tinyoled_fb_create(struct drm_device *drm, struct drm_file *file,
					   TINYOLED_FORMAT_PARAMETER
					   const struct drm_mode_fb_cmd2 *command)
{
	struct iosys_map data[DRM_FORMAT_MAX_PLANES];
	struct tinyoled_fb *fb;
	int ret;

	/* drm_gem_fb_destroy() frees the base. */
	BUILD_BUG_ON(offsetof(struct tinyoled_fb, base));
	fb = kzalloc(sizeof(*fb), GFP_KERNEL);
	if (!fb)
		return ERR_PTR(-ENOMEM);
	fb->format = core_format(command->pixel_format);

	ret = drm_gem_fb_init_with_funcs(drm, &fb->base, file, TINYOLED_FORMAT_ARGUMENT
					 command, &fb_funcs);
	if (ret) {
		kfree(fb);
		return ERR_PTR(ret);
	}

	ret = drm_gem_fb_vmap(&fb->base, fb->map, data);
	if (ret)
		iosys_map_clear(&fb->map[0]);
	else if (data[0].is_iomem)
		ret = -EINVAL;
	if (ret) {
		drm_framebuffer_put(&fb->base);
		return ERR_PTR(ret);
	}
	fb->pixels = data[0].vaddr;
	return &fb->base;
}

static void await_rendering(struct tinyoled *oled, struct drm_framebuffer *fb)
{
	while (!tinyoled_fb_wait(fb, HZ / 50))
		if (READ_ONCE(oled->worker.stopped) || fatal_signal_pending(current))
			return;
}

/* Keeps the helpers from waiting for the buffer's fences, since unbinding cannot end their wait. */
static int plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	return 0;
}

static int plane_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	ret = drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, true, true);
	if (ret || !new->visible)
		return ret;

	/* The core reads whole pixels, so be sure that they are there. */
	if (drm_rect_width(&new->src) % (1 << 16) || drm_rect_height(&new->src) % (1 << 16))
		return -EINVAL;
	return 0;
}

static void plane_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_framebuffer *fb = new->visible ? new->fb : NULL;
	struct drm_rect damage = { 0, 0, SHRT_MAX, SHRT_MAX };
	struct tinyoled_source source = {};

	if (fb) {
		const struct tinyoled_info *info = &to_tinyoled(plane->dev)->info;
		bool turned = drm_rotation_90_or_270(new->rotation);
		struct drm_rect covered = new->dst;

		await_rendering(to_tinyoled(plane->dev), fb);
		drm_rect_rotate_inv(&covered, turned ? info->height : info->width,
				    turned ? info->width : info->height, new->rotation);
		source.pixels = to_tinyoled_fb(fb)->pixels;
		source.format = to_tinyoled_fb(fb)->format;
		source.palette = to_tinyoled_fb(fb)->palette;
		source.pitch = fb->pitches[0];
		source.left = covered.x1;
		source.top = covered.y1;
		source.width = drm_rect_width(&covered);
		source.height = drm_rect_height(&covered);
		source.x = new->src.x1 >> 16;
		source.y = new->src.y1 >> 16;
		source.quarter_turns = ffs(new->rotation & DRM_MODE_ROTATE_MASK) - 1;
		source.reflect_x = new->rotation & DRM_MODE_REFLECT_X;
		source.reflect_y = new->rotation & DRM_MODE_REFLECT_Y;
	}

	/* Clips for another buffer rest on the client's bookkeeping; comparing does not. */
	if (fb && fb == old->fb && old->visible && drm_rect_equals(&old->dst, &new->dst) &&
	    old->rotation == new->rotation) {
		if (drm_atomic_helper_damage_merged(old, new, &damage))
			drm_rect_translate(&damage, source.left - source.x, source.top - source.y);
		else
			damage = (struct drm_rect) {};
	}
	tinyoled_show(&to_tinyoled(plane->dev)->worker, fb, &source, &damage);
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	.prepare_fb = plane_prepare_fb,
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	TINYOLED_PLANE_INITIAL_STATE,
	.destroy = drm_plane_cleanup,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

int tinyoled_plane_init(struct tinyoled_kms *kms)
{
	struct drm_plane *plane = &kms->plane;
	int ret;

	ret = drm_universal_plane_init(&kms->oled.drm, plane, 0, &plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(plane, &plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	/* A format with alpha has to say how it blends. On black these two are the same. */
	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI) |
						   BIT(DRM_MODE_BLEND_PIXEL_NONE));
	if (ret)
		return ret;
	return drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK);
}
