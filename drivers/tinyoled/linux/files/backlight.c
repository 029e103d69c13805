// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, as a backlight device. */

#include <linux/backlight.h>

#include "../compat.h"
#include "files.h"

static int update_status(struct backlight_device *backlight)
{
	struct tinyoled *oled = bl_get_data(backlight);
	int power = backlight->props.power, before = oled->bl_power;

	oled->bl_power = power;
	/* The core would take a step from one kind of off to another for a write of the brightness. */
	if (power && before && power != before)
		return 0;
	tinyoled_mailbox_set_backlight(tinyoled_lock(&oled->worker), backlight->props.brightness,
				       !power);
	tinyoled_unlock(&oled->worker);
	tinyoled_settle(&oled->worker);
	return 0;
}

/* Blanking goes through DRM. So only the owner's writes reach update_status(). */
static tinyoled_blanking_answer follows_blanking(struct backlight_device *backlight,
						 struct tinyoled_blanked_display *display)
{
	return false;
}

/* With no get_brightness(), actual_brightness is the owner's level too: systemd saves that one. */
static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
	.controls_device = follows_blanking,
};

int tinyoled_backlight_init(struct tinyoled *oled)
{
	struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = oled->info.brightness,
		.max_brightness = 255,
	};
	struct device *dev = oled->drm.dev;

	if (!IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return 0;
	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, oled,
							      &backlight_ops, &properties));
}
