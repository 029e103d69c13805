/* SPDX-License-Identifier: GPL-2.0-only */
/* What a panel is wired to: its bus, lines and supplies, and the node that names them. */
#ifndef TINYOLED_BOARD_H
#define TINYOLED_BOARD_H

#include <linux/completion.h>

#include "transport.h"

struct gpio_desc;
struct pwm_device;
struct regulator;
struct tinyoled_line;

struct tinyoled_board {
	struct device *dev;
	struct tinyoled_transport *transport;
	struct tinyoled_line *dc;
	struct tinyoled_line *reset;
	bool claims_reset;
	struct regulator *vdd;
	struct regulator *vcc;
	struct regulator *vbat;
	struct gpio_desc *power_switch;
	struct pwm_device *pwm;
	/* The chip's FR output, which pulses once a frame. */
	struct gpio_desc *frame_signal;
	struct completion frame_began;
	/* It timed out, and is not waited for again until it pulses. */
	bool frame_signal_silent;
};

/* node.c */
void tinyoled_node_init(struct tinyoled_node *node, struct device *dev, const char *name);

/* port.c: takes the supplies and lines, and completes the transport's link. */
int tinyoled_port_init(struct tinyoled_board *board, struct tinyoled_port *port);
/* From the interrupt of the frame signal. */
void tinyoled_frame_began(struct tinyoled_board *board);

/* lines.c */
int tinyoled_lines_init(struct tinyoled_board *board);
int tinyoled_write_with_dc(void *context, unsigned int chip, bool is_data,
			   const unsigned char *bytes, unsigned int count);
void tinyoled_reset_drive(void *context, enum tinyoled_reset action, bool active_low);

#endif
