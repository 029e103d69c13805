// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C adapter for each mono panel, on which a program finds the panel's chip.
 *
 * i2c_del_adapter() waits until the last file is closed, and an unbind must not.
 * So the adapter is no child of the panel, and stays until the module goes.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>

#include "standin.h"

/* Far above the numbers that the kernel hands out, so that no other bus gets a new one. */
#define FIRST_NUMBER 1000
/* Where the bus does not say, or is not I2C: the fastest that the chips take. */
#define USUAL_HZ 400000
#define SLOWEST_HZ 1000

DEFINE_MUTEX(standin_lock);
LIST_HEAD(standins);

static struct standin *to_standin(struct device *dev)
{
	return container_of(dev, struct standin, adapter.dev);
}

static ssize_t chip_show(struct device *dev, struct device_attribute *attribute, char *page)
{
	struct standin *standin = to_standin(dev);
	ssize_t length;

	mutex_lock(&standin_lock);
	length = sysfs_emit(page, "%s\n", *standin->named ? standin->named : "auto");
	mutex_unlock(&standin_lock);
	return length;
}

static int name_chip(struct standin *standin, const char *name)
{
	if (!standin->oled)
		return -ENODEV;
	if (!strcmp(name, "auto")) {
		name = "";
	} else if (!tinyoled_standin_outputs(standin->oled, name, &standin->outputs)) {
		dev_info_ratelimited(standin->dev,
				     "standin/chip is %*pE; allowed: auto, or a mono chip with %ux%u glass\n",
				     (int)strlen(name), name, standin->segments, standin->lines);
		return -EINVAL;
	}
	/* The same name again leaves the chip as the last program left it. */
	if (strcmp(name, standin->named)) {
		strscpy(standin->named, name, sizeof(standin->named));
		standin_power_on(standin);
	}
	return 0;
}

static ssize_t chip_store(struct device *dev, struct device_attribute *attribute, const char *text,
			  size_t length)
{
	struct standin *standin = to_standin(dev);
	char name[sizeof(standin->named)];
	int ret;

	if (strscpy(name, text, sizeof(name)) < 0)
		return -EINVAL;
	string_lower(name, name);
	mutex_lock(&standin_lock);
	ret = name_chip(standin, strim(name));
	mutex_unlock(&standin_lock);
	return ret ?: length;
}
static DEVICE_ATTR_RW(chip);

static struct attribute *adapter_attrs[] = { &dev_attr_chip.attr, NULL };
ATTRIBUTE_GROUPS(adapter);

static int announce(struct device *dev, void *unused)
{
	kobject_uevent(&dev->kobj, KOBJ_CHANGE);
	return 0;
}

/* These tell a live adapter from a stale one, and udev finds the panel's label through them. */
static void add_links(struct standin *standin, struct device *panel)
{
	struct device *dev = &standin->adapter.dev;

	if (sysfs_create_link(&dev->kobj, &panel->kobj, "panel") ||
	    sysfs_create_link(&panel->kobj, &dev->kobj, "standin"))
		dev_warn(panel, "cannot link the stand-in bus to this panel\n");
	device_for_each_child(dev, NULL, announce);
}

static void remove_links(struct standin *standin, struct device *panel)
{
	struct device *dev = &standin->adapter.dev;

	sysfs_remove_link(&panel->kobj, "standin");
	sysfs_remove_link(&dev->kobj, "panel");
	device_for_each_child(dev, NULL, announce);
}

/* Without the lock, since whatever binds to the new adapter may use it at once. */
static void add_adapter(struct standin *standin)
{
	struct i2c_adapter *adapter = &standin->adapter;
	int number = adapter->nr, ret;

	memset(adapter, 0, sizeof(*adapter));
	adapter->owner = THIS_MODULE;
	adapter->algo = &standin_algorithm;
	adapter->lock_ops = &standin_lock_operations;
	adapter->dev.groups = adapter_groups;
	adapter->nr = number;
	snprintf(adapter->name, sizeof(adapter->name), "tinyoled stand-in for %s", standin->name);
	ret = i2c_add_numbered_adapter(adapter);
	if (ret)
		pr_warn_ratelimited("tinyoled: %s gets no stand-in bus: error %d\n", standin->name,
				    ret);
	standin->registered = !ret;
}

static void destroy(struct standin *standin)
{
	kfree(standin->name);
	kfree(standin->decoder);
	kfree(standin);
}

static struct standin *find_or_create(const char *name)
{
	struct standin *standin;
	int number = FIRST_NUMBER;

	list_for_each_entry(standin, &standins, node) {
		if (!strcmp(standin->name, name))
			return standin;
		number++;
	}

	standin = kzalloc(sizeof(*standin), GFP_KERNEL);
	if (!standin)
		return NULL;
	standin->name = kstrdup(name, GFP_KERNEL);
	standin->decoder = kzalloc(tinyoled_decoder_size(), GFP_KERNEL);
	if (!standin->name || !standin->decoder) {
		destroy(standin);
		return NULL;
	}
	standin->adapter.nr = number;
	standin->poll_at = TINYOLED_DECODER_IDLE;
	INIT_DELAYED_WORK(&standin->poll, standin_poll);
	list_add_tail(&standin->node, &standins);
	return standin;
}

static void describe_bus(struct standin *standin, struct i2c_client *client)
{
	struct i2c_adapter *bus = client ? client->adapter : NULL;
	u32 own = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL, hz = 0;

	WRITE_ONCE(standin->bus, bus);
	WRITE_ONCE(standin->bus_number, bus ? bus->nr : -1);
	WRITE_ONCE(standin->functionality,
		   own | (bus ? i2c_get_functionality(bus) & ~I2C_FUNC_NOSTART : 0));
	WRITE_ONCE(standin->address, client ? client->addr : 0);
	for (; bus && !hz; bus = i2c_parent_is_i2c_adapter(bus))
		device_property_read_u32(&bus->dev, "clock-frequency", &hz);
	standin->clock_ns = div64_u64(NSEC_PER_SEC, hz < SLOWEST_HZ ? USUAL_HZ : hz);
}

static void add_panel(struct tinyoled *oled, struct device *dev)
{
	struct i2c_client *client = i2c_verify_client(dev);
	struct tinyoled_outputs outputs;
	struct standin *standin;

	if (!tinyoled_standin_outputs(oled, NULL, &outputs) ||
	    (client && client->adapter->algo == &standin_algorithm))
		return;

	mutex_lock(&standin_lock);
	standin = find_or_create(dev_name(dev));
	if (standin) {
		standin->oled = oled;
		standin->dev = dev;
		/* The panel does not hold the last picture. */
		standin->drawings = tinyoled_standin_drawings(oled) - 1;
		describe_bus(standin, client);
		/* A program that has outlived an unbind will not set its chip up again. */
		standin_follow_panel(standin);
		tinyoled_decoder_resume(standin->decoder, standin->was_covered);
		standin_schedule(standin);
	}
	mutex_unlock(&standin_lock);

	if (standin && !standin->registered)
		add_adapter(standin);
	if (standin && standin->registered)
		add_links(standin, dev);
}

static void remove_panel(struct tinyoled *oled)
{
	struct standin *standin;

	mutex_lock(&standin_lock);
	list_for_each_entry(standin, &standins, node) {
		if (standin->oled != oled)
			continue;
		if (standin->registered)
			remove_links(standin, standin->dev);
		standin->was_covered = standin_is_covered(standin);
		standin->oled = NULL;
		standin->dev = NULL;
	}
	mutex_unlock(&standin_lock);
}

static const struct tinyoled_taker taker = {
	.add = add_panel,
	.remove = remove_panel,
};

static int __init standin_init(void)
{
	tinyoled_standin_register(&taker);
	return 0;
}
module_init(standin_init);

static void __exit standin_exit(void)
{
	struct standin *standin, *next;

	tinyoled_standin_register(NULL);
	list_for_each_entry(standin, &standins, node) {
		cancel_delayed_work_sync(&standin->poll);
		if (standin->registered)
			i2c_del_adapter(&standin->adapter);
	}
	list_for_each_entry_safe(standin, next, &standins, node)
		destroy(standin);
}
module_exit(standin_exit);

MODULE_DESCRIPTION("An I2C bus on which programs find the chip of a tinyoled panel");
MODULE_SOFTDEP("pre: i2c-dev");
MODULE_LICENSE("GPL");
