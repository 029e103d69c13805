// SPDX-License-Identifier: GPL-2.0-only
/* Panels on 4-wire and 3-wire SPI, with one chip select or two. */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "names.h"
#include "../device.h"

#define COMPANION "solomon,companion"
#define TWO_CHIP_COMPATIBLE "surenoo,sog320132a"

struct spi_transport {
	struct tinyoled_transport base;
	struct spi_device *chips[2];
};

static int write_spi(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		     const u8 *bytes, unsigned int count)
{
	struct spi_transport *spi = container_of(transport, struct spi_transport, base);
	struct spi_transfer transfer = {
		.tx_buf = bytes,
		.len = count,
		.bits_per_word = transport->link.bus == TINYOLED_SPI_WORDS ? 9 : 8,
	};

	return spi_sync_transfer(spi->chips[chip], &transfer, 1);
}

/* spi-ch341 declares no limit, sends the first 31 bytes of a transfer, and reports success. */
static size_t longest_transfer(struct spi_device *device)
{
	const struct device *bridge = device->controller->dev.parent;
	size_t declared = spi_max_transfer_size(device);

	if (bridge && !strcmp(dev_driver_string(bridge), "spi-ch341"))
		return min_t(size_t, declared, 31);
	return declared;
}

static bool is_two_chip(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", TWO_CHIP_COMPATIBLE) >= 0;
}

/* The right half has nothing of its own, and waits for the left one to take it. */
static bool is_right_half(const struct fwnode_handle *node)
{
	return is_two_chip(node) && !fwnode_property_present(node, COMPANION) &&
	       !fwnode_property_present(node, "dc-gpios");
}

static const char *companion_fault(struct device *dev, struct fwnode_handle *node)
{
	if (IS_ERR(node))
		return "points at no node";
	if (node == dev_fwnode(dev))
		return "points at its own node";
	if (!fwnode_device_is_available(node))
		return "points at a disabled node";
	if (!is_right_half(node))
		return "points at the wrong kind of node";
	return NULL;
}

static int take_companion(struct spi_transport *spi)
{
	struct device *dev = &spi->chips[0]->dev;
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), COMPANION, 0);
	const char *fault = companion_fault(dev, node);
	struct device_link *link = NULL;
	struct device *other = NULL;

	if (!fault)
		other = bus_find_device_by_fwnode(dev->bus, node);
	if (!IS_ERR(node))
		fwnode_handle_put(node);
	if (fault)
		return dev_err_probe(dev, -EINVAL,
				     COMPANION " %s; allowed: another " TWO_CHIP_COMPATIBLE
				     " node, with no companion and no dc-gpios\n", fault);

	/* The link unbinds this half before the other, and probes it again after it. */
	if (other && READ_ONCE(other->driver) == dev->driver)
		link = device_link_add(dev, other, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(other);
	if (!link || READ_ONCE(link->status) != DL_STATE_CONSUMER_PROBE)
		return dev_err_probe(dev, -EPROBE_DEFER, "waiting for " COMPANION " to bind\n");

	spi->chips[spi->base.link.chip_selects++] = to_spi_device(other);
	return 0;
}

static int tinyoled_spi_probe(struct spi_device *device)
{
	struct device *dev = &device->dev;
	struct tinyoled_link *link;
	struct spi_transport *spi;
	unsigned int chip;
	u32 bus_width = 8;
	int ret;

	if (is_right_half(dev_fwnode(dev)))
		return 0;

	spi = devm_kzalloc(dev, sizeof(*spi), GFP_KERNEL);
	if (!spi)
		return -ENOMEM;
	spi->base.write = write_spi;
	spi->chips[0] = device;
	link = &spi->base.link;
	link->chip_selects = 1;

	if (device_property_present(dev, COMPANION)) {
		ret = take_companion(spi);
		if (ret)
			return ret;
	}

	device_property_read_u32(dev, "buswidth", &bus_width);
	if (tinyoled_dc_name(dev) && bus_width != 9)
		link->bus = TINYOLED_SPI_4WIRE;
	else if (spi_is_bpw_supported(device, 9))
		link->bus = TINYOLED_SPI_WORDS;
	else
		link->bus = TINYOLED_SPI_PACKED;

	link->max_bytes = UINT_MAX;
	for (chip = 0; chip < link->chip_selects; chip++) {
		link->hz = max(link->hz, spi->chips[chip]->max_speed_hz);
		link->max_bytes = min_t(size_t, link->max_bytes, longest_transfer(spi->chips[chip]));
	}
	return tinyoled_probe(dev, device->modalias, &spi->base);
}

static void tinyoled_spi_shutdown(struct spi_device *device)
{
	tinyoled_shutdown(&device->dev);
}

static const struct of_device_id tinyoled_spi_compatibles[] = TINYOLED_NAMES(TINYOLED_OF_ID);
MODULE_DEVICE_TABLE(of, tinyoled_spi_compatibles);

static const struct spi_device_id tinyoled_spi_names[] = TINYOLED_NAMES(TINYOLED_NAME_ID);
MODULE_DEVICE_TABLE(spi, tinyoled_spi_names);

static struct spi_driver tinyoled_spi_driver = {
	.driver = {
		.name = "tinyoled-spi",
		.of_match_table = tinyoled_spi_compatibles,
		.pm = &tinyoled_pm_ops,
	},
	.id_table = tinyoled_spi_names,
	.probe = tinyoled_spi_probe,
	.shutdown = tinyoled_spi_shutdown,
};
module_spi_driver(tinyoled_spi_driver);

MODULE_DESCRIPTION("Small OLED panels on SPI");
MODULE_LICENSE("GPL");
