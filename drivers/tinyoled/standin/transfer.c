// SPDX-License-Identifier: GPL-2.0-only
/* Sends a message for a panel to its decoder, and any other to the real bus. */

#include <linux/hrtimer.h>
#include <linux/sched/signal.h>

#include "standin.h"

/* Short messages share one sleep, which costs the processor more than they do. */
#define SHORTEST_SLEEP_NS (2 * NSEC_PER_MSEC)
/* The bus rests between messages, and no adapter starts the next one at once. */
#define GAP_NS (5 * NSEC_PER_USEC)

/*
 * Keeps a transaction whole, from its first message for a panel to its last.
 * Taken before standin_lock, and never held for a message's wire time.
 */
static DEFINE_MUTEX(transaction_lock);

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

/* Programs are paced by the bus, so this adds the message's time there to @sleep_ns. */
static int imitate(struct standin *via, struct standin *standin, struct i2c_msg *message,
		   u64 *sleep_ns)
{
	u64 now = ktime_get_ns();

	if (!standin->oled)
		return -ENODEV;
	if (message->flags & I2C_M_RECV_LEN)
		return -EOPNOTSUPP;

	/* Start, stop, and nine clocks for the address and for each byte */
	via->owed_ns += GAP_NS + (u64)via->clock_ns * (2 + 9 * (message->len + 1));
	if (via->owed_ns >= SHORTEST_SLEEP_NS) {
		*sleep_ns += via->owed_ns;
		via->owed_ns = 0;
	}

	/* The panel's chip can be changed in sysfs. That is looked for between pictures. */
	if (standin->poll_at == TINYOLED_DECODER_IDLE)
		standin_follow_panel(standin);

	if (message->flags & I2C_M_RD) {
		tinyoled_decoder_read(standin->decoder, message->buf, message->len);
	} else if (tinyoled_decoder_write(standin->decoder, message->buf, message->len, now,
					  now + *sleep_ns)) {
		/* Before its set-up a program may have pulsed the real chip's reset pin. */
		tinyoled_standin_doubt(standin->oled);
	}
	standin_schedule(standin);
	return 0;
}

/*
 * Imitates messages from @done on while they are for panels. Returns an errno,
 * or how many follow for the real bus: those stay together, for their repeated start.
 */
static int imitate_some(struct standin *via, struct i2c_msg *messages, int count, int *done,
			u64 *sleep_ns)
{
	int others = 0, ret = 0;

	mutex_lock(&standin_lock);
	while (!ret && *done + others < count) {
		struct i2c_msg *message = messages + *done + others;
		struct standin *standin = addressed(via, message->addr, message->flags);

		if (!standin) {
			others++;
			continue;
		}
		if (others)
			break;
		ret = imitate(via, standin, message, sleep_ns);
		++*done;
	}
	mutex_unlock(&standin_lock);
	return ret ?: others;
}

static int wait_for_the_wire(ktime_t duration)
{
	if (!duration)
		return 0;
	set_current_state(TASK_KILLABLE);
	schedule_hrtimeout(&duration, HRTIMER_MODE_REL);
	return fatal_signal_pending(current) ? -EINTR : 0;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct standin *via = container_of(adapter, struct standin, adapter);
	int done = 0, others, ret = 0;
	u64 sleep_ns = 0;

	if (mutex_lock_killable(&transaction_lock))
		return -EINTR;
	for (;;) {
		others = imitate_some(via, messages, count, &done, &sleep_ns);
		if (others <= 0 || done + others == count)
			break;
		ret = standin_forward(via, messages + done, others);
		if (ret < others) {
			mutex_unlock(&transaction_lock);
			return ret < 0 ? ret : done + ret;
		}
		done += ret;
	}
	mutex_unlock(&transaction_lock);

	/* No picture has to wait for what is left, as it is all for the real bus. */
	ret = others > 0 ? standin_forward(via, messages + done, others) : others;
	if (ret < 0)
		return ret;
	return wait_for_the_wire(sleep_ns) ?: done + ret;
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
