/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_STANDIN_H
#define TINYOLED_STANDIN_H

#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../linux/standin/offer.h"
#include "api.h"

/*
 * One for each device that has been bound. It lasts as long as the module, so
 * that a program's open file or mount finds the same panel after it is rebound.
 */
struct standin {
	struct list_head node;
	const char *name;
	struct i2c_adapter adapter;
	/* Only the calls of the taker touch this one, and they never overlap. */
	bool registered;

	/* Both are null while the panel is not bound. */
	struct tinyoled *oled;
	struct device *dev;

	/* Only to compare: a reference would keep the bus from being removed. Null if not I2C. */
	const struct i2c_adapter *bus;
	int bus_number;
	u16 address;
	u32 functionality;
	u32 clock_ns;
	/* Wire time that the program has yet to sleep */
	u64 owed_ns;

	struct tinyoled_decoder *decoder;
	/* The chip that the file "chip" names, or "" to go by the panel and the traffic. */
	char named[16];
	/* The panel that the decoder was powered on for */
	const char *real_chip;
	unsigned int segments, lines;
	struct tinyoled_outputs outputs;
	struct tinyoled_standin_picture picture, last;
	/* The panel's count after the last picture */
	unsigned int drawings;
	/* Somebody else had drawn last when the panel was unbound. */
	bool was_covered;
	struct delayed_work poll;
	u64 poll_at;
};

/* Guards the list and all that is on it. Never held across a transfer or its wire time. */
extern struct mutex standin_lock;
extern struct list_head standins;

/* transfer.c */
extern const struct i2c_algorithm standin_algorithm;
extern const struct i2c_lock_operations standin_lock_operations;

/* real_bus.c: without the lock */
int standin_forward(struct standin *via, struct i2c_msg *messages, int count);
int standin_forward_smbus(struct standin *via, u16 address, unsigned short flags, char direction,
			  u8 command, int size, union i2c_smbus_data *data);

/* display.c: the caller holds the lock, except for standin_poll(), which takes it */
void standin_power_on(struct standin *standin);
/* Powers on again if the panel has another chip or size than it had. */
void standin_follow_panel(struct standin *standin);
bool standin_is_covered(struct standin *standin);
void standin_schedule(struct standin *standin);
void standin_poll(struct work_struct *work);

#endif
