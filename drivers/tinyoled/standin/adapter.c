// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C adapter for each mono panel, on which a program finds the panel's chip.
 *
 * i2c_del_adapter() waits until the last file is closed, and an unbind must not.
 * So the adapter is no child of the panel, and stays until nobody has it open.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "standin.h"

/* Far above the numbers that the kernel hands out, so that no other bus gets a new one. */
#define FIRST_NUMBER 1000
/* Where the bus does not say, or is not I2C: the fastest that the chips take. */
#define USUAL_HZ 400000
#define SLOWEST_HZ 1000

DEFINE_MUTEX(standin_lock);
LIST_HEAD(standins);

/* An open file holds the module. Nothing says which adapter it is for, so this covers them all. */
static bool is_in_use(void)
{
#if defined(MODULE) && defined(CONFIG_MODULE_UNLOAD)
	return module_refcount(THIS_MODULE) > 0;
#else
	return true;
#endif
}

static int announce(struct device *dev, void *unused)
{
	kobject_uevent(&dev->kobj, KOBJ_CHANGE);
	return 0;
}

/* udev names the device file after the label that it finds through this link. */
static void update_link(struct standin *standin)
{
	struct device *dev = &standin->adapter.dev;

	if (!standin->registered || standin->changing)
		return;
	sysfs_remove_link(&dev->kobj, "panel");
	if (standin->dev && sysfs_create_link(&dev->kobj, &standin->dev->kobj, "panel"))
		dev_warn(standin->dev, "cannot link the stand-in bus to this panel\n");
	device_for_each_child(dev, NULL, announce);
}

static int add_adapter(struct standin *standin)
{
	struct i2c_adapter *adapter = &standin->adapter;
	int number = adapter->nr, ret;

	memset(adapter, 0, sizeof(*adapter));
	adapter->owner = THIS_MODULE;
	adapter->algo = &standin_algorithm;
	adapter->lock_ops = &standin_lock_operations;
	adapter->nr = number;
	snprintf(adapter->name, sizeof(adapter->name), "tinyoled stand-in for %s", standin->name);
	ret = i2c_add_numbered_adapter(adapter);
	if (ret)
		pr_warn_ratelimited("tinyoled: %s gets no stand-in bus: error %d\n", standin->name,
				    ret);
	return ret;
}

/* Adds or deletes the adapter until it matches the panel. Drops the lock meanwhile. */
static void update_adapter(struct standin *standin)
{
	bool failed = false;

	while (!failed && !standin->changing && standin->registered != !!standin->oled) {
		if (standin->registered && is_in_use()) {
			queue_delayed_work(system_freezable_wq, &standin->upkeep, HZ);
			return;
		}
		standin->changing = true;
		mutex_unlock(&standin_lock);
		if (standin->registered)
			i2c_del_adapter(&standin->adapter);
		else
			failed = add_adapter(standin);
		mutex_lock(&standin_lock);
		standin->changing = false;
		standin->registered ^= !failed;
		update_link(standin);
	}
}

static void upkeep(struct work_struct *work)
{
	mutex_lock(&standin_lock);
	update_adapter(container_of(work, struct standin, upkeep.work));
	mutex_unlock(&standin_lock);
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
	INIT_DELAYED_WORK(&standin->upkeep, upkeep);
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

	if (!tinyoled_standin_outputs(oled, &outputs) ||
	    (client && client->adapter->algo == &standin_algorithm))
		return;

	mutex_lock(&standin_lock);
	standin = find_or_create(dev_name(dev));
	if (standin) {
		standin->oled = oled;
		standin->dev = dev;
		standin->outputs = outputs;
		/* The panel does not hold the last picture. */
		standin->drawings = tinyoled_standin_drawings(oled) - 1;
		describe_bus(standin, client);
		/* A program that has outlived an unbind will not set its chip up again. */
		if (standin->registered && is_in_use() &&
		    tinyoled_decoder_is(standin->decoder, outputs.chip))
			tinyoled_decoder_resume(standin->decoder);
		else
			standin_power_on(standin);
		standin_schedule(standin);
		update_link(standin);
		update_adapter(standin);
	}
	mutex_unlock(&standin_lock);
}

static void remove_panel(struct tinyoled *oled)
{
	struct standin *standin;

	mutex_lock(&standin_lock);
	list_for_each_entry(standin, &standins, node) {
		if (standin->oled != oled)
			continue;
		standin->oled = NULL;
		standin->dev = NULL;
		update_link(standin);
		/* Not from here: a file may be opened just as the adapter is deleted. */
		mod_delayed_work(system_freezable_wq, &standin->upkeep, 0);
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
		cancel_delayed_work_sync(&standin->upkeep);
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
