// SPDX-License-Identifier: GPL-2.0
/* The board's platform driver: builds the parts in the order that their users need them. */
#include <linux/console.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

#include "vpanel.h"

static struct dentry *vp_debugfs;

static int vp_report_darkness(struct sys_off_data *data)
{
	struct vp_board *board = data->cb_data;
	struct vp_glass *glass;

	vp_for_each_glass(board, glass) {
		unsigned long flags = vp_glass_lock(glass);
		bool lit = vp_model_lit(glass->model);

		vp_glass_unlock(glass, flags);
		/* Only this level is sure to reach a quiet console. */
		dev_emerg(board->dev, "%s is %s at shutdown for %s\n", glass->name,
			  lit ? "lit" : "dark",
			  system_state == SYSTEM_RESTART ? "reboot" : "poweroff");
	}
	/* A reboot does not wait for a busy console, and would lose those lines. */
	console_lock();
	console_unlock();
	return NOTIFY_DONE;
}

static int vp_add_all_glass(struct vp_board *board)
{
	struct fwnode_handle *node;
	int err;

	device_for_each_child_node(board->dev, node) {
		if (!fwnode_property_present(node, "glass"))
			continue;
		err = vp_glass_add(board, node);
		if (err) {
			fwnode_handle_put(node);
			return err;
		}
	}
	return 0;
}

static void vp_remove_files(void *directory)
{
	debugfs_remove_recursive(directory);
}

static int vp_add_files(struct vp_board *board)
{
	struct vp_glass *glass;

	board->debugfs = debugfs_create_dir(dev_name(board->dev), vp_debugfs);
	debugfs_create_bool("supplies_stuck", 0600, board->debugfs, &board->supplies_stuck);
	debugfs_create_bool("i2c_stuck", 0600, board->debugfs, &board->i2c_stuck);
	debugfs_create_u32("i2c_timeouts", 0400, board->debugfs, &board->i2c_timeouts);
	debugfs_create_ulong("high_lines", 0400, board->debugfs, board->levels);
	debugfs_create_ulong("driven_lines", 0400, board->debugfs, board->outputs);
	vp_for_each_glass(board, glass)
		vp_glass_add_files(glass, debugfs_create_dir(glass->name, board->debugfs));
	return devm_add_action_or_reset(board->dev, vp_remove_files, board->debugfs);
}

static void vp_remove_parallel(void *bus)
{
	struct device_node *node;

	for_each_child_of_node((struct device_node *)bus, node) {
		struct platform_device *pdev = of_find_device_by_node(node);

		if (pdev) {
			of_platform_device_destroy(&pdev->dev, NULL);
			platform_device_put(pdev);
		}
	}
	of_node_put(bus);
}

/* Panels on GPIO lines are platform devices, under a "parallel" node. */
static int vp_add_parallel(struct vp_board *board)
{
	struct device_node *bus = of_get_child_by_name(board->dev->of_node, "parallel");
	struct device_node *node;

	if (!IS_ENABLED(CONFIG_OF_ADDRESS) || !bus)
		return 0;
	for_each_available_child_of_node(bus, node)
		of_platform_device_create(node, NULL, board->dev);
	return devm_add_action_or_reset(board->dev, vp_remove_parallel, bus);
}

/*
 * The I2C core takes the node of an adapter's parent for the adapter's own, and would make a client
 * of each node that an overlay adds under the board. The GPIO chip comes first, since newer
 * kernels pass over a hog that is claimed.
 */
static int vp_claim_children(struct vp_board *board)
{
	struct device_node *node;

	if (!board->dev->of_node)
		return 0;
	for_each_child_of_node(board->dev->of_node, node)
		of_node_set_flag(node, OF_POPULATED);
	return 0;
}

static int vp_add_shutdown_report(struct vp_board *board)
{
	/* Both of these run after every device has been shut down. */
	return devm_register_sys_off_handler(board->dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, vp_report_darkness, board) ?:
	       devm_register_sys_off_handler(board->dev, SYS_OFF_MODE_RESTART_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, vp_report_darkness, board);
}

static int vp_probe(struct platform_device *pdev)
{
	static int (*const steps[])(struct vp_board *) = {
		vp_add_all_glass, vp_add_files, vp_add_shutdown_report, vp_gpio_add,
		vp_claim_children, vp_supplies_add, vp_i2c_add, vp_spi_add, vp_add_parallel,
	};
	struct device *dev = &pdev->dev;
	struct fwnode_handle *i2c;
	struct vp_board *board;
	int err = 0;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;
	board->dev = dev;
	spin_lock_init(&board->lock);

	i2c = device_get_named_child_node(dev, "i2c");
	/* The board's own is the true clock, which the adapter's node may hide or misstate. */
	board->i2c_hz = vp_number(dev_fwnode(dev), "clock-frequency",
				  vp_number(i2c, "clock-frequency", 400000));
	board->i2c_stuck = device_property_present(dev, "i2c-stuck");
	fwnode_handle_put(i2c);
	if (!board->i2c_hz)
		return dev_err_probe(dev, -EINVAL, "clock-frequency is 0\n");

	for (unsigned int step = 0; step < ARRAY_SIZE(steps) && !err; step++)
		err = steps[step](board);
	return err;
}

static const struct of_device_id vp_of_match[] = {
	{ .compatible = "tinyoled,vpanel" },
	{ }
};
MODULE_DEVICE_TABLE(of, vp_of_match);

static struct platform_driver vp_driver = {
	.probe = vp_probe,
	.driver = {
		.name = VP_DEVICE_NAME,
		.of_match_table = vp_of_match,
	},
};

static int __init vp_init(void)
{
	int err;

	vp_debugfs = debugfs_create_dir("tinyoled-vpanel", NULL);
	err = platform_driver_register(&vp_driver);
	if (!err) {
		err = vp_loader_init(vp_debugfs);
		if (err)
			platform_driver_unregister(&vp_driver);
	}
	if (err)
		debugfs_remove_recursive(vp_debugfs);
	return err;
}
module_init(vp_init);

static void __exit vp_exit(void)
{
	vp_loader_exit();
	platform_driver_unregister(&vp_driver);
	debugfs_remove_recursive(vp_debugfs);
}
module_exit(vp_exit);

MODULE_DESCRIPTION("Virtual OLED panels on virtual buses, for testing tinyoled");
MODULE_LICENSE("GPL");
