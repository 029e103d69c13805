// SPDX-License-Identifier: GPL-2.0-only
/* Panels on I2C or SMBus. The first byte of a message is always a control byte. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "i2c_absent.h"
#include "names.h"
#include "../device.h"
#include "../compat.h"

struct i2c_transport {
	struct tinyoled_transport base;
	struct i2c_client *client;
	u16 write_flags;
};

static struct i2c_client *client_of(struct tinyoled_transport *transport)
{
	return container_of(transport, struct i2c_transport, base)->client;
}

static int transfer(struct tinyoled_transport *transport, u8 *bytes, unsigned int count, u16 flags)
{
	int ret = i2c_transfer_buffer_flags(client_of(transport), (char *)bytes, count,
					    flags | I2C_M_DMA_SAFE);

	if (ret < 0)
		return ret;
	return ret == count ? 0 : -EIO;
}

static int write_i2c(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		     const u8 *bytes, unsigned int count)
{
	return transfer(transport, (u8 *)bytes, count,
			container_of(transport, struct i2c_transport, base)->write_flags);
}

/*
 * Two adapters misreport this. Meson's can, and does not say so. OMAP's says
 * so, but drops the rest of the message and reports success.
 */
static bool can_ignore_nak(struct i2c_adapter *adapter)
{
	return strstarts(adapter->name, "Meson I2C") ||
	       (i2c_check_functionality(adapter, I2C_FUNC_PROTOCOL_MANGLING) &&
		!strstarts(adapter->name, "OMAP I2C"));
}

static void ignore_nak(struct tinyoled_transport *transport)
{
	struct i2c_transport *i2c = container_of(transport, struct i2c_transport, base);

	if (can_ignore_nak(i2c->client->adapter))
		i2c->write_flags = I2C_M_IGNORE_NAK;
}

static int read_i2c(struct tinyoled_transport *transport, u8 *bytes, unsigned int count)
{
	return transfer(transport, bytes, count, I2C_M_RD);
}

static int write_block(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		       const u8 *bytes, unsigned int count)
{
	return i2c_smbus_write_i2c_block_data(client_of(transport), bytes[0], count - 1, bytes + 1);
}

static int write_byte(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		      const u8 *bytes, unsigned int count)
{
	return i2c_smbus_write_byte_data(client_of(transport), bytes[0], bytes[1]);
}

static int tinyoled_i2c_probe(struct i2c_client *client)
{
	struct i2c_adapter *adapter = client->adapter;
	struct device *dev = &client->dev;
	struct i2c_transport *i2c;
	struct tinyoled_link *link;
	int ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;
	i2c->client = client;

	link = &i2c->base.link;
	link->bus = TINYOLED_I2C;
	link->chip_selects = 1;
	link->i2c_address = client->addr;
	link->asking_again = tinyoled_asking_again();
	device_property_read_u32(&adapter->dev, "clock-frequency", &link->hz);

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		i2c->base.write = write_i2c;
		i2c->base.read = read_i2c;
		i2c->base.ignore_nak = ignore_nak;
		link->can_read = true;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		i2c->base.write = write_block;
		link->max_bytes = 1 + I2C_SMBUS_BLOCK_MAX;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
		i2c->base.write = write_byte;
		link->max_bytes = 2;
	} else {
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "the adapter has no I2C, I2C-block or byte-data write\n");
	}
	if (adapter->quirks)
		link->max_bytes = min_not_zero(link->max_bytes,
					       (unsigned int)adapter->quirks->max_write_len);

	ret = tinyoled_probe(dev, client->name, &i2c->base);
	tinyoled_note_probe(dev, ret);
	/* The kernel would log any other error at each try. */
	return ret == -ETIMEDOUT ? -ENXIO : ret;
}

static void tinyoled_i2c_shutdown(struct i2c_client *client)
{
	tinyoled_shutdown(&client->dev);
}

static const struct of_device_id tinyoled_i2c_compatibles[] = TINYOLED_NAMES(TINYOLED_OF_ID);
MODULE_DEVICE_TABLE(of, tinyoled_i2c_compatibles);

static const struct i2c_device_id tinyoled_i2c_names[] = TINYOLED_NAMES(TINYOLED_NAME_ID);
MODULE_DEVICE_TABLE(i2c, tinyoled_i2c_names);

static struct i2c_driver tinyoled_i2c_driver = {
	.driver = {
		.name = "tinyoled-i2c",
		.of_match_table = tinyoled_i2c_compatibles,
		.pm = &tinyoled_pm_ops,
	},
	.id_table = tinyoled_i2c_names,
	.TINYOLED_I2C_PROBE = tinyoled_i2c_probe,
	.shutdown = tinyoled_i2c_shutdown,
};

static int __init tinyoled_i2c_init(void)
{
	return i2c_add_driver(&tinyoled_i2c_driver);
}
module_init(tinyoled_i2c_init);

static void __exit tinyoled_i2c_exit(void)
{
	tinyoled_stop_asking();
	i2c_del_driver(&tinyoled_i2c_driver);
}
module_exit(tinyoled_i2c_exit);

MODULE_DESCRIPTION("Small OLED panels on I2C");
MODULE_LICENSE("GPL");
