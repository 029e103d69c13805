/* SPDX-License-Identifier: GPL-2.0-only */
/* A device on a bus that records what it is sent. */
#ifndef TINYOLED_FAKE_PANEL_H
#define TINYOLED_FAKE_PANEL_H

#include <kunit/test.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "device.h"
#include "drm/kms.h"

struct recording {
	u8 bytes[16384];
	unsigned int count;
};

struct fake_panel {
	struct tinyoled_transport transport;
	struct platform_driver driver;
	struct platform_device *device;
	const char *model;
	int probe_result;
	/* Null unless the probe succeeded. */
	struct tinyoled *oled;

	/* With the core's I2C framing, everything counts as commands. */
	struct recording commands;
	struct recording data;
	/* Writes fail with this while it is set. */
	int error;
	bool wrote_in_atomic_context;
	bool wrote_from_unsafe_memory;

	/* A picture that fake_panel_show() puts on the glass. */
	u32 *pixels;
};

/* Lives until the test ends. If the probe succeeds, the panel is lit and nothing is recorded. */
struct fake_panel *fake_panel_create(struct kunit *test, const char *model, enum tinyoled_bus bus,
				     const struct property_entry *properties);
void fake_panel_unbind(struct fake_panel *panel);
void fake_panel_forget(struct fake_panel *panel);
/* Forgets what was recorded, and waits for the update. */
void fake_panel_show(struct fake_panel *panel);
/* Waits for the worker's turn, even if the panel is failing. */
void fake_panel_run(struct fake_panel *panel);

#define EXPECT_RECORDED(test, actual, ...) do { \
	static const u8 expected[] = { __VA_ARGS__ }; \
	const struct recording *seen = (actual); \
	struct kunit *running = (test); \
	KUNIT_EXPECT_EQ(running, seen->count, sizeof(expected)); \
	KUNIT_EXPECT_EQ(running, memcmp(seen->bytes, expected, sizeof(expected)), 0); \
} while (0)

#endif
