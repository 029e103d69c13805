/* SPDX-License-Identifier: GPL-2.0-only */
/* What DRM, /dev/fb and the sysfs files share of a panel. */
#ifndef TINYOLED_PANEL_H
#define TINYOLED_PANEL_H

#include <linux/ratelimit.h>

#include <drm/drm_device.h>

#include "board/board.h"
#include "worker.h"

struct tinyoled_fbdev;

/* Outlives unbind for as long as a file is open; the hardware is not touched after it. */
struct tinyoled {
	struct drm_device drm;
	struct tinyoled_info info;
	struct tinyoled_worker worker;
	struct tinyoled_board board;
	/* By video= on the kernel's command line. */
	bool connector_forced_off;
	/* The value that the backlight device last passed on, under its own lock. */
	int bl_power;
	/* Null until /dev/fb is ready, and if there is none. */
	struct tinyoled_fbdev *fbdev;
	/* A bit for each of the core's attributes that has a file. */
	unsigned long files;
	/* For the log lines that say why a sysfs write was refused. */
	struct ratelimit_state complaints;
};

static inline struct tinyoled *to_tinyoled(struct drm_device *drm)
{
	return container_of(drm, struct tinyoled, drm);
}

#endif
