// SPDX-License-Identifier: GPL-2.0-only
/*
 * The reset and D/C lines, which panels may share. A panel that is running
 * claims its reset line, and nobody moves one that somebody else has claimed.
 * A D/C line is held for one message at a time.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "board.h"

/* The SSD1322 and SSD1327 need 100 us, the others less. */
#define RESET_US 120

struct tinyoled_line {
	struct list_head node;
	struct gpio_desc *gpio;
	/* What the property points at; the controller is null where that cannot be told. */
	struct fwnode_handle *controller;
	u64 number;
	unsigned int users;
	unsigned int claims;
	struct mutex in_use;
};

static LIST_HEAD(lines);
/* Guards the list, its members, the reset lines and each panel's claim. */
static DEFINE_MUTEX(lines_lock);

static void set_line(struct tinyoled_board *board, bool asserted, bool active_low)
{
	struct gpio_desc *gpio = board->reset->gpio;
	int ret;

	/* Not the raw call, which would drive an open-drain line high. */
	if (active_low && !gpiod_is_active_low(gpio))
		asserted = !asserted;
	ret = gpiod_direction_output(gpio, asserted);
	if (ret)
		dev_warn_once(board->dev, "cannot drive reset-gpios: error %d\n", ret);
	usleep_range(RESET_US, 2 * RESET_US);
}

void tinyoled_reset_drive(void *context, enum tinyoled_reset action, bool active_low)
{
	struct tinyoled_board *board = context;
	struct tinyoled_line *line = board->reset;

	if (!line)
		return;

	mutex_lock(&lines_lock);
	line->claims -= board->claims_reset;
	if (!line->claims && action != TINYOLED_RESET_LEAVE)
		set_line(board, true, active_low);
	if (!line->claims && action == TINYOLED_RESET_PULSE)
		set_line(board, false, active_low);
	board->claims_reset = action == TINYOLED_RESET_PULSE;
	line->claims += board->claims_reset;
	mutex_unlock(&lines_lock);
}

int tinyoled_write_with_dc(void *context, unsigned int chip, bool is_data,
			   const unsigned char *bytes, unsigned int count)
{
	struct tinyoled_board *board = context;
	struct tinyoled_transport *transport = board->transport;
	struct tinyoled_line *line = board->dc;
	enum tinyoled_bus bus = transport->link.bus;
	int ret;

	if (!line || (bus != TINYOLED_SPI_4WIRE && bus != TINYOLED_PARALLEL))
		return transport->write(transport, chip, is_data, bytes, count);

	mutex_lock(&line->in_use);
	gpiod_set_value_cansleep(line->gpio, is_data);
	ret = transport->write(transport, chip, is_data, bytes, count);
	mutex_unlock(&line->in_use);
	return ret;
}

static struct tinyoled_line *get_line(struct device *dev, const char *name, enum gpiod_flags flags)
{
	struct fwnode_reference_args target = {};
	struct tinyoled_line *line;
	struct gpio_desc *gpio;
	char property[24];

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!device_property_present(dev, property))
		snprintf(property, sizeof(property), "%s-gpio", name);
	if (!fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells",
						0, 0, &target)) {
		/* Only compared, so no reference is kept. */
		fwnode_handle_put(target.fwnode);
		/* The line's number may take several cells; the last holds the flags. */
		while (target.nargs > 2)
			target.args[0] ^= target.args[--target.nargs - 1] << 32;
		list_for_each_entry(line, &lines, node)
			if (line->controller == target.fwnode && line->number == target.args[0])
				return line;
	}

	gpio = gpiod_get_optional(dev, name, flags);
	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}
	mutex_init(&line->in_use);
	line->gpio = gpio;
	line->controller = target.fwnode;
	line->number = target.args[0];
	list_add(&line->node, &lines);
	return line;
}

static void put_line(void *data)
{
	struct tinyoled_line *line = data;

	mutex_lock(&lines_lock);
	if (!--line->users) {
		list_del(&line->node);
		gpiod_put(line->gpio);
		kfree(line);
	}
	mutex_unlock(&lines_lock);
}

static int take_line(struct device *dev, const char *name, enum gpiod_flags flags,
		     struct tinyoled_line **taken)
{
	struct tinyoled_line *line;

	mutex_lock(&lines_lock);
	line = get_line(dev, name, flags);
	if (!IS_ERR_OR_NULL(line))
		line->users++;
	mutex_unlock(&lines_lock);

	if (IS_ERR(line))
		return dev_err_probe(dev, PTR_ERR(line), "cannot get %s-gpios\n", name);
	*taken = line;
	return line ? devm_add_action_or_reset(dev, put_line, line) : 0;
}

const char *tinyoled_dc_name(struct device *dev)
{
	if (gpiod_count(dev, "dc") != -ENOENT || device_property_present(dev, "dc-gpios"))
		return "dc";
	return gpiod_count(dev, "data-cmd") > 0 ? "data-cmd" : NULL;
}
EXPORT_SYMBOL_GPL(tinyoled_dc_name);

int tinyoled_lines_init(struct tinyoled_board *board)
{
	struct device *dev = board->dev;
	const char *dc = board->transport->link.bus == TINYOLED_I2C ? NULL : tinyoled_dc_name(dev);
	int ret = dc ? take_line(dev, dc, GPIOD_OUT_LOW, &board->dc) : 0;

	/* Left as it is until the core asks for a pulse. */
	if (!ret)
		ret = take_line(dev, "reset", GPIOD_ASIS, &board->reset);
	if (!ret && board->dc && board->dc == board->reset)
		return dev_err_probe(dev, -EBUSY, "cannot get reset-gpios: it is the D/C line\n");
	board->transport->link.has_reset = board->reset;
	return ret;
}
