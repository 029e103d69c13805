// SPDX-License-Identifier: GPL-2.0
/* The SPI controller. Like the panels, it only writes. */
#include <linux/mm.h>
#include <linux/platform_device.h>
#include <linux/sched/task_stack.h>

#include "compat.h"
#include "vpanel.h"

#define VP_CH341_BYTES 31

struct vp_spi {
	struct vp_board *board;
	/* Words past these are dropped, with no error. */
	u32 words_sent;
	u32 max_transfer;
	u32 transfer_cost_ns;
};

static size_t vp_spi_max_transfer(struct spi_device *device)
{
	struct vp_spi *spi = spi_controller_get_devdata(device->controller);

	return spi->max_transfer;
}

static int vp_spi_transfer(struct vp_spi *spi, struct spi_device *device, struct vp_glass *glass,
			   struct spi_transfer *transfer)
{
	int word_bytes = transfer->bits_per_word > 8 ? 2 : 1;
	unsigned int count = min(transfer->len / word_bytes, spi->words_sent);
	u64 word_ns = (u64)transfer->bits_per_word * ((u32)NSEC_PER_SEC / transfer->speed_hz);
	unsigned int mode = device->mode & SPI_MODE_X_MASK;
	const void *words = transfer->tx_buf;
	unsigned int arrive;
	struct vp_wire wire;
	int chip;

	if (transfer->len > spi->max_transfer)
		return -EMSGSIZE;
	if (!glass || !words) {
		vp_sleep_until(ktime_get_ns() + spi->transfer_cost_ns + count * word_ns);
		return 0;
	}

	chip = vp_chip_select(device) - glass->address;
	arrive = vp_glass_words_that_arrive(glass, count);
	vp_wire_wait(glass, &wire, spi->transfer_cost_ns, arrive * word_ns);
	if (!virt_addr_valid(words) || object_is_on_stack(words))
		vp_model_add_violation(glass->model, "SPI buffer is not safe for DMA");
	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		vp_model_add_violation(glass->model, "SPI mode does not sample on the rising edge");
	if (glass->logging) {
		static const char *const names[2][3] = {
			{ "command", "data", "bits" },
			{ "chip1.command", "chip1.data", "chip1.bits" },
		};
		int kind = glass->bus == VP_SPI_3_WIRE ?
			   2 : test_bit(glass->lines[VP_PIN_DC], spi->board->levels);

		vp_glass_log(glass, names[chip][kind], words, word_bytes, arrive);
	}
	vp_model_spi(glass->model, chip, transfer->speed_hz, transfer->bits_per_word, words, arrive);
	vp_wire_done(glass, &wire, arrive < count);
	return arrive < count ? -EIO : 0;
}

static void vp_spi_deselect(struct spi_device *device, struct vp_glass *glass)
{
	unsigned long irq_flags;

	if (!glass)
		return;
	irq_flags = vp_glass_lock(glass);
	vp_model_spi_deselect(glass->model, vp_chip_select(device) - glass->address);
	vp_glass_unlock(glass, irq_flags);
}

static int vp_spi_message(struct spi_controller *controller, struct spi_message *message)
{
	struct vp_spi *spi = spi_controller_get_devdata(controller);
	struct vp_glass *glass = vp_glass_at(spi->board, true, vp_chip_select(message->spi));
	struct spi_transfer *transfer;
	int err = 0;

	might_sleep();
	list_for_each_entry(transfer, &message->transfers, transfer_list) {
		bool last = list_is_last(&transfer->transfer_list, &message->transfers);

		err = vp_spi_transfer(spi, message->spi, glass, transfer);
		/* cs_change raises CS between transfers, but keeps it low after the last. */
		if (err || last != transfer->cs_change)
			vp_spi_deselect(message->spi, glass);
		if (err)
			break;
		message->actual_length += transfer->len;
		spi_transfer_delay_exec(transfer);
	}
	message->status = err;
	spi_finalize_current_message(controller);
	return 0;
}

static void vp_spi_put_node(void *node)
{
	of_node_put(node);
}

static void vp_spi_remove_bridge(void *bridge)
{
	platform_device_unregister(bridge);
}

static void vp_spi_remove_driver(void *driver)
{
	platform_driver_unregister(driver);
}

/* Only the name of its parent's driver tells a CH341 from any other controller. */
static struct device *vp_spi_add_ch341(struct device *dev)
{
	struct platform_driver *driver = devm_kzalloc(dev, sizeof(*driver), GFP_KERNEL);
	struct platform_device *bridge;
	int err;

	if (!driver)
		return ERR_PTR(-ENOMEM);
	driver->driver.name = "spi-ch341";
	err = platform_driver_register(driver) ?:
	      devm_add_action_or_reset(dev, vp_spi_remove_driver, driver);
	if (err)
		return ERR_PTR(err);
	bridge = platform_device_register_data(dev, driver->driver.name, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(bridge))
		return ERR_CAST(bridge);
	err = devm_add_action_or_reset(dev, vp_spi_remove_bridge, bridge);
	return err ? ERR_PTR(err) : &bridge->dev;
}

int vp_spi_add(struct vp_board *board)
{
	struct device_node *node = of_get_child_by_name(board->dev->of_node, "spi");
	struct fwnode_handle *options = dev_fwnode(board->dev);
	bool is_ch341 = fwnode_property_match_string(options, "spi-imitates", "ch341") >= 0;
	struct spi_controller *controller;
	struct device *parent;
	struct vp_spi *spi;
	int err;

	if (!IS_ENABLED(CONFIG_SPI_MASTER) || !node)
		return 0;
	err = devm_add_action_or_reset(board->dev, vp_spi_put_node, node);
	if (err)
		return err;
	parent = is_ch341 ? vp_spi_add_ch341(board->dev) : board->dev;
	if (IS_ERR(parent))
		return PTR_ERR(parent);
	controller = devm_spi_alloc_host(parent, sizeof(*spi));
	if (!controller)
		return -ENOMEM;
	spi = spi_controller_get_devdata(controller);
	spi->board = board;
	spi->words_sent = is_ch341 ? VP_CH341_BYTES : U32_MAX;
	spi->max_transfer = vp_number(options, "spi-max-transfer", INT_MAX);
	spi->transfer_cost_ns = vp_number(options, "spi-transfer-cost-ns", 10 * NSEC_PER_USEC);

	device_set_node(&controller->dev, of_fwnode_handle(node));
	controller->bus_num = -1;
	controller->num_chipselect = VP_MOST_GLASS;
	controller->max_speed_hz = 100000000;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_3WIRE;
	controller->flags = SPI_CONTROLLER_NO_RX;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	if (fwnode_property_present(options, "spi-9-bit-words"))
		controller->bits_per_word_mask |= SPI_BPW_MASK(9);
	controller->max_transfer_size = vp_spi_max_transfer;
	controller->transfer_one_message = vp_spi_message;
	return devm_spi_register_controller(parent, controller);
}
