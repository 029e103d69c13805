// SPDX-License-Identifier: GPL-2.0-only
/* The core's attributes, and the label, as files of the bus device. */

#include <linux/property.h>
#include <linux/sysfs.h>

#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "files.h"

/* Filled once, before any probe. */
static struct device_attribute settings[TINYOLED_MAX_ATTRIBUTES];
/* Lets one write to "chip" at a time change a panel's set of files. */
static DEFINE_MUTEX(files_lock);

static bool has_file(struct tinyoled *oled, unsigned int index)
{
	bool has = tinyoled_mailbox_has_attribute(tinyoled_lock(&oled->worker), index);

	tinyoled_unlock(&oled->worker);
	return has;
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attribute, char *page)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	char value[TINYOLED_TEXT_SIZE];

	tinyoled_mailbox_show(tinyoled_lock(&oled->worker), attribute - settings, value);
	tinyoled_unlock(&oled->worker);
	return sysfs_emit(page, "%s\n", value);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t length)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	char why[TINYOLED_TEXT_SIZE];
	bool stored;

	stored = tinyoled_mailbox_store(tinyoled_lock(&oled->worker), attribute - settings, text,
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

static int update_files(struct tinyoled *oled)
{
	unsigned int index;
	int ret = 0;

	mutex_lock(&files_lock);
	for (index = 0; !ret && tinyoled_attribute_name(index); index++) {
		bool wanted = has_file(oled, index);

		if (wanted == test_bit(index, &oled->files))
			continue;
		if (wanted)
			ret = device_create_file(oled->drm.dev, &settings[index]);
		else
			device_remove_file(oled->drm.dev, &settings[index]);
		if (!ret)
			change_bit(index, &oled->files);
	}
	mutex_unlock(&files_lock);
	return ret;
}

/* "chip" is the first, so a write to it has ended before the others go. */
static void remove_files(void *dev)
{
	unsigned int index;

	for (index = 0; tinyoled_attribute_name(index); index++)
		device_remove_file(dev, &settings[index]);
	device_remove_file(dev, &dev_attr_label);
}

/* Another chip has other files and another frame rate. */
static ssize_t chip_store(struct device *dev, struct device_attribute *attribute, const char *text,
			  size_t length)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	struct tinyoled_info info;
	ssize_t ret = setting_store(dev, attribute, text, length);
	int index;

	if (ret < 0)
		return ret;
	tinyoled_mailbox_info(tinyoled_lock(&oled->worker), &info);
	WRITE_ONCE(oled->info.frame_ns, info.frame_ns);
	tinyoled_unlock(&oled->worker);
	ret = update_files(oled) ?: ret;

	/* Clients read the mode again, and udev gives the new files to the group video. */
	if (READ_ONCE(oled->drm.registered) && drm_dev_enter(&oled->drm, &index)) {
		drm_kms_helper_hotplug_event(&oled->drm);
		drm_dev_exit(index);
	}
	return ret;
}

void tinyoled_sysfs_prepare(void)
{
	/* It removes other files, which lockdep would take for itself. */
	static DEVICE_ATTR_IGNORE_LOCKDEP(chip, 0644, setting_show, chip_store);
	unsigned int index;

	for (index = 0; tinyoled_attribute_name(index); index++) {
		struct device_attribute *setting = &settings[index];

		setting->attr.name = tinyoled_attribute_name(index);
		setting->attr.mode = tinyoled_attribute_mode(index);
		setting->show = setting_show;
		setting->store = setting_store;
		if (!strcmp(setting->attr.name, "chip"))
			*setting = dev_attr_chip;
		sysfs_attr_init(&setting->attr);
	}
}

int tinyoled_sysfs_init(struct tinyoled *oled)
{
	struct device *dev = oled->drm.dev;

	/* A writer has its error code; the reason is a courtesy that must not flood the log. */
	ratelimit_state_init(&oled->complaints, 60 * HZ, 10);
	ratelimit_set_flags(&oled->complaints, RATELIMIT_MSG_ON_RELEASE);

	return devm_add_action(dev, remove_files, dev) ?:
	       device_create_file(dev, &dev_attr_label) ?: update_files(oled);
}
