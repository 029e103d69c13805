// SPDX-License-Identifier: GPL-2.0-only
/*
 * Panels on an 8080 or 6800 bus made of GPIO lines.
 *
 * The chip fixes the levels of WR#, RD#, E and CS#, so those are driven raw: nodes
 * disagree on whether a flag describes the pin or the strobe.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "names.h"
#include "../device.h"

#define DATA_LINES 8
/* Half of the shortest cycle, which is more than any set-up, hold or pulse time. */
#define HALF_CYCLE_NS 150

struct parallel_transport {
	struct tinyoled_transport base;
	struct gpio_descs *data;
	struct gpio_desc *cs;
	struct gpio_desc *strobe;
	struct gpio_desc *read_strobe;
	/* The chip latches as the strobe returns to this: high for WR#, low for E. */
	bool strobe_idle;
};

static int write_parallel(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
			  const u8 *bytes, unsigned int count)
{
	struct parallel_transport *bus = container_of(transport, struct parallel_transport, base);
	int ret = 0;

	gpiod_set_raw_value_cansleep(bus->cs, 0);
	while (count--) {
		unsigned long value = *bytes++;

		ret = gpiod_set_array_value_cansleep(DATA_LINES, bus->data->desc, bus->data->info,
						     &value);
		if (ret)
			break;
		ndelay(HALF_CYCLE_NS / 2);
		gpiod_set_raw_value_cansleep(bus->strobe, !bus->strobe_idle);
		ndelay(HALF_CYCLE_NS);
		gpiod_set_raw_value_cansleep(bus->strobe, bus->strobe_idle);
		ndelay(HALF_CYCLE_NS / 2);
	}
	gpiod_set_raw_value_cansleep(bus->cs, 1);
	cond_resched();
	return ret;
}

/*
 * Something else may keep the chip's rail on, and with CS# and RD# low the chip
 * then drives the data lines. So those are let go first, and taken last.
 */
static void park(struct tinyoled_transport *transport, bool parked)
{
	struct parallel_transport *bus = container_of(transport, struct parallel_transport, base);
	bool let_go = parked;

	if (!parked) {
		gpiod_set_raw_value_cansleep(bus->cs, 1);
		gpiod_set_raw_value_cansleep(bus->read_strobe, bus->strobe_idle);
		gpiod_set_raw_value_cansleep(bus->strobe, bus->strobe_idle);
	}
	for (unsigned int line = 0; line < DATA_LINES; line++) {
		gpiod_direction_output(bus->data->desc[line], 0);
		let_go = let_go && !gpiod_direction_input(bus->data->desc[line]);
	}
	if (let_go)
		gpiod_set_raw_value_cansleep(bus->read_strobe, 0);
	if (parked) {
		gpiod_set_raw_value_cansleep(bus->strobe, 0);
		gpiod_set_raw_value_cansleep(bus->cs, 0);
	}
}

static int get_raw_output(struct device *dev, const char *name, bool level,
			  struct gpio_desc **gpio)
{
	int ret;

	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	ret = IS_ERR(*gpio) ? PTR_ERR(*gpio) : gpiod_direction_output_raw(*gpio, level);
	return ret ? dev_err_probe(dev, ret, "cannot get %s-gpios\n", name) : 0;
}

static int tinyoled_parallel_probe(struct platform_device *platform)
{
	struct device *dev = &platform->dev;
	struct parallel_transport *bus;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;
	bus->base.write = write_parallel;
	bus->base.park = park;
	bus->base.link.bus = TINYOLED_PARALLEL;
	bus->base.link.chip_selects = 1;

	bus->strobe_idle = gpiod_count(dev, "wr") > 0;
	if (bus->strobe_idle == (gpiod_count(dev, "enable") > 0))
		return dev_err_probe(dev, -EINVAL,
				     "needs one of wr-gpios (8080) and enable-gpios (6800), and has %s\n",
				     bus->strobe_idle ? "both" : "neither");
	ret = gpiod_count(dev, "db");
	if (ret != DATA_LINES)
		return dev_err_probe(dev, -EINVAL, "db-gpios has %d lines; allowed: %d\n",
				     max(ret, 0), DATA_LINES);

	/* Deselect first, so that the strobe finding its level is not a write. */
	ret = get_raw_output(dev, "cs", 1, &bus->cs);
	if (!ret)
		ret = get_raw_output(dev, bus->strobe_idle ? "wr" : "enable", bus->strobe_idle,
				     &bus->strobe);
	/* Nothing is read: RD# stays high, and a 6800 bus's R/W# low. */
	if (!ret)
		ret = get_raw_output(dev, "rd", bus->strobe_idle, &bus->read_strobe);
	if (ret)
		return ret;

	if (!tinyoled_dc_name(dev))
		return dev_err_probe(dev, -ENOENT, "cannot get dc-gpios\n");
	bus->data = devm_gpiod_get_array(dev, "db", GPIOD_OUT_LOW);
	if (IS_ERR(bus->data))
		return dev_err_probe(dev, PTR_ERR(bus->data), "cannot get db-gpios\n");

	return tinyoled_probe(dev, platform->name, &bus->base);
}

static void tinyoled_parallel_shutdown(struct platform_device *platform)
{
	tinyoled_shutdown(&platform->dev);
}

static const struct of_device_id tinyoled_parallel_compatibles[] = TINYOLED_NAMES(TINYOLED_OF_ID);
MODULE_DEVICE_TABLE(of, tinyoled_parallel_compatibles);

static struct platform_driver tinyoled_parallel_driver = {
	.driver = {
		.name = "tinyoled-parallel",
		.of_match_table = tinyoled_parallel_compatibles,
		.pm = &tinyoled_pm_ops,
	},
	.probe = tinyoled_parallel_probe,
	.shutdown = tinyoled_parallel_shutdown,
};
module_platform_driver(tinyoled_parallel_driver);

MODULE_DESCRIPTION("Small OLED panels on a parallel bus of GPIO lines");
MODULE_LICENSE("GPL");
