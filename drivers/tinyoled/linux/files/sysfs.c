// SPDX-License-Identifier: GPL-2.0-only
/* The core's attributes, and the label, as files of the bus device. */

#include <linux/property.h>
#include <linux/sysfs.h>

#include "files.h"

/* Filled once, before any probe. */
static struct device_attribute settings[TINYOLED_MAX_ATTRIBUTES];
static struct attribute *attributes[TINYOLED_MAX_ATTRIBUTES + 2];

static ssize_t setting_show(struct device *dev, struct device_attribute *attribute, char *page)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	char value[TINYOLED_TEXT_SIZE];

	tinyoled_core_show(tinyoled_lock(&oled->worker), attribute - settings, value);
	tinyoled_unlock(&oled->worker);
	return sysfs_emit(page, "%s\n", value);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t length)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	char why[TINYOLED_TEXT_SIZE];
	bool stored;

	stored = tinyoled_core_store(tinyoled_lock(&oled->worker), attribute - settings, text,
				     length, why);
	tinyoled_unlock(&oled->worker);

	if (!stored) {
		if (__ratelimit(&oled->complaints))
			dev_info(dev, "%s: %s\n", attribute->attr.name, why);
		return -EINVAL;
	}
	tinyoled_settle(&oled->worker);
	return length;
}

static ssize_t label_show(struct device *dev, struct device_attribute *attribute, char *page)
{
	const char *label;

	if (device_property_read_string(dev, "label", &label) || !*label)
		label = dev_name(dev);
	return sysfs_emit(page, "%.255s\n", label);
}
static DEVICE_ATTR_RO(label);

static umode_t attribute_mode(struct kobject *kobject, struct attribute *attribute, int index)
{
	struct tinyoled *oled = dev_get_drvdata(kobj_to_dev(kobject));
	umode_t mode;

	if (attribute == &dev_attr_label.attr)
		return attribute->mode;
	mode = tinyoled_core_attribute_mode(tinyoled_lock(&oled->worker), index);
	tinyoled_unlock(&oled->worker);
	return mode;
}

static const struct attribute_group group = {
	.attrs = attributes,
	.is_visible = attribute_mode,
};

void tinyoled_sysfs_prepare(void)
{
	unsigned int index;

	for (index = 0; tinyoled_attribute_name(index); index++) {
		struct device_attribute *setting = &settings[index];

		sysfs_attr_init(&setting->attr);
		setting->attr.name = tinyoled_attribute_name(index);
		setting->show = setting_show;
		setting->store = setting_store;
		attributes[index] = &setting->attr;
	}
	attributes[index] = &dev_attr_label.attr;
}

int tinyoled_sysfs_init(struct tinyoled *oled)
{
	/* A writer has its error code; the reason is a courtesy that must not flood the log. */
	ratelimit_state_init(&oled->complaints, 60 * HZ, 10);
	ratelimit_set_flags(&oled->complaints, RATELIMIT_MSG_ON_RELEASE);
	return devm_device_add_group(oled->drm.dev, &group);
}
