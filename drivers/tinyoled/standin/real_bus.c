// SPDX-License-Identifier: GPL-2.0-only
/* What goes from the stand-in to the bus that the panel is on. */

#include "standin.h"

struct claim {
	struct i2c_adapter *bus;
	u16 address;
};

static bool is_behind(const struct i2c_adapter *adapter, const struct i2c_adapter *trunk)
{
	while (adapter && adapter != trunk)
		adapter = i2c_parent_is_i2c_adapter(adapter);
	return adapter;
}

static int holds_address(struct device *dev, void *data)
{
	struct i2c_client *client = i2c_verify_client(dev);
	struct claim *claim = data;

	return client && client->addr == claim->address && READ_ONCE(dev->driver) &&
	       (is_behind(client->adapter, claim->bus) || is_behind(claim->bus, client->adapter));
}

/* Whether the stand-in may talk to this address on the real bus. */
static int check_address(struct i2c_adapter *bus, u16 address, u16 flags)
{
	struct claim claim = { bus, address };

	/* An adapter would drop the high bits, and so reach an address that was not checked. */
	if (address > (flags & I2C_M_TEN ? 0x3ff : 0x7f))
		return -EINVAL;
	if (flags & I2C_M_TEN && !i2c_check_functionality(bus, I2C_FUNC_10BIT_ADDR))
		return -EOPNOTSUPP;
	return i2c_for_each_dev(&claim, holds_address) ? -EBUSY : 0;
}

/* Null if there is none, or it has been removed. */
static struct i2c_adapter *get_bus(struct standin *via)
{
	struct i2c_adapter *bus = i2c_get_adapter(READ_ONCE(via->bus_number));

	if (bus == READ_ONCE(via->bus))
		return bus;
	i2c_put_adapter(bus);
	return NULL;
}

int standin_forward(struct standin *via, struct i2c_msg *messages, int count)
{
	struct i2c_adapter *bus = get_bus(via);
	int ret = bus ? 0 : -ENXIO;

	for (int i = 0; i < count && !ret; i++)
		ret = check_address(bus, messages[i].addr, messages[i].flags);
	if (!ret)
		ret = i2c_transfer(bus, messages, count);
	i2c_put_adapter(bus);
	return ret;
}

int standin_forward_smbus(struct standin *via, u16 address, unsigned short flags, char direction,
			  u8 command, int size, union i2c_smbus_data *data)
{
	struct i2c_adapter *bus = get_bus(via);
	int ret = bus ? check_address(bus, address, flags) : -ENXIO;

	if (!ret)
		ret = i2c_smbus_xfer(bus, address, flags, direction, command, size, data);
	i2c_put_adapter(bus);
	return ret;
}
