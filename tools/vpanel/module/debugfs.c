// SPDX-License-Identifier: GPL-2.0
/* The files of one glass. Each is a snapshot, taken when it is opened. */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "vpanel.h"

#define VP_TEXT_SIZE	4096

struct vp_snapshot {
	size_t size;
	char bytes[];
};

/* Called with the lock held. Returns how many bytes it wrote. */
typedef size_t vp_fill_fn(struct vp_glass *glass, char *bytes);

static size_t vp_pixel_bytes(const struct vp_glass *glass)
{
	return glass->shape.width * glass->shape.height * (glass->shape.colour ? 3 : 1);
}

static size_t vp_fill_picture(struct vp_glass *glass, char *bytes)
{
	size_t header = sprintf(bytes, "P%d\n%d %d\n255\n", glass->shape.colour ? 6 : 5,
				glass->shape.width, glass->shape.height);

	vp_model_draw(glass->model, bytes + header);
	return header + vp_pixel_bytes(glass);
}

static size_t vp_fill_report(struct vp_glass *glass, enum vp_report report, char *bytes)
{
	vp_model_report(glass->model, report, bytes, VP_TEXT_SIZE);
	return strlen(bytes);
}

static size_t vp_fill_registers(struct vp_glass *glass, char *bytes)
{
	return vp_fill_report(glass, VP_REGISTERS, bytes);
}

static size_t vp_fill_violations(struct vp_glass *glass, char *bytes)
{
	return vp_fill_report(glass, VP_VIOLATIONS, bytes);
}

static size_t vp_fill_counters(struct vp_glass *glass, char *bytes)
{
	size_t size = vp_fill_report(glass, VP_COUNTERS, bytes);

	return size + scnprintf(bytes + size, VP_TEXT_SIZE - size,
				"failures %llu\nmodel_ns %llu\nwire_ns %llu\non_wire %d\n",
				glass->failures, glass->model_ns, glass->wire_ns, glass->on_wire);
}

static size_t vp_fill_log(struct vp_glass *glass, char *bytes)
{
	if (glass->log)
		memcpy(bytes, glass->log, glass->log_size);
	return glass->log_size;
}

static int vp_snapshot_open(struct inode *inode, struct file *file, vp_fill_fn *fill)
{
	struct vp_glass *glass = inode->i_private;
	size_t capacity = VP_TEXT_SIZE;
	struct vp_snapshot *snapshot;
	unsigned long irq_flags;

	if (fill == vp_fill_picture)
		capacity += vp_pixel_bytes(glass);
	else if (fill == vp_fill_log)
		capacity = VP_LOG_SIZE;
	snapshot = kvmalloc(struct_size(snapshot, bytes, capacity), GFP_KERNEL);
	if (!snapshot)
		return -ENOMEM;
	irq_flags = vp_glass_lock(glass);
	snapshot->size = fill(glass, snapshot->bytes);
	vp_glass_unlock(glass, irq_flags);
	file->private_data = snapshot;
	return 0;
}

static ssize_t vp_snapshot_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct vp_snapshot *snapshot = file->private_data;

	return simple_read_from_buffer(to, count, position, snapshot->bytes, snapshot->size);
}

static int vp_snapshot_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

#define VP_SNAPSHOT_FILE(name)							\
static int vp_open_##name(struct inode *inode, struct file *file)		\
{										\
	return vp_snapshot_open(inode, file, vp_fill_##name);			\
}										\
static const struct file_operations vp_##name##_fops = {			\
	.owner = THIS_MODULE,							\
	.open = vp_open_##name,							\
	.read = vp_snapshot_read,						\
	.release = vp_snapshot_release,						\
}

VP_SNAPSHOT_FILE(picture);
VP_SNAPSHOT_FILE(registers);
VP_SNAPSHOT_FILE(violations);
VP_SNAPSHOT_FILE(counters);
VP_SNAPSHOT_FILE(log);

static int vp_start_log(struct vp_glass *glass)
{
	char *log = vmalloc(VP_LOG_SIZE);
	unsigned long irq_flags;

	if (!log)
		return -ENOMEM;
	irq_flags = vp_glass_lock(glass);
	swap(log, glass->log);
	glass->log_size = 0;
	glass->logging = true;
	vp_glass_unlock(glass, irq_flags);
	vfree(log);
	return 0;
}

static int vp_obey(struct vp_glass *glass, const char *order)
{
	static const char *const actions[] = {
		[VP_UNPLUG] = "unplug",
		[VP_PLUG] = "plug",
		[VP_BROWN_OUT] = "brown-out",
		[VP_SCRAMBLE] = "scramble",
		[VP_HANG] = "hang",
		[VP_RESET_COUNTERS] = "reset-counters",
		[VP_CLEAR_VIOLATIONS] = "clear-violations",
	};
	int action = match_string(actions, ARRAY_SIZE(actions), order);
	int number;

	if (action == VP_RESET_COUNTERS) {
		glass->failures = 0;
		glass->model_ns = 0;
		glass->wire_ns = 0;
	}
	if (action >= 0)
		vp_model_act(glass->model, action);
	else if (str_has_prefix(order, "fail ") && !kstrtoint(order + strlen("fail "), 0, &number))
		glass->bytes_to_failure = number;
	else if (!strcmp(order, "fr-off"))
		glass->fr_silent = true;
	else if (!strcmp(order, "fr-on"))
		glass->fr_silent = false;
	else if (!strcmp(order, "log-off"))
		glass->logging = false;
	else
		return -EINVAL;
	return 0;
}

static ssize_t vp_control_write(struct file *file, const char __user *from, size_t count,
				loff_t *position)
{
	struct vp_glass *glass = file->private_data;
	unsigned long irq_flags;
	char text[32] = "";
	const char *order;
	int err;

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, from, count))
		return -EFAULT;
	order = strim(text);
	if (!strcmp(order, "log-on"))
		return vp_start_log(glass) ?: count;

	irq_flags = vp_glass_lock(glass);
	err = vp_obey(glass, order);
	vp_glass_unlock(glass, irq_flags);
	return err ?: count;
}

static const struct file_operations vp_control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = vp_control_write,
};

void vp_glass_add_files(struct vp_glass *glass, struct dentry *directory)
{
	debugfs_create_file("picture", 0444, directory, glass, &vp_picture_fops);
	debugfs_create_file("registers", 0444, directory, glass, &vp_registers_fops);
	debugfs_create_file("violations", 0444, directory, glass, &vp_violations_fops);
	debugfs_create_file("counters", 0444, directory, glass, &vp_counters_fops);
	debugfs_create_file("log", 0444, directory, glass, &vp_log_fops);
	debugfs_create_file("control", 0200, directory, glass, &vp_control_fops);
}
