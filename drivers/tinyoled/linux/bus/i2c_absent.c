// SPDX-License-Identifier: GPL-2.0-only
/*
 * Probes a panel that did not answer again, until it does or its device goes.
 * The kernel's deferred probing would wait for some other driver to bind.
 */

#include <linux/jiffies.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "i2c_absent.h"
#include "../../core/base/values.h"

#define EAGER_FOR (65 * HZ)
#define EAGER_INTERVAL (2 * HZ)
#define PATIENT_INTERVAL (16 * HZ)

struct absent_panel {
	struct list_head node;
	struct device *dev;
	struct device_driver *driver;
	u64 eager_until;
	u64 due;
	/* In a row */
	unsigned int timeouts;
	/* By its last probe, whoever started that. */
	bool absent;
};

static void ask_all(struct work_struct *work);

static DECLARE_DELAYED_WORK(asking, ask_all);
/* Guards the list, its members and the flag. Only the work removes a member. */
static DEFINE_MUTEX(absent_lock);
static LIST_HEAD(absent);
static bool stopped;

static void forget(struct absent_panel *panel)
{
	list_del(&panel->node);
	put_device(panel->dev);
	kfree(panel);
}

static void schedule_locked(void)
{
	if (!stopped && !list_empty(&absent))
		queue_delayed_work(system_freezable_wq, &asking, EAGER_INTERVAL);
}

static void ask_all(struct work_struct *work)
{
	struct absent_panel *panel, *next;
	u64 now = get_jiffies_64();

	mutex_lock(&absent_lock);
	list_for_each_entry_safe(panel, next, &absent, node) {
		if (panel->absent && time_after_eq64(now, panel->due)) {
			int ret;

			if (time_after64(now, panel->eager_until))
				panel->due = now + PATIENT_INTERVAL;
			/* The probe takes the lock, to report. */
			mutex_unlock(&absent_lock);
			ret = device_driver_attach(panel->driver, panel->dev);
			mutex_lock(&absent_lock);
			panel->absent &= ret == -ENXIO;
		}
		if (!panel->absent || !device_is_registered(panel->dev))
			forget(panel);
	}
	schedule_locked();
	mutex_unlock(&absent_lock);
}

bool tinyoled_asking_again(void)
{
	return current_work() == &asking.work;
}

static struct absent_panel *find_or_add(struct device *dev, bool add)
{
	struct absent_panel *panel;

	list_for_each_entry(panel, &absent, node)
		if (panel->dev == dev)
			return panel;
	panel = add && !stopped ? kzalloc(sizeof(*panel), GFP_KERNEL) : NULL;
	if (panel) {
		panel->dev = get_device(dev);
		panel->driver = dev->driver;
		list_add(&panel->node, &absent);
	}
	return panel;
}

void tinyoled_note_probe(struct device *dev, int result)
{
	bool is_absent = result == -ENXIO || result == -ETIMEDOUT;
	struct absent_panel *panel;

	mutex_lock(&absent_lock);
	panel = find_or_add(dev, is_absent);
	if (panel) {
		panel->absent = is_absent;
		if (!tinyoled_asking_again()) {
			panel->due = get_jiffies_64();
			panel->eager_until = panel->due + EAGER_FOR;
		}
		panel->timeouts = result == -ETIMEDOUT ? panel->timeouts + 1 : 0;
		if (panel->timeouts)
			panel->due = get_jiffies_64() +
				     msecs_to_jiffies(tinyoled_ms_after_timeouts(panel->timeouts));
		schedule_locked();
	}
	mutex_unlock(&absent_lock);
}

void tinyoled_stop_asking(void)
{
	struct absent_panel *panel, *next;

	mutex_lock(&absent_lock);
	stopped = true;
	mutex_unlock(&absent_lock);

	cancel_delayed_work_sync(&asking);
	mutex_lock(&absent_lock);
	list_for_each_entry_safe(panel, next, &absent, node)
		forget(panel);
	mutex_unlock(&absent_lock);
}
