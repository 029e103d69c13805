/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The calls in: all that the shim asks of the C++ core.
 *
 * The core takes no lock. Calls marked "request" touch only the mailbox, never
 * sleep, and must exclude each other. Calls marked "worker" may sleep and must
 * exclude each other too, but may run beside requests.
 */
#ifndef TINYOLED_CORE_API_H
#define TINYOLED_CORE_API_H

#include "base/port.h"
#include "base/values.h"
#include "picture/outputs.h"
#include "picture/source.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What the node resolved to. Sizes are after the node's rotation. */
struct tinyoled_info {
	const char *chip;
	unsigned int width, height;
	unsigned int width_mm, height_mm;
	unsigned int bits;
	unsigned int frame_ns;
	unsigned int fb_depth;
	unsigned int brightness;
	bool no_console;
	bool lit_at_halt;
};

struct tinyoled_core;

/* Logs why it fails. On I2C it powers the logic, to see who answers. */
enum tinyoled_result tinyoled_core_create(const struct tinyoled_node *node,
					  const struct tinyoled_link *link,
					  const struct tinyoled_port *port,
					  struct tinyoled_core **core);
/* Uses only the port's release(): sync to TINYOLED_OFF first. */
void tinyoled_core_destroy(struct tinyoled_core *core);
void tinyoled_core_info(const struct tinyoled_core *core, struct tinyoled_info *info);

/* Request: what was understood, for the log. @line holds TINYOLED_TEXT_SIZE bytes. */
void tinyoled_core_summary(const struct tinyoled_core *core, char *line);

/* Request: where @source's pixels land. False unless the chip is a mono one. */
bool tinyoled_core_outputs(const struct tinyoled_core *core, const struct tinyoled_source *source,
			   struct tinyoled_outputs *outputs);

/* Requests. Damage counts from the screen's corner, and is clipped. */
void tinyoled_core_damage(struct tinyoled_core *core, int x1, int y1, int x2, int y2);
void tinyoled_core_set_power(struct tinyoled_core *core, enum tinyoled_power power);
void tinyoled_core_set_backlight(struct tinyoled_core *core, unsigned int brightness, bool on);
/* As a write to the attribute "refresh". */
void tinyoled_core_refresh(struct tinyoled_core *core);
/* Request and worker at once: hands the mailbox to the worker. */
void tinyoled_core_latch(struct tinyoled_core *core);

/* Attributes are numbered from 0; the name is null past the last. */
const char *tinyoled_attribute_name(unsigned int index);
/* File permissions; 0 if this panel lacks the attribute. */
unsigned int tinyoled_core_attribute_mode(const struct tinyoled_core *core, unsigned int index);
/* Requests. @value and @why hold TINYOLED_TEXT_SIZE bytes. */
void tinyoled_core_show(const struct tinyoled_core *core, unsigned int index, char *value);
bool tinyoled_core_store(struct tinyoled_core *core, unsigned int index, const char *text,
			 unsigned int length, char *why);

/* Worker: converts the latched damage. The source is not kept. */
void tinyoled_core_draw(struct tinyoled_core *core, const struct tinyoled_source *source);

/* Worker: brings the panel up to date. Returns the milliseconds to its next turn. */
unsigned int tinyoled_core_sync(struct tinyoled_core *core, unsigned int refresh_seconds);
void tinyoled_core_stats(const struct tinyoled_core *core, struct tinyoled_stats *stats);
/* Worker: the shadow RAM as a PGM or PPM file. Returns its size; @file may be null. */
unsigned int tinyoled_core_shadow_image(const struct tinyoled_core *core, unsigned char *file);

/* A number or a word for off, as sysfs takes them. @typed gets the text, fit for the log. */
bool tinyoled_parse_number(const char *text, unsigned int *value, char *typed);

/*
 * Keeps console text legible on glass of @bits a pixel. Returns whether it
 * replaced the two XRGB8888 colours.
 */
bool tinyoled_legible_colours(unsigned int bits, unsigned int *ink, unsigned int *paper);

#ifdef __cplusplus
}
#endif

#endif
