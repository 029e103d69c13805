// SPDX-License-Identifier: GPL-2.0
/* The I2C adapter, in its full and limited forms, and a sensor that shares the bus. */
#include <linux/acpi.h>
#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

#include "vpanel.h"

#define VP_SENSOR_ADDRESS	0x48
#define VP_TIMEOUT_NS		NSEC_PER_SEC

/* What becomes of a message with I2C_M_IGNORE_NAK that gets no acknowledge. */
enum vp_nak { VP_NAK_GOES_ON, VP_NAK_FAILS, VP_NAK_DROPS };

/* A kind of adapter. Those after the first do what their drivers in Linux do. */
struct vp_adapter {
	const char *kind;
	const char *name;
	u32 mangling;
	enum vp_nak nak;
	/* It keeps eight bits of a length, and refuses what is then over this. */
	u8 short_length_limit;
};

static const struct vp_adapter vp_adapters[] = {
	{ "", "tinyoled-vpanel", I2C_FUNC_PROTOCOL_MANGLING, VP_NAK_GOES_ON },
	{ "bcm2835", "bcm2835 (i2c@7e804000)", I2C_FUNC_PROTOCOL_MANGLING, VP_NAK_FAILS },
	{ "omap", "OMAP I2C adapter", I2C_FUNC_PROTOCOL_MANGLING, VP_NAK_DROPS },
	{ "meson", "Meson I2C adapter", 0, VP_NAK_GOES_ON },
	{ "cp2112", "CP2112 SMBus Bridge on hidraw0", 0, VP_NAK_FAILS, 61 },
};

struct vp_i2c {
	const struct vp_adapter *kind;
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct vp_board *board;
	struct dentry *sensor_file;
	u32 functionality;
	u32 message_cost_ns;
	u32 hidden_write_limit;
	u32 hidden_write_errno;
	bool can_read;
	u64 sensor_addressed_ns;
};

static u64 vp_i2c_duration(struct vp_i2c *i2c, unsigned int bytes)
{
	return (9ULL * (bytes + 1) + 2) * ((u32)NSEC_PER_SEC / i2c->board->i2c_hz);
}

static int vp_i2c_to_glass(struct vp_i2c *i2c, struct vp_glass *glass, bool read, u8 *bytes,
			   unsigned int count)
{
	unsigned long irq_flags = vp_glass_lock(glass);
	bool powered = vp_model_powered(glass->model);
	unsigned int arrive = 0;
	struct vp_wire wire;
	int err = 0;

	vp_glass_unlock(glass, irq_flags);
	if (powered)
		arrive = vp_glass_words_that_arrive(glass, count);

	vp_wire_wait(glass, &wire, i2c->message_cost_ns, vp_i2c_duration(i2c, arrive));
	if (!vp_model_i2c(glass->model, read, bytes, arrive) || !powered)
		err = -ENXIO;
	else if (arrive < count)
		err = -EIO;
	vp_glass_log(glass, read ? "read" : "write", bytes, 1, err == -ENXIO ? 0 : arrive);
	vp_wire_done(glass, &wire, err);
	return err;
}

static int vp_i2c_message(struct vp_i2c *i2c, u16 address, bool read, u8 *bytes, unsigned int count)
{
	struct vp_glass *glass = vp_glass_at(i2c->board, false, address);
	u64 now;

	might_sleep();
	if (READ_ONCE(i2c->board->i2c_stuck)) {
		vp_sleep_until(ktime_get_ns() + VP_TIMEOUT_NS);
		i2c->board->i2c_timeouts++;
		return -ETIMEDOUT;
	}
	if (i2c->kind->short_length_limit) {
		count = (u8)count;
		if (count > i2c->kind->short_length_limit)
			return -EINVAL;
	}
	if (read && !i2c->can_read)
		return -EOPNOTSUPP;
	if (!read && count > i2c->hidden_write_limit)
		return -(int)i2c->hidden_write_errno;
	if (glass)
		return vp_i2c_to_glass(i2c, glass, read, bytes, count);

	now = ktime_get_ns();
	if (address != VP_SENSOR_ADDRESS) {
		vp_sleep_until(now + vp_i2c_duration(i2c, 0));
		return -ENXIO;
	}
	i2c->sensor_addressed_ns = now;
	if (read)
		memset(bytes, 0, count);
	vp_sleep_until(now + vp_i2c_duration(i2c, count));
	return 0;
}

static int vp_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		struct vp_i2c *i2c = i2c_get_adapdata(adapter);
		struct vp_glass *glass = vp_glass_at(i2c->board, false, message->addr);
		int err;

		if (glass && glass->never_acknowledges) {
			if (!(message->flags & I2C_M_IGNORE_NAK) || i2c->kind->nak == VP_NAK_FAILS)
				return -ENXIO;
			if (i2c->kind->nak == VP_NAK_DROPS)
				continue;
		}
		err = vp_i2c_message(i2c, message->addr, message->flags & I2C_M_RD, message->buf,
				     message->len);
		if (err)
			return err;
	}
	return count;
}

static int vp_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			     char direction, u8 command, int size, union i2c_smbus_data *data)
{
	struct vp_i2c *i2c = i2c_get_adapdata(adapter);
	bool read = direction == I2C_SMBUS_READ;
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	unsigned int count = 1;
	u8 *payload;

	if (size == I2C_SMBUS_BYTE)
		return vp_i2c_message(i2c, address, read, read ? &data->byte : bytes, 1);
	if (size == I2C_SMBUS_BYTE_DATA) {
		payload = &data->byte;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA &&
		   (i2c->functionality & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		count = min_t(u8, data->block[0], I2C_SMBUS_BLOCK_MAX);
		payload = data->block + 1;
	} else {
		return -EOPNOTSUPP;
	}

	if (read && !i2c->can_read)
		return -EOPNOTSUPP;
	if (read)
		return vp_i2c_message(i2c, address, false, bytes, 1) ?:
		       vp_i2c_message(i2c, address, true, payload, count);
	memcpy(bytes + 1, payload, count);
	return vp_i2c_message(i2c, address, false, bytes, count + 1);
}

static u32 vp_i2c_functionality(struct i2c_adapter *adapter)
{
	return ((struct vp_i2c *)i2c_get_adapdata(adapter))->functionality;
}

static const struct i2c_algorithm vp_i2c_algorithm = {
	.master_xfer = vp_i2c_transfer,
	.functionality = vp_i2c_functionality,
};

static const struct i2c_algorithm vp_smbus_algorithm = {
	.smbus_xfer = vp_smbus_transfer,
	.functionality = vp_i2c_functionality,
};

/* Sends the sensor a byte, and gives the nanoseconds that it waited for the bus. */
static int vp_sensor_wait(void *data, u64 *wait_ns)
{
	struct vp_i2c *i2c = data;
	u64 asked = ktime_get_ns();
	int err;

	i2c_lock_bus(&i2c->adapter, I2C_LOCK_SEGMENT);
	err = __i2c_smbus_xfer(&i2c->adapter, VP_SENSOR_ADDRESS, 0, I2C_SMBUS_WRITE, 0,
			       I2C_SMBUS_BYTE, NULL);
	*wait_ns = i2c->sensor_addressed_ns - asked;
	i2c_unlock_bus(&i2c->adapter, I2C_LOCK_SEGMENT);
	return err;
}
DEFINE_DEBUGFS_ATTRIBUTE(vp_sensor_fops, vp_sensor_wait, NULL, "%llu\n");

static const struct vp_adapter *vp_i2c_find_kind(struct device *dev)
{
	const char *kind = "";

	device_property_read_string(dev, "i2c-imitates", &kind);
	for (unsigned int at = 0; at < ARRAY_SIZE(vp_adapters); at++) {
		if (!strcmp(vp_adapters[at].kind, kind))
			return &vp_adapters[at];
	}
	dev_err(dev, "i2c-imitates is %s; allowed: bcm2835, omap, meson or cp2112\n", kind);
	return NULL;
}

static void vp_i2c_choose_limits(struct vp_i2c *i2c, struct fwnode_handle *node)
{
	bool blocks = fwnode_property_present(node, "i2c-smbus-block");

	if (blocks || fwnode_property_present(node, "i2c-smbus-byte")) {
		i2c->adapter.algo = &vp_smbus_algorithm;
		i2c->functionality = I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA |
				     (blocks ? I2C_FUNC_SMBUS_I2C_BLOCK : 0);
	} else {
		i2c->adapter.algo = &vp_i2c_algorithm;
		i2c->functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL | i2c->kind->mangling;
	}
	i2c->can_read = !fwnode_property_present(node, "i2c-cannot-read");
	i2c->message_cost_ns = vp_number(node, "i2c-message-cost-ns", 0);
	i2c->hidden_write_limit = vp_number(node, "i2c-hidden-write-limit", U32_MAX);
	i2c->hidden_write_errno = vp_number(node, "i2c-hidden-write-errno", EOPNOTSUPP);
	i2c->quirks.max_write_len = vp_number(node, "i2c-max-write", 0);
	if (i2c->quirks.max_write_len)
		i2c->adapter.quirks = &i2c->quirks;
}

/* Without a device tree, a "device" node stands for a client and holds its properties. */
static int vp_i2c_add_clients(struct vp_i2c *i2c)
{
	struct fwnode_handle *node;

	device_for_each_child_node(i2c->board->dev, node) {
		struct i2c_board_info info = { .swnode = to_software_node(node) };
		const char *type;
		int err;

		if (fwnode_property_read_string(node, "device", &type))
			continue;
		strscpy(info.type, type, sizeof(info.type));
		info.addr = vp_number(node, "reg", 0x3c);
		err = PTR_ERR_OR_ZERO(i2c_new_client_device(&i2c->adapter, &info));
		if (err) {
			fwnode_handle_put(node);
			return err;
		}
	}
	return 0;
}

static void vp_i2c_remove(void *data)
{
	struct vp_i2c *i2c = data;
	struct device_node *node = i2c->adapter.dev.of_node;

	debugfs_remove(i2c->sensor_file);
	i2c_del_adapter(&i2c->adapter);
	of_node_put(node);
}

int vp_i2c_add(struct vp_board *board)
{
	struct vp_i2c *i2c = devm_kzalloc(board->dev, sizeof(*i2c), GFP_KERNEL);
	struct i2c_adapter *adapter;
	struct device_node *node;
	int err;

	if (!i2c)
		return -ENOMEM;
	i2c->board = board;
	i2c->kind = vp_i2c_find_kind(board->dev);
	if (!i2c->kind)
		return -EINVAL;
	vp_i2c_choose_limits(i2c, dev_fwnode(board->dev));
	adapter = &i2c->adapter;
	adapter->owner = THIS_MODULE;
	adapter->dev.parent = board->dev;
	strscpy(adapter->name, i2c->kind->name, sizeof(adapter->name));
	i2c_set_adapdata(adapter, i2c);
	node = of_get_child_by_name(board->dev->of_node, "i2c");
	if (node)
		device_set_node(&adapter->dev, of_fwnode_handle(node));
	else if (has_acpi_companion(board->dev))
		device_set_node(&adapter->dev, dev_fwnode(board->dev));

	err = i2c_add_adapter(adapter);
	if (err) {
		of_node_put(node);
		return err;
	}
	i2c->sensor_file = debugfs_create_file_unsafe("sensor_wait_ns", 0400, board->debugfs, i2c,
						      &vp_sensor_fops);
	return devm_add_action_or_reset(board->dev, vp_i2c_remove, i2c) ?: vp_i2c_add_clients(i2c);
}
