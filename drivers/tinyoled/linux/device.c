// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life cycle, and the module's parameters. */

#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_prime.h>

#include "device.h"
#include "drm/kms.h"
#include "fbdev/fbdev.h"
#include "files/files.h"
#include "standin/offer.h"

struct bound_panel {
	struct tinyoled_kms kms;
	struct list_head node;
};

static LIST_HEAD(panels);
static DEFINE_MUTEX(panels_lock);

static unsigned int fb_depth;

static int set_refresh_interval(const char *text, const struct kernel_param *param)
{
	char typed[TINYOLED_TEXT_SIZE];
	struct bound_panel *panel;
	unsigned int seconds;

	if (!tinyoled_parse_number(text, &seconds, typed)) {
		pr_err_ratelimited("tinyoled: refresh_interval is %s; allowed: seconds, or 0 for none\n",
				   typed);
		return -EINVAL;
	}
	WRITE_ONCE(tinyoled_refresh_interval, seconds);

	mutex_lock(&panels_lock);
	list_for_each_entry(panel, &panels, node)
		tinyoled_kick(&panel->kms.oled.worker);
	mutex_unlock(&panels_lock);
	return 0;
}

static const struct kernel_param_ops refresh_interval_ops = {
	.set = set_refresh_interval,
	.get = param_get_uint,
};
module_param_cb(refresh_interval, &refresh_interval_ops, &tinyoled_refresh_interval, 0644);
MODULE_PARM_DESC(refresh_interval, "Seconds between full repaints; 0 for none (default: 30)");

static int set_fb_depth(const char *text, const struct kernel_param *param)
{
	char typed[TINYOLED_TEXT_SIZE];
	unsigned int depth;

	if (!tinyoled_parse_number(text, &depth, typed) ||
	    (depth > 1 && depth != 16 && depth != 32)) {
		pr_err_ratelimited("tinyoled: fb_depth is %s; allowed: 1, 16, 32, or 0 for the node's\n",
				   typed);
		return -EINVAL;
	}
	WRITE_ONCE(fb_depth, depth);
	return 0;
}

static const struct kernel_param_ops fb_depth_ops = {
	.set = set_fb_depth,
	.get = param_get_uint,
};
module_param_cb(fb_depth, &fb_depth_ops, &fb_depth, 0644);
MODULE_PARM_DESC(fb_depth, "Bits a pixel of /dev/fb: 1, 16 or 32 (default: by node)");

DEFINE_DRM_GEM_FOPS(tinyoled_fops);

/* An import is mapped for some device, and one on I2C or SPI has no DMA mask. */
static __maybe_unused struct drm_gem_object *import(struct drm_device *drm, struct dma_buf *buffer)
{
	return drm_gem_prime_import_dev(drm, buffer, drm->primary->kdev);
}

static void file_closed(struct drm_device *drm, struct drm_file *file)
{
	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && file->was_master)
		tinyoled_fbdev_master_left(to_tinyoled(drm));
}

static const struct drm_driver driver = {
	.name = "tinyoled",
	.desc = "Small OLED panels",
	TINYOLED_DRIVER_DATE
	.major = 1,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &tinyoled_fops,
	.postclose = file_closed,
	TINYOLED_MAPPED_IMPORT(import)
	TINYOLED_DRIVER_FBDEV_PROBE(tinyoled_emulation_probe)
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static void destroy_core(struct drm_device *drm, void *data)
{
	struct tinyoled *oled = data;

	if (oled->worker.core)
		tinyoled_core_destroy(oled->worker.core);
}

static void stop_panel(void *data)
{
	struct bound_panel *panel = data;

	mutex_lock(&panels_lock);
	list_del(&panel->node);
	mutex_unlock(&panels_lock);
	tinyoled_stop(&panel->kms.oled.worker);
}

static int start_panel(struct bound_panel *panel, const char *name)
{
	static const int errors[] = {
		[TINYOLED_BAD_NODE] = -EINVAL,
		[TINYOLED_NO_MEMORY] = -ENOMEM,
		[TINYOLED_NO_POWER] = -EIO,
		[TINYOLED_NO_ANSWER] = -ENXIO,
		[TINYOLED_BUS_STUCK] = -ETIMEDOUT,
	};
	struct tinyoled *oled = &panel->kms.oled;
	struct tinyoled_node node;
	struct tinyoled_port port;
	int ret;

	/* Whatever can fail comes first, since the core may switch the panel on. */
	ret = drmm_add_action(&oled->drm, destroy_core, oled);
	if (!ret)
		ret = tinyoled_worker_init(&oled->worker, oled->drm.dev);
	if (!ret)
		ret = tinyoled_port_init(&oled->board, &port);
	if (ret)
		return ret;

	tinyoled_node_init(&node, oled->drm.dev, name);
	ret = errors[tinyoled_core_create(&node, &oled->board.transport->link, &port,
					  &oled->worker.core)];
	if (ret)
		return ret;
	oled->worker.mailbox = tinyoled_core_mailbox(oled->worker.core);
	tinyoled_mailbox_info(oled->worker.mailbox, &oled->info);
	oled->info.fb_depth = READ_ONCE(fb_depth) ?: oled->info.fb_depth;

	mutex_lock(&panels_lock);
	list_add(&panel->node, &panels);
	mutex_unlock(&panels_lock);
	return devm_add_action_or_reset(oled->drm.dev, stop_panel, panel);
}

static void unregister_drm(void *data)
{
	struct tinyoled *oled = data;

	/* First, so that nothing below waits for the bus or lights the glass again. */
	tinyoled_stop(&oled->worker);
	drm_dev_unplug(&oled->drm);
	drm_atomic_helper_shutdown(&oled->drm);
}

static int register_drm(struct tinyoled *oled)
{
	int ret;

	ret = drm_dev_register(&oled->drm, 0);
	if (ret)
		return ret;
	tinyoled_debugfs_init(oled);
	return devm_add_action_or_reset(oled->drm.dev, unregister_drm, oled);
}

static void announce(struct tinyoled *oled)
{
	char summary[TINYOLED_TEXT_SIZE];

	tinyoled_mailbox_summary(tinyoled_lock(&oled->worker), summary);
	tinyoled_unlock(&oled->worker);
	dev_info(oled->drm.dev, "%s, %u-bit /dev/fb\n", summary, oled->info.fb_depth);
}

int tinyoled_probe(struct device *dev, const char *name, struct tinyoled_transport *transport)
{
	struct bound_panel *panel;
	struct tinyoled *oled;
	int ret;

	panel = devm_drm_dev_alloc(dev, &driver, struct bound_panel, kms.oled.drm);
	if (IS_ERR(panel))
		return PTR_ERR(panel);
	oled = &panel->kms.oled;
	oled->board.dev = dev;
	oled->board.transport = transport;
	dev_set_drvdata(dev, oled);

	ret = start_panel(panel, name);
	if (!ret)
		ret = tinyoled_kms_init(&panel->kms);
	/* Before the device nodes appear, so that udev rules can read the label. */
	if (!ret)
		ret = tinyoled_sysfs_init(oled);
	if (!ret)
		ret = tinyoled_backlight_init(oled);
	if (!ret)
		ret = register_drm(oled);
	if (!ret && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		ret = tinyoled_fbdev_init(oled) ?: tinyoled_standin_offer(oled);
	if (ret)
		return ret;

	WRITE_ONCE(oled->worker.probing, false);
	tinyoled_kick(&oled->worker);
	announce(oled);
	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_probe);

void tinyoled_shutdown(struct device *dev)
{
	struct tinyoled *oled = dev_get_drvdata(dev);

	if (oled && oled->info.lit_at_halt)
		tinyoled_leave(&oled->worker);
	else if (oled)
		tinyoled_stop(&oled->worker);
}
EXPORT_SYMBOL_GPL(tinyoled_shutdown);

static int __maybe_unused suspend_device(struct device *dev)
{
	struct tinyoled *oled = dev_get_drvdata(dev);

	if (oled)
		tinyoled_suspend(&oled->worker);
	return 0;
}

static int __maybe_unused resume_device(struct device *dev)
{
	struct tinyoled *oled = dev_get_drvdata(dev);

	if (oled)
		tinyoled_resume(&oled->worker);
	return 0;
}

const struct dev_pm_ops tinyoled_pm_ops = {
	SET_SYSTEM_SLEEP_PM_OPS(suspend_device, resume_device)
};
EXPORT_SYMBOL_GPL(tinyoled_pm_ops);

static int __init tinyoled_init(void)
{
	tinyoled_sysfs_prepare();
	return 0;
}
/* Built in, this has to run before the bus drivers probe. */
subsys_initcall(tinyoled_init);

static void __exit tinyoled_exit(void)
{
	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		tinyoled_fbdev_exit();
}
module_exit(tinyoled_exit);

MODULE_DESCRIPTION("DRM driver for small OLED panels");
MODULE_LICENSE("GPL");
