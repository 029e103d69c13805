/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture that the plane can show: a DRM client's buffer, or one screen of /dev/fb. */
#ifndef TINYOLED_FRAMEBUFFER_H
#define TINYOLED_FRAMEBUFFER_H

#include <linux/dma-resv.h>
#include <linux/iosys-map.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include "../core/api.h"

/* It never changes, and is mapped for as long as it exists, so an update allocates nothing. */
struct tinyoled_fb {
	struct drm_framebuffer base;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	const void *pixels;
	enum tinyoled_format format;
	const u32 *palette;
};

static inline struct tinyoled_fb *to_tinyoled_fb(struct drm_framebuffer *fb)
{
	return container_of(fb, struct tinyoled_fb, base);
}

/* Only the screens of /dev/fb have no GEM object. */
static inline bool tinyoled_fb_is_fbdev(const struct drm_framebuffer *fb)
{
	return fb && !fb->obj[0];
}

/* Says whether nothing is rendering into @fb any longer. */
static inline bool tinyoled_fb_wait(struct drm_framebuffer *fb, unsigned long timeout)
{
	return tinyoled_fb_is_fbdev(fb) ||
	       dma_resv_wait_timeout(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE, false, timeout);
}

#endif
