// SPDX-License-Identifier: GPL-2.0-only
/* Counters and the shadow RAM, beside DRM's own debugfs files. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include <drm/drm_file.h>

#include "files.h"

static int stats_show(struct seq_file *file, void *unused)
{
	struct tinyoled *oled = file->private;
	struct tinyoled_core *core = tinyoled_pause(&oled->worker);
	struct tinyoled_stats stats;

	if (!core)
		return -ERESTARTSYS;
	tinyoled_core_stats(core, &stats);
	tinyoled_unpause(&oled->worker);

	seq_printf(file, "frames %llu\n", stats.frames);
	seq_printf(file, "bytes %llu\n", stats.bytes);
	seq_printf(file, "messages %llu\n", stats.messages);
	seq_printf(file, "errors %llu\n", stats.errors);
	seq_printf(file, "recoveries %llu\n", stats.recoveries);
	seq_printf(file, "refreshes %llu\n", stats.refreshes);
	seq_printf(file, "start_line_moves %llu\n", stats.start_line_moves);
	seq_printf(file, "message_limit %u\n", stats.message_limit);
	seq_printf(file, "failing %u\n", stats.failing);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stats);

static int shadow_show(struct seq_file *file, void *unused)
{
	struct tinyoled *oled = file->private;
	struct tinyoled_core *core = tinyoled_pause(&oled->worker);
	unsigned int size;
	u8 *image;

	if (!core)
		return -ERESTARTSYS;
	size = tinyoled_core_shadow_image(core, NULL);
	image = kvmalloc(size, GFP_KERNEL);
	if (image)
		seq_write(file, image, tinyoled_core_shadow_image(core, image));
	tinyoled_unpause(&oled->worker);
	kvfree(image);
	return image ? 0 : -ENOMEM;
}
DEFINE_SHOW_ATTRIBUTE(shadow);

/* DRM removes the directory when the device is unregistered. */
void tinyoled_debugfs_init(struct tinyoled *oled)
{
	struct dentry *directory = oled->drm.primary->debugfs_root;

	debugfs_create_file("stats", 0444, directory, oled, &stats_fops);
	debugfs_create_file("shadow", 0400, directory, oled, &shadow_fops);
}
