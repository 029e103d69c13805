// SPDX-License-Identifier: GPL-2.0-only
/*
 * Obeys drm_kms_helper.fbdev_emulation and drm_fbdev_overalloc, which DRM keeps
 * to itself. Its helper is asked for a first configuration. If it wants a
 * framebuffer, the driver notes the size and puts it off, for good.
 */

#include "../compat.h"
#include "fbdev.h"

int tinyoled_emulation_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *size)
{
	struct tinyoled_fbdev *fbdev = container_of(helper, struct tinyoled_fbdev, helper);

	fbdev->info->var.yres_virtual = min(size->surface_height,
					    fbdev->oled->info.height * TINYOLED_MAX_SCREENS);
	return -EAGAIN;
}

static const struct drm_fb_helper_funcs helper_funcs = {
	TINYOLED_HELPER_FBDEV_PROBE(tinyoled_emulation_probe)
};

/* Leaves a client that has its mode. Gives -ENODEV if there is to be no /dev/fb. */
int tinyoled_emulation_init(struct tinyoled_fbdev *fbdev, const struct drm_client_funcs *funcs)
{
	struct drm_fb_helper *helper = &fbdev->helper;
	int ret;

	ret = drm_client_init(&fbdev->oled->drm, &helper->client, "fbdev", funcs);
	if (ret)
		return ret;
	tinyoled_fb_helper_prepare(&fbdev->oled->drm, helper, &helper_funcs);
	ret = tinyoled_fb_helper_initial_config(helper);
	if (!ret && !helper->deferred_setup)
		ret = -ENODEV;
	drm_fb_helper_unprepare(helper);
	if (ret)
		drm_client_release(&helper->client);
	return ret;
}
