// SPDX-License-Identifier: GPL-2.0-only
/* The KMS device: one fixed mode, and commits that end when the glass shows them. */

#include <linux/dma-mapping.h>
#include <linux/math64.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "kms.h"

/* A larger framebuffer than the glass is fine: the plane pans over it. */
#define MAX_FB_SIZE 4096
/* The clock of a mode means nothing here, so made-up modes pass. No mode of this size is faster. */
#define MAX_CLOCK_KHZ 100000

static void init_mode(struct drm_display_mode *mode, const struct tinyoled_info *info)
{
	/* The clock counts in kHz, so tiny glass gets blanking to keep the rate exact. */
	unsigned int total_width = max(info->width, 128U), total_height = max(info->height, 32U);
	u64 pixels = total_width * total_height;

	*mode = (struct drm_display_mode) {
		DRM_SIMPLE_MODE(info->width, info->height, info->width_mm, info->height_mm)
	};
	mode->htotal = total_width;
	mode->vtotal = total_height;
	mode->clock = DIV64_U64_ROUND_CLOSEST(pixels * NSEC_PER_MSEC, info->frame_ns);
}

static enum drm_mode_status crtc_mode_valid(struct drm_crtc *crtc,
					    const struct drm_display_mode *mode)
{
	if (mode->clock > MAX_CLOCK_KHZ)
		return MODE_CLOCK_HIGH;
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_tinyoled_kms(crtc->dev)->mode);
}

static void crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	drm_crtc_vblank_on(crtc);
}

static void crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	drm_crtc_vblank_off(crtc);
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.mode_valid = crtc_mode_valid,
	.atomic_enable = crtc_enable,
	.atomic_disable = crtc_disable,
};

static const struct drm_crtc_funcs crtc_funcs = {
	TINYOLED_CRTC_INITIAL_STATE,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = tinyoled_vblank_enable,
	.disable_vblank = tinyoled_vblank_disable,
	.get_vblank_counter = tinyoled_vblank_counter,
	.get_vblank_timestamp = tinyoled_vblank_timestamp,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int connector_get_modes(struct drm_connector *connector)
{
	struct drm_display_mode mode;

	/* The rate changes with the chip. */
	init_mode(&mode, &to_tinyoled(connector->dev)->info);
	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = connector_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	TINYOLED_CONNECTOR_INITIAL_STATE,
	.destroy = drm_connector_cleanup,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * The update starts at once. Its flip ends when it has been sent and a vblank
 * has passed, in either order: clients are held to the frame rate, and a slow
 * update does not also wait out the rest of a frame.
 */
static void present(struct tinyoled_kms *kms, struct drm_crtc_state *state, bool is_pan)
{
	struct drm_crtc *crtc = &kms->crtc;
	struct tinyoled_worker *worker = &kms->oled.worker;
	/* A pan of /dev/fb holds the console lock, and has FBIO_WAITFORVSYNC for its pace. */
	bool waits = !READ_ONCE(worker->probing) && !is_pan;
	bool paced = waits && state->event && state->active && !drm_crtc_vblank_get(crtc);
	u64 frame = paced ? drm_crtc_accurate_vblank_count(crtc) : 0;

	tinyoled_set_active(worker, state->active);
	if (waits)
		tinyoled_settle(worker);
	else
		tinyoled_kick(worker);

	spin_lock_irq(&kms->oled.drm.event_lock);
	if (paced && drm_crtc_accurate_vblank_count(crtc) == frame) {
		/* The event takes the vblank reference with it. */
		drm_crtc_arm_vblank_event(crtc, state->event);
		paced = false;
	} else if (state->event) {
		drm_crtc_send_vblank_event(crtc, state->event);
	}
	state->event = NULL;
	spin_unlock_irq(&kms->oled.drm.event_lock);

	if (paced)
		drm_crtc_vblank_put(crtc);
}

/* The panel hears only of the end state, so a modeset does not make it blink. */
static void commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;
	struct tinyoled_kms *kms = to_tinyoled_kms(drm);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, &kms->plane);

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	if (crtc_state)
		present(kms, crtc_state, plane_state && tinyoled_fb_is_fbdev(plane_state->fb) &&
			!drm_atomic_crtc_needs_modeset(crtc_state));
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = tinyoled_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

int tinyoled_kms_init(struct tinyoled_kms *kms)
{
	struct drm_device *drm = &kms->oled.drm;
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	/* Only the CPU reads an import, so the widest mask spares it a bounce buffer. */
	dma_coerce_mask_and_coherent(drm->primary->kdev, DMA_BIT_MASK(64));
	init_mode(&kms->mode, &kms->oled.info);
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = MAX_FB_SIZE;
	config->max_height = MAX_FB_SIZE;
	config->preferred_depth = 24;
	config->funcs = &mode_config_funcs;
	config->helper_private = &mode_config_helper_funcs;

	ret = tinyoled_plane_init(kms);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &crtc_helper_funcs);

	ret = drm_encoder_init(drm, &kms->encoder, &encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	/* The type that ssd130x gives it, so that video= and compositor settings carry over. */
	ret = drm_connector_init(drm, &kms->connector, &connector_funcs,
				 DRM_MODE_CONNECTOR_Unknown);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &connector_helper_funcs);
	kms->oled.connector_forced_off = kms->connector.force == DRM_FORCE_OFF;

	ret = drm_connector_attach_encoder(&kms->connector, &kms->encoder);
	if (!ret)
		ret = tinyoled_vblank_init(kms);
	if (!ret)
		ret = tinyoled_create_initial_state(drm);
	if (ret)
		return ret;

	/* The helpers that make these say nothing when they run out of memory. */
	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}
