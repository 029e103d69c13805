// SPDX-License-Identifier: GPL-2.0-only
/* The shim: properties, the mode, the worker, error codes and the life cycle. */

#include <linux/delay.h>

#include "fake_panel.h"

static struct fake_panel *probe_panel(struct kunit *test, const struct property_entry *properties)
{
	return fake_panel_create(test, "solomon,ssd1306", TINYOLED_SPI_4WIRE, properties);
}

static struct fake_panel *lit_panel(struct kunit *test)
{
	struct fake_panel *panel = probe_panel(test, NULL);

	KUNIT_ASSERT_EQ(test, panel->probe_result, 0);
	return panel;
}

static void mode_follows_the_properties(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("solomon,height", 32),
		PROPERTY_ENTRY_U32("rotation", 90),
		{}
	};
	struct fake_panel *panel = probe_panel(test, properties);
	const struct drm_display_mode *mode;

	KUNIT_ASSERT_EQ(test, panel->probe_result, 0);
	mode = &to_tinyoled_kms(&panel->oled->drm)->mode;
	KUNIT_EXPECT_EQ(test, mode->hdisplay, 32);
	KUNIT_EXPECT_EQ(test, mode->vdisplay, 128);
	KUNIT_EXPECT_EQ(test, mode->width_mm, 6);
	KUNIT_EXPECT_EQ(test, mode->height_mm, 22);
	/* 370 kHz / (54 clocks x 32 lines) */
	KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(mode), 214);
}

static void a_bad_node_fails_before_any_write(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("solomon,width", 129),
		{}
	};
	struct fake_panel *panel = probe_panel(test, properties);

	KUNIT_EXPECT_EQ(test, panel->probe_result, -EINVAL);
	KUNIT_EXPECT_EQ(test, panel->commands.count, 0);
}

static void the_timer_retries_a_failed_write(struct kunit *test)
{
	struct fake_panel *panel = lit_panel(test);
	unsigned int waits = 0;

	panel->error = -EIO;
	panel->pixels[0] = 0xffffff;
	fake_panel_show(panel);
	KUNIT_EXPECT_TRUE(test, READ_ONCE(panel->oled->worker.failing));

	WRITE_ONCE(panel->error, 0);
	while (READ_ONCE(panel->oled->worker.failing) && waits++ < 500)
		msleep(20);
	KUNIT_EXPECT_EQ(test, panel->data.count, 1024);
	KUNIT_EXPECT_EQ(test, panel->data.bytes[0], 0x01);
	KUNIT_EXPECT_FALSE(test, panel->wrote_in_atomic_context);
	KUNIT_EXPECT_FALSE(test, panel->wrote_from_unsafe_memory);
}

static void suspend_darkens_and_resume_repaints(struct kunit *test)
{
	struct fake_panel *panel = lit_panel(test);

	tinyoled_pm_ops.suspend(&panel->device->dev);
	EXPECT_RECORDED(test, &panel->commands, 0xae, 0x8d, 0x10);

	panel->pixels[1] = 0xffffff;
	fake_panel_show(panel);
	KUNIT_EXPECT_EQ(test, panel->commands.count + panel->data.count, 0);

	tinyoled_pm_ops.resume(&panel->device->dev);
	fake_panel_run(panel);
	KUNIT_ASSERT_EQ(test, panel->data.count, 1024);
	KUNIT_EXPECT_EQ(test, panel->data.bytes[1], 0x01);
	KUNIT_EXPECT_EQ(test, panel->commands.bytes[panel->commands.count - 1], 0xaf);
}

static void nothing_follows_shutdown(struct kunit *test)
{
	struct fake_panel *panel = lit_panel(test);

	tinyoled_shutdown(&panel->device->dev);
	EXPECT_RECORDED(test, &panel->commands, 0xae, 0x8d, 0x10);
	panel->pixels[0] = 0xffffff;
	fake_panel_show(panel);
	fake_panel_unbind(panel);
	KUNIT_EXPECT_EQ(test, panel->commands.count + panel->data.count, 0);
}

static void unbind_darkens(struct kunit *test)
{
	struct fake_panel *panel = lit_panel(test);

	fake_panel_unbind(panel);
	EXPECT_RECORDED(test, &panel->commands, 0xae, 0x8d, 0x10);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(mode_follows_the_properties),
	KUNIT_CASE(a_bad_node_fails_before_any_write),
	KUNIT_CASE(the_timer_retries_a_failed_write),
	KUNIT_CASE(suspend_darkens_and_resume_repaints),
	KUNIT_CASE(nothing_follows_shutdown),
	KUNIT_CASE(unbind_darkens),
	{}
};

static struct kunit_suite suite = {
	.name = "tinyoled-shim",
	.test_cases = cases,
};
kunit_test_suite(suite);
