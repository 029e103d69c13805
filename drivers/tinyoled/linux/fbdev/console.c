// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether fbcon may use the panel.
 *
 * A driver cannot send fbcon away, and one that turns it away at the start
 * cannot call it back. So a console that is switched off is muted: it draws
 * nothing, and its requests are ignored. architecture.md says how they are told
 * from a program's, since the kernel makes the same calls for both.
 */

#include <linux/console.h>
#include <linux/sched/task_stack.h>

#include "fbdev.h"

/* fbcon remembers a mode's size in millimetres, and forgets its colour space. */
bool tinyoled_console_mutes_mode(struct fb_info *info, const struct fb_var_screeninfo *var)
{
	struct tinyoled_fbdev *fbdev = info->par;

	return !fbdev->console.allowed &&
	       ((var->activate & FB_ACTIVATE_KD_TEXT) ||
		(!var->colorspace && var->width == info->var.width &&
		 var->height == info->var.height));
}

/*
 * A program's @request is copied to the stack, and fbcon passes its own memory.
 * For calls that have none: fbcon switches and blanks from a workqueue.
 */
bool tinyoled_console_mutes(struct fb_info *info, const void *request)
{
	struct tinyoled_fbdev *fbdev = info->par;

	return !fbdev->console.allowed &&
	       (request ? !object_is_on_stack(request) : !!current_work());
}

/* A muted panel must not take the console from a display that shows it. */
int tinyoled_console_open(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (user || fbdev->console.allowed)
		return 0;
	return IS_ENABLED(CONFIG_DUMMY_CONSOLE) && con_is_bound(&dummy_con) ? 0 : -EBUSY;
}

int tinyoled_console_release(struct fb_info *info, int user)
{
	if (!user)
		tinyoled_text_erase(info->par);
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
	bool allowed;

	if (kstrtobool(skip_spaces(text), &allowed)) {
		if (__ratelimit(&fbdev->oled->complaints))
			dev_info(dev, "console: allowed: 0 or 1\n");
		return -EINVAL;
	}

	console_lock();
	WRITE_ONCE(fbdev->console.allowed, allowed);
	/* A resume has fbcon redraw, if it is here. */
	if (allowed)
		fb_set_suspend(fbdev->info, false);
	else
		tinyoled_text_erase(fbdev);
	console_unlock();
	flush_work(&fbdev->console.damage_work);
	tinyoled_settle(&fbdev->oled->worker);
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
