// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, as a backlight device. */

#include <linux/backlight.h>

#include "files.h"

static int update_status(struct backlight_device *backlight)
{
	struct tinyoled *oled = bl_get_data(backlight);

	/* Not backlight_is_blank(), which follows the blanking of other framebuffers too. */
	tinyoled_mailbox_set_backlight(tinyoled_lock(&oled->worker), backlight->props.brightness,
				       !backlight->props.power);
	tinyoled_unlock(&oled->worker);
	tinyoled_settle(&oled->worker);
	return 0;
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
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
