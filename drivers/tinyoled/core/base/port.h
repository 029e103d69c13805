/* SPDX-License-Identifier: GPL-2.0-only */
/* The calls out: all that the core asks of the shim. */
#ifndef TINYOLED_CORE_PORT_H
#define TINYOLED_CORE_PORT_H

/* The properties of a device. */
struct tinyoled_node {
	void *context;
	/* A compatible without its vendor, such as "ssd1306fb-i2c". */
	const char *model;
	/* Null past the last, and where the firmware cannot list them. */
	const char *(*name_at)(void *context, unsigned int index);
	bool (*has)(void *context, const char *name);
	/* These two read as many as there is @room for, and return how many there are. */
	unsigned int (*read_cells)(void *context, const char *name, unsigned int *cells,
				   unsigned int room);
	unsigned int (*read_bytes)(void *context, const char *name, unsigned char *bytes,
				   unsigned int room);
	/* Null past the last string, and if the value is not text. */
	const char *(*read_text)(void *context, const char *name, unsigned int index);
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
	/* 0 if the board does not say. */
	unsigned int hz;
	/* The longest write that the bus declares, in bytes; 0 for no limit. */
	unsigned int max_bytes;
	unsigned int chip_selects;
	unsigned int i2c_address;
	/* The panel was absent before, and the log has said all that there is to say. */
	bool asking_again;
	bool can_read;
	bool has_reset;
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
/* From write() or read(): ETIMEDOUT, whose number is not the same on every processor. */
#define TINYOLED_TIMED_OUT (-110)

/* The core's only way to the world. An int result is 0 or a negative errno. */
struct tinyoled_port {
	void *context;
	/* Zeroed and fit for DMA. An update allocates nothing, unless the chip has been changed. */
	void *(*allocate)(void *context, unsigned int size);
	void (*release)(void *context, void *memory);
	/* One message. @is_data is the D/C line, where the bus has one. */
	int (*write)(void *context, unsigned int chip, bool is_data,
		     const unsigned char *bytes, unsigned int count);
	int (*read)(void *context, unsigned char *bytes, unsigned int count);
	/* Makes I2C writes go on without an acknowledge, if the adapter can. */
	void (*ignore_nak)(void *context);
	/* With @active_low, the line's polarity flag is not to be believed. */
	void (*reset)(void *context, enum tinyoled_reset action, bool active_low);
	int (*supply)(void *context, enum tinyoled_supply supply, bool on);
	/* Waits for FR to rise, and to fall again if asked. False if it did not. */
	bool (*await_frame)(void *context, bool until_fall, unsigned int timeout_us);
	void (*sleep)(void *context, unsigned int us);
	unsigned long long (*now_ms)(void *context);
	/* For short intervals: it wraps. */
	unsigned int (*now_ns)(void *context);
	void (*log)(void *context, enum tinyoled_level level, const char *line);
};

#endif
