/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The calls in: all that the shim asks of the C++ core.
 *
 * The core takes no lock, and has a handle for each side. Calls on the mailbox
 * never sleep, and must exclude each other. Calls on the core may sleep and must
 * exclude each other too, but may run beside those on the mailbox.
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
struct tinyoled_mailbox;

/* Logs why it fails. On I2C it powers the logic, to see who answers. */
enum tinyoled_result tinyoled_core_create(const struct tinyoled_node *node,
					  const struct tinyoled_link *link,
					  const struct tinyoled_port *port,
					  struct tinyoled_core **core);
/* Uses only the port's release(): sync to TINYOLED_OFF first. */
void tinyoled_core_destroy(struct tinyoled_core *core);
/* It lives as long as the core. */
struct tinyoled_mailbox *tinyoled_core_mailbox(struct tinyoled_core *core);

void tinyoled_mailbox_info(const struct tinyoled_mailbox *box, struct tinyoled_info *info);
/* What was understood, for the log. @line holds TINYOLED_TEXT_SIZE bytes. */
void tinyoled_mailbox_summary(const struct tinyoled_mailbox *box, char *line);

/*
 * Where @source's pixels land, or would with @chip in the real one's place if that
 * is not null. False unless both are mono chips, with glass of this size.
 */
bool tinyoled_mailbox_outputs(const struct tinyoled_mailbox *box,
			      const struct tinyoled_source *source, const char *chip,
			      struct tinyoled_outputs *outputs);

/* Damage counts from the screen's corner, and is clipped. It ends sleep and the stand-in's mode. */
void tinyoled_mailbox_damage(struct tinyoled_mailbox *box, int x1, int y1, int x2, int y2);
/* The stand-in has drawn these lines, if any. */
void tinyoled_mailbox_standin_drew(struct tinyoled_mailbox *box, int y1, int y2,
				   const struct tinyoled_standin_mode *mode);
/* Unless the stand-in @is_seen, the contrast waits for its next picture. */
void tinyoled_mailbox_standin_contrast(struct tinyoled_mailbox *box,
				       const struct tinyoled_standin_contrast *contrast,
				       bool is_seen);
void tinyoled_mailbox_set_power(struct tinyoled_mailbox *box, enum tinyoled_power power);
/* The owner has written the brightness, or has switched the panel on or off. */
void tinyoled_mailbox_set_backlight(struct tinyoled_mailbox *box, unsigned int brightness, bool on);
/* Somebody may have reset the chip. Unless it says that it is on, everything is sent again. */
void tinyoled_mailbox_doubt(struct tinyoled_mailbox *box);
/* Hands what the mailbox holds to the core. */
void tinyoled_core_latch(struct tinyoled_core *core, struct tinyoled_mailbox *box);

/* Attributes are numbered from 0; the name is null past the last. */
const char *tinyoled_attribute_name(unsigned int index);
unsigned int tinyoled_attribute_mode(unsigned int index);
bool tinyoled_mailbox_has_attribute(const struct tinyoled_mailbox *box, unsigned int index);
/* @value and @why hold TINYOLED_TEXT_SIZE bytes. */
void tinyoled_mailbox_show(const struct tinyoled_mailbox *box, unsigned int index, char *value);
bool tinyoled_mailbox_store(struct tinyoled_mailbox *box, unsigned int index, const char *text,
			    unsigned int length, char *why);

/* Converts the latched damage. The source is not kept. */
void tinyoled_core_draw(struct tinyoled_core *core, const struct tinyoled_source *source);

/* Brings the panel up to date. Returns the milliseconds to its next turn. */
unsigned int tinyoled_core_sync(struct tinyoled_core *core, unsigned int refresh_seconds);
void tinyoled_core_stats(const struct tinyoled_core *core, struct tinyoled_stats *stats);
/* The shadow RAM as a PGM or PPM file. Returns its size; @file may be null. */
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
