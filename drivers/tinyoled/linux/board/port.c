// SPDX-License-Identifier: GPL-2.0-only
/* The core's way to the bus, the supplies, the clock and the log. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "board.h"
#include "../compat.h"

static void *port_allocate(void *context, unsigned int size)
{
	return kzalloc(size, GFP_KERNEL);
}

static void port_release(void *context, void *memory)
{
	kfree(memory);
}

static int port_write(void *context, unsigned int chip, bool is_data, const unsigned char *bytes,
		      unsigned int count)
{
	int ret = tinyoled_write_with_dc(context, chip, is_data, bytes, count);

	if (ret == -EOPNOTSUPP || ret == -EINVAL || ret == -EMSGSIZE || ret == -E2BIG)
		return TINYOLED_REFUSED;
	return ret == -ETIMEDOUT ? TINYOLED_TIMED_OUT : ret;
}

static int port_read(void *context, unsigned char *bytes, unsigned int count)
{
	struct tinyoled_board *board = context;
	int ret = board->transport->read(board->transport, bytes, count);

	return ret == -ETIMEDOUT ? TINYOLED_TIMED_OUT : ret;
}

static void port_ignore_nak(void *context)
{
	struct tinyoled_board *board = context;
	struct tinyoled_transport *transport = board->transport;

	if (transport->ignore_nak)
		transport->ignore_nak(transport);
}

static int switch_regulator(struct regulator *regulator, bool on)
{
	if (!regulator)
		return 0;
	return on ? regulator_enable(regulator) : regulator_disable(regulator);
}

/* The PWM is the chip's clock, or drives its booster. */
static int switch_pwm(struct pwm_device *pwm, bool on)
{
	struct pwm_state state;

	if (!pwm)
		return 0;
	pwm_init_state(pwm, &state);
	state.duty_cycle = state.period >> 1;
	state.enabled = on;
	return pwm_apply_might_sleep(pwm, &state);
}

/* Each supply has two parts. If the second fails, the first is put back. */
static int switch_supply(struct tinyoled_board *board, enum tinyoled_supply supply, bool on)
{
	struct regulator *first = supply == TINYOLED_LOGIC ? board->vdd : board->vcc;
	int ret;

	ret = switch_regulator(first, on);
	if (ret)
		return ret;
	if (supply == TINYOLED_LOGIC)
		ret = switch_pwm(board->pwm, on);
	else
		ret = switch_regulator(board->vbat, on);
	if (ret)
		switch_regulator(first, !on);
	else if (supply == TINYOLED_PANEL)
		gpiod_set_value_cansleep(board->power_switch, on);
	return ret;
}

/* The lines idle before the chip wakes, since a chip that finds them low drives the bus. */
static int port_supply(void *context, enum tinyoled_supply supply, bool on)
{
	struct tinyoled_board *board = context;
	struct tinyoled_transport *transport = board->transport;
	bool parks = supply == TINYOLED_LOGIC && board->vdd && transport->park;
	int ret;

	if (parks && on)
		transport->park(transport, false);
	ret = switch_supply(board, supply, on);
	if (parks && (ret ? on : !on))
		transport->park(transport, true);
	return ret;
}

void tinyoled_frame_began(struct tinyoled_board *board)
{
	WRITE_ONCE(board->frame_signal_silent, false);
	complete(&board->frame_began);
}

static bool port_await_frame(void *context, bool until_fall, unsigned int timeout_us)
{
	struct tinyoled_board *board = context;
	int level;

	if (READ_ONCE(board->frame_signal_silent))
		return false;

	reinit_completion(&board->frame_began);
	if (wait_for_completion_timeout(&board->frame_began, usecs_to_jiffies(timeout_us) + 1) &&
	    (!until_fall || !read_poll_timeout(gpiod_get_value_cansleep, level, level <= 0, 50,
					       timeout_us, false, board->frame_signal)))
		return true;

	WRITE_ONCE(board->frame_signal_silent, true);
	return false;
}

static void port_sleep(void *context, unsigned int us)
{
	usleep_range(us, us + us / 16);
}

static unsigned long long port_now_ms(void *context)
{
	return ktime_to_ms(ktime_get());
}

static unsigned int port_now_ns(void *context)
{
	return ktime_get_ns();
}

static void port_log(void *context, enum tinyoled_level level, const char *line)
{
	struct tinyoled_board *board = context;

	if (level == TINYOLED_ERROR)
		dev_err(board->dev, "%s\n", line);
	else if (level == TINYOLED_WARNING)
		dev_warn(board->dev, "%s\n", line);
	else
		dev_info(board->dev, "%s\n", line);
}

/* Asked for a supply that a device lacks, the kernel offers any rail of that name. */
static bool is_offered_to_anyone(struct regulator *regulator, const char *name)
{
	struct regulator *anyones = regulator_get_optional(NULL, name);
	bool same = !IS_ERR_OR_NULL(anyones) && regulator_is_equal(anyones, regulator);

	regulator_put(anyones);
	return same;
}

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	struct regulator *regulator;
	char property[16];
	bool named;

	snprintf(property, sizeof(property), "%s-supply", name);
	named = device_property_present(dev, property);
	if (dev->of_node && !named)
		return 0;

	regulator = devm_regulator_get_optional(dev, name);
	if (PTR_ERR_OR_ZERO(regulator) == -ENODEV)
		return 0;
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);
	if (!named && is_offered_to_anyone(regulator, name))
		devm_regulator_put(regulator);
	else
		*supply = regulator;
	return 0;
}

static int get_power_switch(struct tinyoled_board *board, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(board->dev, name, GPIOD_OUT_LOW);

	if (IS_ERR(gpio))
		return dev_err_probe(board->dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);
	board->power_switch = gpio;
	return 0;
}

int tinyoled_port_init(struct tinyoled_board *board, struct tinyoled_port *port)
{
	struct tinyoled_link *link = &board->transport->link;
	struct device *dev = board->dev;
	struct gpio_desc *frame_signal;
	int ret;

	ret = get_supply(dev, "vdd", &board->vdd);
	if (!ret)
		ret = get_supply(dev, "vcc", &board->vcc);
	if (!ret)
		ret = get_supply(dev, "vbat", &board->vbat);
	/* The names that fbtft and Zephyr have for a line that feeds the panel */
	if (!ret)
		ret = get_power_switch(board, "led");
	if (!ret && !board->power_switch)
		ret = get_power_switch(board, "supply");
	if (ret)
		return ret;

	if (device_property_present(dev, "pwms")) {
		board->pwm = devm_pwm_get(dev, NULL);
		if (IS_ERR(board->pwm))
			return dev_err_probe(dev, PTR_ERR(board->pwm), "cannot get pwms\n");
	}

	frame_signal = devm_gpiod_get_optional(dev, "te", GPIOD_IN);
	if (IS_ERR(frame_signal))
		return dev_err_probe(dev, PTR_ERR(frame_signal), "cannot get te-gpios\n");
	board->frame_signal = frame_signal;
	init_completion(&board->frame_began);

	link->switches_logic = board->vdd || board->pwm;
	link->switches_panel = board->vcc || board->vbat || board->power_switch;
	link->has_frame_signal = frame_signal;
	*port = (struct tinyoled_port) {
		.context = board,
		.allocate = port_allocate,
		.release = port_release,
		.write = port_write,
		.read = port_read,
		.ignore_nak = port_ignore_nak,
		.reset = tinyoled_reset_drive,
		.supply = port_supply,
		.await_frame = port_await_frame,
		.sleep = port_sleep,
		.now_ms = port_now_ms,
		.now_ns = port_now_ns,
		.log = port_log,
	};
	return tinyoled_lines_init(board);
}
