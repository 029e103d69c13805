// SPDX-License-Identifier: GPL-2.0-only
/* Sends a message for a panel to its decoder, and any other to the real bus. */

#include <linux/hrtimer.h>
#include <linux/sched/signal.h>

#include "standin.h"

/* Short messages share one sleep, which costs the processor more than they do. */
#define SHORTEST_SLEEP_NS (2 * NSEC_PER_MSEC)
/* The bus rests between messages, and no adapter starts the next one at once. */
#define GAP_NS (5 * NSEC_PER_USEC)

/* Only one adapter can take the real one's place, so each serves all the panels on its bus. */
static struct standin *addressed(struct standin *via, u16 address, u16 flags)
{
	struct standin *standin;

	if (flags & I2C_M_TEN)
		return NULL;
	if (!via->bus)
		return address == 0x3c || address == 0x3d ? via : NULL;
	if (address == via->address)
		return via;
	list_for_each_entry(standin, &standins, node)
		if (standin->oled && standin->bus == via->bus &&
		    standin->bus_number == via->bus_number && standin->address == address)
			return standin;
	return NULL;
}

static bool is_for_a_panel(struct standin *via, u16 address, u16 flags)
{
	bool found;

	mutex_lock(&standin_lock);
	found = addressed(via, address, flags);
	mutex_unlock(&standin_lock);
	return found;
}

/* 1 if the program is setting its chip up, else 0 or an errno. */
static int decode(struct standin *standin, struct i2c_msg *message, u64 duration)
{
	u64 now = ktime_get_ns();
	bool sets_up = false;

	if (!standin || !standin->oled)
		return -ENODEV;
	if (message->flags & I2C_M_RECV_LEN)
		return -EOPNOTSUPP;

	/* The panel's chip can be changed in sysfs. That is looked for between pictures. */
	if (standin->poll_at == TINYOLED_DECODER_IDLE &&
	    tinyoled_standin_outputs(standin->oled, &standin->outputs) &&
	    !tinyoled_decoder_is(standin->decoder, standin->outputs.chip))
		standin_power_on(standin);

	if (message->flags & I2C_M_RD)
		tinyoled_decoder_read(standin->decoder, message->buf, message->len);
	else
		sets_up = tinyoled_decoder_write(standin->decoder, message->buf, message->len, now,
						 now + duration);
	standin_schedule(standin);
	return sets_up;
}

/* Before its set-up a program may have pulsed the real chip's reset pin, unknown to the driver. */
static void repair(struct standin *standin)
{
	if (standin_chip_is_on(standin))
		return;
	mutex_lock(&standin_lock);
	if (standin->oled)
		tinyoled_standin_refresh(standin->oled);
	mutex_unlock(&standin_lock);
}

/* Programs are paced by the bus, so a message takes as long as it would there. */
static int imitate(struct standin *via, struct i2c_msg *message)
{
	struct standin *standin;
	ktime_t duration;
	int ret;

	mutex_lock(&standin_lock);
	/* Start, stop, and nine clocks for the address and for each byte */
	via->owed_ns += GAP_NS + (u64)via->clock_ns * (2 + 9 * (message->len + 1));
	duration = via->owed_ns < SHORTEST_SLEEP_NS ? 0 : via->owed_ns;
	via->owed_ns -= duration;
	standin = addressed(via, message->addr, message->flags);
	ret = decode(standin, message, duration);
	mutex_unlock(&standin_lock);

	if (ret < 0)
		return ret;
	if (ret)
		repair(standin);
	if (!duration)
		return 0;
	set_current_state(TASK_KILLABLE);
	schedule_hrtimeout(&duration, HRTIMER_MODE_REL);
	return fatal_signal_pending(current) ? -EINTR : 0;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct standin *via = container_of(adapter, struct standin, adapter);
	int done = 0;

	while (done < count) {
		int end = done, ret;

		/* Messages for the real bus stay together, for their repeated start. */
		while (end < count && !is_for_a_panel(via, messages[end].addr, messages[end].flags))
			end++;
		if (end > done)
			ret = standin_forward(via, messages + done, end - done);
		else
			ret = imitate(via, messages + end++) ?: 1;
		if (ret < 0)
			return ret;
		done += ret;
		if (done < end)
			break;
	}
	return done;
}

/* The real bus may speak nothing else. For a panel, the I2C core falls back on transfer(). */
static int smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int size, union i2c_smbus_data *data)
{
	struct standin *via = container_of(adapter, struct standin, adapter);

	if (is_for_a_panel(via, address, flags))
		return -EOPNOTSUPP;
	return standin_forward_smbus(via, address, flags, direction, command, size, data);
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return READ_ONCE(container_of(adapter, struct standin, adapter)->functionality);
}

const struct i2c_algorithm standin_algorithm = {
	.master_xfer = transfer,
	.smbus_xfer = smbus_transfer,
	.functionality = functionality,
};

/* With no lock on the adapter, a sensor does not wait for the wire time of a picture. */
static void no_lock(struct i2c_adapter *adapter, unsigned int flags)
{
}

/* Only atomic callers try, and a transfer sleeps. */
static int never_free(struct i2c_adapter *adapter, unsigned int flags)
{
	return 0;
}

const struct i2c_lock_operations standin_lock_operations = {
	.lock_bus = no_lock,
	.trylock_bus = never_free,
	.unlock_bus = no_lock,
};
