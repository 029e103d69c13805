/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS objects of a panel. */
#ifndef TINYOLED_KMS_H
#define TINYOLED_KMS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "../compat.h"
#include "../panel.h"

struct tinyoled_vblank {
	struct hrtimer timer;

	/* Guards the rest of this struct. Nests inside DRM's vblank locks. */
	spinlock_t lock;
	bool enabled;
	u32 count;
	ktime_t counted_at;
	ktime_t edge_at;
};

struct tinyoled_kms {
	struct tinyoled oled;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct tinyoled_vblank vblank;
};

static inline struct tinyoled_kms *to_tinyoled_kms(struct drm_device *drm)
{
	return container_of(drm, struct tinyoled_kms, oled.drm);
}

/* kms.c */
int tinyoled_kms_init(struct tinyoled_kms *kms);

/* plane.c */
int tinyoled_plane_init(struct tinyoled_kms *kms);
struct drm_framebuffer *tinyoled_fb_create(struct drm_device *drm, struct drm_file *file,
					   TINYOLED_FORMAT_PARAMETER
					   const struct drm_mode_fb_cmd2 *command);

/* vblank.c */
int tinyoled_vblank_init(struct tinyoled_kms *kms);
int tinyoled_vblank_enable(struct drm_crtc *crtc);
void tinyoled_vblank_disable(struct drm_crtc *crtc);
u32 tinyoled_vblank_counter(struct drm_crtc *crtc);
bool tinyoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);

#endif
