/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The whole interface between the C++ core and the kernel.
 *
 * The core takes no lock. Calls marked "request" touch only the mailbox, never
 * sleep, and must exclude each other. Calls marked "worker" may sleep and must
 * exclude each other too, but may run beside requests.
 */
#ifndef TINYOLED_CORE_API_H
#define TINYOLED_CORE_API_H

#ifdef __cplusplus
extern "C" {
#endif

/* The properties of a device. A read returns false if the value is malformed. */
struct tinyoled_node {
	void *context;
	/* A compatible without its vendor, such as "ssd1306fb-i2c". */
	const char *model;
	bool (*has)(void *context, const char *name);
	bool (*read_number)(void *context, const char *name, unsigned int *value);
	bool (*read_bytes)(void *context, const char *name, unsigned char *bytes,
			   unsigned int count);
};

enum tinyoled_bus {
	TINYOLED_I2C,
	TINYOLED_SPI_4WIRE,
	/* 3-wire SPI, one 9-bit word in each native 16 bits */
	TINYOLED_SPI_WORDS,
	/* 3-wire SPI, eight 9-bit words in nine bytes */
	TINYOLED_SPI_PACKED,
	TINYOLED_PARALLEL,
};

/* How the panel is wired to the board. */
struct tinyoled_link {
	enum tinyoled_bus bus;
	unsigned int hz;
	/* The longest write that the bus declares, in bytes; 0 for no limit. */
	unsigned int max_bytes;
	unsigned int chip_selects;
	bool can_read;
	bool switches_logic;
	bool switches_panel;
	bool has_frame_signal;
};

enum tinyoled_supply { TINYOLED_LOGIC, TINYOLED_PANEL };
enum tinyoled_level { TINYOLED_ERROR, TINYOLED_WARNING, TINYOLED_INFO };

enum tinyoled_reset {
	/* Reset the chip and claim the line, unless another panel has claimed it. */
	TINYOLED_RESET_PULSE,
	/* Give up the claim. */
	TINYOLED_RESET_LEAVE,
	/* Give up the claim, and assert the line if nobody has one. */
	TINYOLED_RESET_HOLD,
};

/* From write(): the bus turned the message down, perhaps for its length. */
#define TINYOLED_REFUSED 1

/* The core's only way to the world. An int result is 0 or a negative errno. */
struct tinyoled_port {
	void *context;
	/* Zeroed and fit for DMA. Only tinyoled_core_create() allocates. */
	void *(*allocate)(void *context, unsigned int size);
	void (*release)(void *context, void *memory);
	/* One message. @is_data is the D/C line, where the bus has one. */
	int (*write)(void *context, unsigned int chip, bool is_data,
		     const unsigned char *bytes, unsigned int count);
	int (*read)(void *context, unsigned char *bytes, unsigned int count);
	/* With @active_low, the line's polarity flag is not to be believed. */
	void (*reset)(void *context, enum tinyoled_reset action, bool active_low);
	int (*supply)(void *context, enum tinyoled_supply supply, bool on);
	/* Waits for FR to rise, and to fall again if asked. False if it did not. */
	bool (*await_frame)(void *context, bool until_fall, unsigned int timeout_us);
	void (*sleep)(void *context, unsigned int us);
	unsigned long long (*now_ms)(void *context);
	void (*log)(void *context, enum tinyoled_level level, const char *line);
};

enum tinyoled_format {
	TINYOLED_XRGB8888,
	TINYOLED_RGB565,
	TINYOLED_GREY8,
	/* One bit a pixel, the leftmost in bit 7 or in bit 0 */
	TINYOLED_MONO_MSB,
	TINYOLED_MONO_LSB,
};

/* A picture in memory. With no @pixels it is black. */
struct tinyoled_source {
	const void *pixels;
	enum tinyoled_format format;
	unsigned int pitch;
	/* The first pixel shown */
	unsigned int x, y;
	/* As the KMS property: reflect, then turn counter-clockwise. */
	unsigned int quarter_turns;
	bool reflect_x, reflect_y;
};

enum tinyoled_power { TINYOLED_OFF, TINYOLED_ASLEEP, TINYOLED_LIT };

/* What the node resolved to. Sizes are after the node's rotation. */
struct tinyoled_info {
	const char *chip;
	unsigned int width, height;
	unsigned int width_mm, height_mm;
	unsigned int bits;
	unsigned int frame_ns;
	unsigned int fb_depth;
	unsigned int brightness;
};

struct tinyoled_stats {
	unsigned long long frames, bytes, messages;
	unsigned long long errors, recoveries, refreshes, start_line_moves;
	unsigned int message_limit;
	bool failing;
};

enum tinyoled_result {
	TINYOLED_OK,
	TINYOLED_BAD_NODE,
	TINYOLED_NO_MEMORY,
	TINYOLED_NO_POWER,
	TINYOLED_NO_ANSWER,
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

/* Requests. Damage counts from the source's first pixel shown, and is clipped. */
void tinyoled_core_damage(struct tinyoled_core *core, int x1, int y1, int x2, int y2);
void tinyoled_core_set_power(struct tinyoled_core *core, enum tinyoled_power power);
void tinyoled_core_set_backlight(struct tinyoled_core *core, unsigned int brightness, bool on);
/* Request and worker at once: hands the mailbox to the worker. */
void tinyoled_core_latch(struct tinyoled_core *core);

/* Attributes are numbered from 0; the name is null past the last. */
#define TINYOLED_MAX_ATTRIBUTES 16
#define TINYOLED_TEXT_SIZE 160
const char *tinyoled_attribute_name(unsigned int index);
/* File permissions; 0 if this panel lacks the attribute. */
unsigned int tinyoled_core_attribute_mode(const struct tinyoled_core *core, unsigned int index);
/* Requests. @value and @why hold TINYOLED_TEXT_SIZE bytes. */
void tinyoled_core_show(const struct tinyoled_core *core, unsigned int index, char *value);
bool tinyoled_core_store(struct tinyoled_core *core, unsigned int index, const char *text,
			 unsigned int length, char *why);

/* Worker: converts the latched damage. The source is not kept. */
void tinyoled_core_draw(struct tinyoled_core *core, const struct tinyoled_source *source);

#define TINYOLED_NEVER 0xffffffffU
/* Worker: brings the panel up to date. Returns the milliseconds to its next turn. */
unsigned int tinyoled_core_sync(struct tinyoled_core *core, unsigned int refresh_seconds);
void tinyoled_core_stats(const struct tinyoled_core *core, struct tinyoled_stats *stats);
/* Worker: the shadow RAM as a PGM or PPM file. Returns its size; @file may be null. */
unsigned int tinyoled_core_shadow_image(const struct tinyoled_core *core, unsigned char *file);

/*
 * Keeps console text legible on glass of @bits a pixel. Returns whether it
 * replaced the two XRGB8888 colours.
 */
bool tinyoled_legible_colours(unsigned int bits, unsigned int *ink, unsigned int *paper);

#ifdef __cplusplus
}
#endif

#endif
