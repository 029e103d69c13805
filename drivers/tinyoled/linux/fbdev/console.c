// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether fbcon may use the panel.
 *
 * Where the console goes is for user space to say, in packaging/place-console,
 * which hears of each change. Until that has moved it, text.c draws nothing for
 * a console that is switched off.
 */

#include <linux/console.h>

#include "fbdev.h"

/* Text would stay for ever and burn in, and no key would end the console's blanking. */
static void clean_up(struct tinyoled_fbdev *fbdev)
{
	if (!fbdev->console.present || !fbdev->console.allowed)
		return;
	tinyoled_text_erase(fbdev);
	if (READ_ONCE(fbdev->blanked))
		fb_blank(fbdev->info, FB_BLANK_UNBLANK);
}

int tinyoled_console_open(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (!user)
		fbdev->console.present = true;
	return 0;
}

int tinyoled_console_release(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (!user) {
		clean_up(fbdev);
		fbdev->console.present = false;
	}
	return 0;
}

static ssize_t console_show(struct device *dev, struct device_attribute *file, char *page)
{
	return sysfs_emit(page, "%d\n",
			  READ_ONCE(container_of(file, struct tinyoled_console, file)->allowed));
}

static ssize_t console_store(struct device *dev, struct device_attribute *file, const char *text,
			     size_t length)
{
	struct tinyoled_fbdev *fbdev = container_of(file, struct tinyoled_fbdev, console.file);
	bool allowed, changed;

	if (kstrtobool(skip_spaces(text), &allowed)) {
		if (__ratelimit(&fbdev->oled->complaints))
			dev_info(dev, "console: allowed: 0 or 1\n");
		return -EINVAL;
	}

	console_lock();
	changed = allowed != fbdev->console.allowed;
	if (!allowed)
		clean_up(fbdev);
	WRITE_ONCE(fbdev->console.allowed, allowed);
	/* A resume has fbcon redraw, if it is here. */
	if (allowed)
		fb_set_suspend(fbdev->info, false);
	console_unlock();
	flush_work(&fbdev->console.damage_work);
	tinyoled_settle(&fbdev->oled->worker);
	/* Not for every write, or a udev rule that writes this file would run for ever. */
	if (changed)
		kobject_uevent(&dev->kobj, KOBJ_CHANGE);
	return length;
}

/* Before the framebuffer is registered, so that udev finds the file. */
int tinyoled_console_init(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_console *console = &fbdev->console;

	console->allowed = !fbdev->oled->info.no_console;
	console->file = (struct device_attribute)__ATTR_RW(console);
	sysfs_attr_init(&console->file.attr);
	return device_create_file(fbdev->oled->drm.dev, &console->file);
}
