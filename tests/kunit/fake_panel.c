// SPDX-License-Identifier: GPL-2.0-only

#include <linux/mm.h>
#include <linux/module.h>
#include <linux/sched/task_stack.h>

#include <drm/drm_rect.h>

#include "fake_panel.h"

#define NAME "tinyoled-fake"

static int record(struct tinyoled_transport *transport, unsigned int chip, bool is_data,
		  const u8 *bytes, unsigned int count)
{
	struct fake_panel *panel = container_of(transport, struct fake_panel, transport);
	struct recording *recording = &panel->commands;

	panel->wrote_in_atomic_context |= !in_task() || irqs_disabled();
	panel->wrote_from_unsafe_memory |= is_vmalloc_addr(bytes) || object_is_on_stack(bytes);
	if (READ_ONCE(panel->error))
		return panel->error;

	if (is_data && transport->link.bus != TINYOLED_I2C)
		recording = &panel->data;
	count = min_t(unsigned int, count, sizeof(recording->bytes) - recording->count);
	memcpy(recording->bytes + recording->count, bytes, count);
	recording->count += count;
	return 0;
}

static int probe(struct platform_device *device)
{
	struct fake_panel *panel = container_of(device->dev.driver, struct fake_panel,
						driver.driver);

	panel->probe_result = tinyoled_probe(&device->dev, panel->model, &panel->transport);
	if (!panel->probe_result)
		panel->oled = platform_get_drvdata(device);
	return panel->probe_result;
}

void fake_panel_unbind(struct fake_panel *panel)
{
	platform_device_unregister(panel->device);
	panel->device = NULL;
}

static int keep(struct kunit_resource *resource, void *panel)
{
	resource->data = panel;
	return 0;
}

static void destroy(struct kunit_resource *resource)
{
	struct fake_panel *panel = resource->data;

	fake_panel_unbind(panel);
	platform_driver_unregister(&panel->driver);
}

void fake_panel_forget(struct fake_panel *panel)
{
	panel->commands.count = 0;
	panel->data.count = 0;
}

void fake_panel_run(struct fake_panel *panel)
{
	struct tinyoled_worker *worker = &panel->oled->worker;

	queue_work(worker->queue, &worker->work);
	flush_work(&worker->work);
}

void fake_panel_show(struct fake_panel *panel)
{
	struct tinyoled *oled = panel->oled;
	struct tinyoled_source source = {
		.pixels = panel->pixels,
		.pitch = oled->info.width * sizeof(u32),
	};
	struct drm_rect all = { 0, 0, oled->info.width, oled->info.height };

	fake_panel_forget(panel);
	tinyoled_show(&oled->worker, NULL, &source, &all);
	fake_panel_run(panel);
}

struct fake_panel *fake_panel_create(struct kunit *test, const char *model, enum tinyoled_bus bus,
				     const struct property_entry *properties)
{
	struct fake_panel *panel = kunit_kzalloc(test, sizeof(*panel), GFP_KERNEL);
	struct platform_device_info info = {
		.name = NAME,
		.id = PLATFORM_DEVID_NONE,
		.properties = properties,
	};

	KUNIT_ASSERT_NOT_NULL(test, panel);
	panel->pixels = kunit_kzalloc(test, 160 * 160 * sizeof(u32), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, panel->pixels);
	panel->model = model;
	panel->transport.write = record;
	panel->transport.link.bus = bus;
	panel->transport.link.hz = 400000;
	panel->transport.link.chip_selects = 1;
	panel->driver.driver.name = NAME;
	panel->driver.probe = probe;

	KUNIT_ASSERT_EQ(test, platform_driver_register(&panel->driver), 0);
	KUNIT_ASSERT_NOT_NULL(test, kunit_alloc_resource(test, keep, destroy, GFP_KERNEL, panel));
	panel->device = platform_device_register_full(&info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, panel->device);

	if (panel->oled) {
		/* Take the glass from the console, and repaint, to leave no trace of it. */
		tinyoled_pm_ops.suspend(&panel->device->dev);
		fake_panel_show(panel);
		tinyoled_pm_ops.resume(&panel->device->dev);
		fake_panel_run(panel);
		fake_panel_forget(panel);
	}
	return panel;
}

MODULE_DESCRIPTION("KUnit tests for tinyoled");
MODULE_LICENSE("GPL");
