/* SPDX-License-Identifier: GPL-2.0 */
/* A virtual board: buses, GPIO lines and supplies, with model panels wired to them. */
#ifndef VPANEL_H
#define VPANEL_H

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/property.h>
#include <linux/spinlock.h>

#include "bridge.h"

#define VP_LINES	32
#define VP_MOST_GLASS	8
#define VP_UNWIRED	U32_MAX
#define VP_LOG_SIZE	(1 << 20)
/* The platform device of a board that has no device-tree node. */
#define VP_DEVICE_NAME	"vpanel"

struct vp_board;

struct vp_glass {
	struct vp_board *board;
	char name[32];
	struct vp_shape shape;
	enum vp_bus bus;
	u32 address;			/* I2C address, or the first SPI chip select */
	u32 lines[VP_PIN_COUNT];
	u32 fr_line;
	bool never_acknowledges;	/* its SDA output is not wired */
	int fr_irq;			/* 0 without an FR line */

	/* board->lock guards the rest. */
	struct vp_model *model;
	/* A transfer is asleep on the wire, and the model's clock waits at its start. */
	bool on_wire;
	bool fr_silent;
	s64 bytes_to_failure;		/* negative: none is due */
	u64 failures;
	u64 model_ns;
	u64 wire_ns;
	bool logging;
	char *log;
	size_t log_size;
};

struct vp_board {
	struct device *dev;
	struct dentry *debugfs;
	u32 i2c_hz;
	bool supplies_stuck;
	bool i2c_stuck;
	u32 i2c_timeouts;
	DECLARE_BITMAP(outputs, VP_LINES);
	unsigned int glass_count;
	struct vp_glass glass[VP_MOST_GLASS];

	/* Guards the line levels and every glass. The FR timers take it too. */
	spinlock_t lock;
	DECLARE_BITMAP(levels, VP_LINES);
};

/* Where one transfer stands between vp_wire_wait() and vp_wire_done(). */
struct vp_wire {
	unsigned long irq_flags;
	u64 woke_ns;
};

static inline u32 vp_number(const struct fwnode_handle *node, const char *name, u32 fallback)
{
	fwnode_property_read_u32(node, name, &fallback);
	return fallback;
}

#define vp_for_each_glass(board, each) \
	for (unsigned int at = 0; at < (board)->glass_count && ((each) = &(board)->glass[at]); at++)

/* glass.c */
int vp_glass_add(struct vp_board *board, struct fwnode_handle *node);
struct vp_glass *vp_glass_at(struct vp_board *board, bool on_spi, u32 address);
/* Takes the board's lock and brings the model up to the present. */
unsigned long vp_glass_lock(struct vp_glass *glass);
void vp_glass_unlock(struct vp_glass *glass, unsigned long irq_flags);
void vp_glass_log(struct vp_glass *glass, const char *what, const void *words, int word_bytes,
		  unsigned int count);
unsigned int vp_glass_words_that_arrive(struct vp_glass *glass, unsigned int count);
void vp_sleep_until(u64 deadline_ns);
void vp_wire_wait(struct vp_glass *glass, struct vp_wire *wire, u64 lead_ns, u64 duration_ns);
void vp_wire_done(struct vp_glass *glass, struct vp_wire *wire, bool failed);

void vp_set_line(struct vp_board *board, unsigned int line, bool high);
bool vp_fr_level(struct vp_glass *glass);

/* Each of these registers its part with managed resources. */
int vp_fr_add(struct vp_glass *glass);
int vp_gpio_add(struct vp_board *board);
int vp_supplies_add(struct vp_board *board);
int vp_i2c_add(struct vp_board *board);
int vp_spi_add(struct vp_board *board);
void vp_glass_add_files(struct vp_glass *glass, struct dentry *directory);

int vp_loader_init(struct dentry *directory);
void vp_loader_exit(void);

#endif
