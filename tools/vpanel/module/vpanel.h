/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A virtual board: the parts that the module's files share, and how a test describes and works one.
 *
 * Properties of a "glass" node. A panel's node with no glass at its address is not fitted.
 *   glass                  a name from model/glass.cpp, or a chip with the next two entries
 *   width, height, first-column, first-line
 *                          its size, and the first RAM column and lowest COM line under it
 *   columns-mirrored, lines-reversed, pads-sequential, pads-swapped
 *                          it is upright with A1h; with C8h; with DAh bit 4 clear; bit 5 set
 *   i2c-address            on I2C
 *   chip-select, dc-line   on SPI, 3-wire without dc-line; a second chip takes the next select
 *   db-line, dc-line, wr-line or enable-line, cs-line
 *                          on 8080 or 6800; db-line is the first of eight
 *   reset-line, vdd-line, vcc-line, fr-line
 *                          optional, and all but FR may be shared; an unwired supply is on
 *   external-vcc           the module does not use the chip's charge pump
 *   reset-hold-ms, reset-recovery-ms
 *                          the die hangs from power-on until a pulse this long, and is deaf
 *                          for this long after each
 *   never-acknowledges     its SDA output is not wired
 *   scrambled, unplugged, seed, status-bits
 *                          the state at the start, the noise's seed, and the I2C status byte
 *
 * Properties of the board:
 *   i2c-smbus-block, i2c-smbus-byte
 *                          SMBus only, with I2C-block or only byte-data transfers
 *   i2c-max-write          a declared write limit
 *   i2c-hidden-write-limit, i2c-hidden-write-errno
 *                          an undeclared one, and its error (EOPNOTSUPP)
 *   i2c-message-cost-ns    the fixed cost of a message, as over USB (0)
 *   i2c-cannot-read        reads fail with EOPNOTSUPP
 *   clock-frequency        the true I2C clock, whatever the "i2c" node states (400 kHz)
 *   i2c-stuck              each message takes a second and fails with ETIMEDOUT
 *   i2c-imitates           bcm2835 offers to ignore a missing acknowledge and does not; omap
 *                          offers it, drops the message and reports success; meson does it
 *                          without offering; cp2112 keeps eight bits of a length and refuses
 *                          what is then over 61
 *   spi-imitates           ch341 sends 31 bytes of each transfer and reports success
 *   spi-9-bit-words, spi-max-transfer, spi-transfer-cost-ns
 *                          word sizes, the size limit, and the cost of a transfer (10 us)
 *   gpio-can-sleep         the lines behave as on an expander
 *   #pwm-cells = <3>       adds the PWM
 *
 * As text, ":" parts properties and "/" parts nodes. A "device=" node makes an I2C client.
 *
 * Files in /sys/kernel/debug/tinyoled-vpanel:
 *   overlay, board         take a .dtbo (with CONFIG_OF_OVERLAY), or a board as text
 *   remove                 removes what those two added
 * in its folder vpanel:
 *   sensor_wait_ns         addresses a sensor at 48h, and gives its wait for the bus
 *   driven_lines, high_lines
 *                          a bit for each line that is an output, and for each that is high;
 *                          one that is let go is pulled up
 *   i2c_stuck, i2c_timeouts, supplies_stuck
 *                          whether the bus is stuck, its time-outs so far, and whether the
 *                          regulators fail to switch
 * and in vpanel/glassN:
 *   picture                PGM or PPM; grey level n is 17n, and contrast is left to luminance
 *   registers              "name number" lines, with lit, luminance and frame_period_ns
 *   counters               those of model/monitor.hpp; last_change_ns (CLOCK_MONOTONIC);
 *                          failures; model_ns and wire_ns, in the model and on the wire
 *   violations             one broken rule a line
 *   log                    transfers, reset and supplies, between log-on and log-off
 *   control                reset-counters, clear-violations, log-on, log-off, or a fault:
 *     fail N               N more bytes arrive, and the next fails; -1 cancels
 *     unplug, plug         power is lost; I2C gets no acknowledge, SPI notices nothing
 *     brown-out            a silent reset, with noise in RAM
 *     hang                 the bus is ignored until a reset or a loss of power
 *     scramble             random RAM and registers, perhaps half way through a command
 *     fr-off, fr-on        silences the FR line
 *
 * At poweroff and reboot the module prints "glassN is dark at shutdown", or "lit".
 */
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
