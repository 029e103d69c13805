// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of /dev/fbN, which is a DRM client.
 *
 * DRM's own emulation has one depth and no 1-bit mono layout, holds mmap damage
 * for 50 ms and allocates a commit for each update. Here a commit only decides
 * which screen is on show; its damage goes straight to the worker.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/wait_bit.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "../compat.h"
#include "fbdev.h"

/* Those whose fbdev_destroy() has yet to end. */
static atomic_t framebuffers;

/* DRM restores its clients only when the last file closes, which may be never. */
void tinyoled_fbdev_master_left(struct tinyoled *oled)
{
	/* Pairs with the release in tinyoled_fbdev_init(). */
	struct tinyoled_fbdev *fbdev = smp_load_acquire(&oled->fbdev);

	/* A client may leave its picture behind on purpose, for the next one. */
	if (!fbdev || tinyoled_shown(&oled->worker) == TINYOLED_SHOWS_CLIENT)
		return;
	/* It had a picture of its own on show, which ended any blanking. */
	if (tinyoled_shown(&oled->worker) == TINYOLED_SHOWS_NOTHING)
		WRITE_ONCE(fbdev->blanked, false);
	if (!tinyoled_mode_commit(fbdev, false))
		tinyoled_settle(&oled->worker);
}

static int fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	struct tinyoled_fbdev *fbdev = info->par;
	struct drm_crtc *crtc = drm_crtc_from_index(&fbdev->oled->drm, 0);
	u64 frame;

	if (command != FBIO_WAITFORVSYNC)
		return -ENOTTY;
	/* A dark panel has no frames, but a program that is paced by them must not spin. */
	if (drm_crtc_vblank_get(crtc)) {
		msleep_interruptible(fbdev->oled->info.frame_ns / NSEC_PER_MSEC);
		return 0;
	}
	frame = drm_crtc_accurate_vblank_count(crtc);
	wait_event_interruptible_timeout(*drm_crtc_vblank_waitqueue(crtc),
					 drm_crtc_vblank_count(crtc) != frame, HZ / 10);
	drm_crtc_vblank_put(crtc);
	return 0;
}

static void release(struct tinyoled_fbdev *fbdev)
{
	struct drm_device *drm = &fbdev->oled->drm;

	cancel_work_sync(&fbdev->console.damage_work);
	if (fbdev->fb)
		drm_framebuffer_put(fbdev->fb);
	fb_dealloc_cmap(&fbdev->info->cmap);
	framebuffer_release(fbdev->info);

	/* Linux 6.1 uses the client after dropping its reference, which may be the last. */
	drm_dev_get(drm);
	drm_client_release(&fbdev->helper.client);
	drm_dev_put(drm);
}

static void fbdev_destroy(struct fb_info *info)
{
	tinyoled_mmap_cleanup(info->par);
	release(info->par);
	if (atomic_dec_and_test(&framebuffers))
		wake_up_var(&framebuffers);
}

/* The last close drops its reference to this module first, and calls fbdev_destroy() then. */
void tinyoled_fbdev_exit(void)
{
	wait_var_event(&framebuffers, !atomic_read(&framebuffers));
	/* Until that function has returned, too. */
	synchronize_rcu_tasks();
}

static const struct fb_ops fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = tinyoled_console_open,
	.fb_release = tinyoled_console_release,
	.fb_read = tinyoled_memory_read,
	.fb_write = tinyoled_memory_write,
	.fb_mmap = tinyoled_mmap,
	.fb_check_var = tinyoled_mode_check,
	.fb_set_par = tinyoled_mode_set,
	.fb_setcmap = tinyoled_mode_set_palette,
	.fb_pan_display = tinyoled_mode_pan,
	.fb_blank = tinyoled_mode_blank,
	.fb_fillrect = tinyoled_text_fillrect,
	.fb_copyarea = tinyoled_text_copyarea,
	.fb_imageblit = tinyoled_text_imageblit,
	.fb_ioctl = fbdev_ioctl,
	.fb_destroy = fbdev_destroy,
};

static void client_unregister(struct drm_client_dev *client)
{
	struct tinyoled_fbdev *fbdev = container_of(client, struct tinyoled_fbdev, helper.client);

	device_remove_file(client->dev->dev, &fbdev->console.file);
	unregister_framebuffer(fbdev->info);
}

static int client_restore(TINYOLED_RESTORE_PARAMETERS)
{
	return tinyoled_mode_commit(container_of(client, struct tinyoled_fbdev, helper.client),
				    TINYOLED_FORCE_ARGUMENT);
}

static const struct drm_client_funcs client_funcs = {
	.owner = THIS_MODULE,
	.unregister = client_unregister,
	.restore = client_restore,
};

static int publish(struct tinyoled_fbdev *fbdev)
{
	int ret = tinyoled_console_init(fbdev);

	if (ret)
		return ret;
	ret = register_framebuffer(fbdev->info);
	/* If only the console failed, the framebuffer is registered all the same. */
	if (ret && !refcount_read(&fbdev->info->count)) {
		device_remove_file(fbdev->oled->drm.dev, &fbdev->console.file);
		return ret;
	}
	atomic_inc(&framebuffers);
	drm_client_register(&fbdev->helper.client);
	/* A DRM file may be closing meanwhile. */
	smp_store_release(&fbdev->oled->fbdev, fbdev);
	return 0;
}

int tinyoled_fbdev_init(struct tinyoled *oled)
{
	struct tinyoled_fbdev *fbdev =
		drmm_kzalloc(&oled->drm, struct_size(fbdev, text_lines, oled->info.height),
			     GFP_KERNEL);
	struct fb_info *info = fbdev ? framebuffer_alloc(0, oled->drm.dev) : NULL;
	int ret;

	if (!info)
		return -ENOMEM;
	fbdev->oled = oled;
	fbdev->info = info;
	info->par = fbdev;
	info->fbops = &fbdev_ops;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	/* Suspend needs no console switch: the picture comes back by itself. */
	info->skip_vt_switch = true;
	info->fix = (struct fb_fix_screeninfo) {
		.id = "tinyoleddrmfb",
		.type = FB_TYPE_PACKED_PIXELS,
		.xpanstep = 1,
		.ypanstep = 1,
	};
	tinyoled_text_init(fbdev);
	tinyoled_mmap_prepare(fbdev);

	ret = tinyoled_emulation_init(fbdev, &client_funcs);
	if (ret) {
		framebuffer_release(info);
		return ret == -ENODEV ? 0 : ret;
	}
	ret = tinyoled_mode_init(fbdev);
	if (!ret)
		ret = tinyoled_mmap_init(fbdev);
	if (!ret) {
		ret = publish(fbdev);
		if (ret)
			tinyoled_mmap_cleanup(fbdev);
	}
	if (ret)
		release(fbdev);
	return ret;
}
