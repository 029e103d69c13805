// SPDX-License-Identifier: GPL-2.0-only
/* Device properties for the core, whether from a device tree, ACPI or a software node. */

#include <linux/ctype.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "board.h"

#define MOST_STRINGS 32

static const struct property_entry *software_properties(struct device *dev)
{
	struct fwnode_handle *fwnode = dev_fwnode(dev);
	const struct software_node *node = to_software_node(fwnode);

	if (!node && !IS_ERR_OR_NULL(fwnode))
		node = to_software_node(fwnode->secondary);
	return node ? node->properties : NULL;
}

static const char *node_name_at(void *dev, unsigned int index)
{
	const struct property_entry *entry;
	struct property *property;

	/* Linux 6.1 has the macro for this loop only with CONFIG_OF. */
	if (dev_of_node(dev))
		for (property = dev_of_node(dev)->properties; property; property = property->next)
			if (!index--)
				return property->name;
	for (entry = software_properties(dev); entry && entry->name; entry++)
		if (!index--)
			return entry->name;
	return NULL;
}

static bool node_has(void *dev, const char *name)
{
	return device_property_present(dev, name);
}

static unsigned int node_read_cells(void *dev, const char *name, unsigned int *cells,
				    unsigned int room)
{
	int length = 0, count;

	/* Asked to count the cells of an odd length, the kernel logs an error of its own. */
	if (of_get_property(dev_of_node(dev), name, &length) && length % sizeof(u32))
		return 0;
	count = device_property_count_u32(dev, name);
	if (count <= 0 || device_property_read_u32_array(dev, name, cells, min_t(u32, count, room)))
		return 0;
	return count;
}

static unsigned int node_read_bytes(void *dev, const char *name, unsigned char *bytes,
				    unsigned int room)
{
	int count = device_property_count_u8(dev, name);

	if (count <= 0 || device_property_read_u8_array(dev, name, bytes, min_t(u32, count, room)))
		return 0;
	return count;
}

/* A device tree has no types, and a software node would give numbers as pointers. */
static bool is_text(struct device *dev, const char *name)
{
	const struct property_entry *entry;
	int length = 0, at;
	const char *value = of_get_property(dev_of_node(dev), name, &length);

	if (value) {
		for (at = 0; at < length; at++)
			if (value[at] ? !isascii(value[at]) ||
					!(isprint(value[at]) || isspace(value[at]))
				      : !at || !value[at - 1])
				return false;
		return true;
	}
	for (entry = software_properties(dev); entry && entry->name; entry++)
		if (!strcmp(entry->name, name))
			return entry->type == DEV_PROP_STRING;
	return true;
}

static const char *node_read_text(void *dev, const char *name, unsigned int index)
{
	const char *strings[MOST_STRINGS];

	if (index >= MOST_STRINGS || !is_text(dev, name) ||
	    device_property_read_string_array(dev, name, strings, index + 1) <= (int)index)
		return NULL;
	return strings[index];
}

void tinyoled_node_init(struct tinyoled_node *node, struct device *dev, const char *name)
{
	const char *comma = strchr(name, ',');

	*node = (struct tinyoled_node) {
		.context = dev,
		.model = device_get_match_data(dev),
		.name_at = node_name_at,
		.has = node_has,
		.read_cells = node_read_cells,
		.read_bytes = node_read_bytes,
		.read_text = node_read_text,
	};
	if (!node->model)
		node->model = comma ? comma + 1 : name;
}
