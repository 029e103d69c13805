// SPDX-License-Identifier: GPL-2.0
/* Commits one bug on request, to prove that the debug kernel and the rig report it. */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>

static char *fault = "";
module_param(fault, charp, 0);

static DEFINE_MUTEX(first);
static DEFINE_MUTEX(second);

static void lock_in_order(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int __init faulty_init(void)
{
	int size = 64;
	char *bytes;
	int i;

	OPTIMIZER_HIDE_VAR(size);
	bytes = kzalloc(size, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	if (!strcmp(fault, "overflow")) {
		READ_ONCE(bytes[size]);
	} else if (!strcmp(fault, "shift")) {
		WRITE_ONCE(bytes[0], 1 << size);
	} else if (!strcmp(fault, "sleep")) {
		preempt_disable();
		might_sleep();
		preempt_enable();
	} else if (!strcmp(fault, "locks")) {
		lock_in_order(&first, &second);
		lock_in_order(&second, &first);
	} else if (!strcmp(fault, "leak")) {
		/* Several, since a stale pointer on a stack can hide one. */
		for (i = 0; i < 8; i++)
			bytes = kzalloc(size, GFP_KERNEL);
	}
	kfree(bytes);
	return 0;
}
module_init(faulty_init);

MODULE_DESCRIPTION("Deliberate bugs for testing the tinyoled rig");
MODULE_LICENSE("GPL");
