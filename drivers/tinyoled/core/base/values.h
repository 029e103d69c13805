/* SPDX-License-Identifier: GPL-2.0-only */
/* Plain values that pass between the shim and the stages of the core. */
#ifndef TINYOLED_CORE_VALUES_H
#define TINYOLED_CORE_VALUES_H

#define TINYOLED_MAX_ATTRIBUTES 32
#define TINYOLED_TEXT_SIZE 200
#define TINYOLED_NEVER 0xffffffffU

enum tinyoled_power { TINYOLED_OFF, TINYOLED_ASLEEP, TINYOLED_LIT };

struct tinyoled_stats {
	unsigned long long frames, bytes, messages;
	unsigned long long errors, recoveries, refreshes, start_line_moves;
	unsigned int message_limit;
	bool failing;
};

/* In the driver's RAM, as the attribute "scroll" counts. */
struct tinyoled_standin_scroll {
	/* 1 toward higher columns, -1 toward lower ones, or 0 for no scroll */
	signed char sideways;
	unsigned char first_page, last_page;
	unsigned char rows, area_top, area_rows;
	/* Changes when the scroll has to start again from the picture, which may be the same. */
	unsigned char start;
	unsigned int step_us;
};

/*
 * What a program on the stand-in bus has asked of its chip, and the real chip
 * can do for the price of a command. The picture is already black, white or
 * inverted, so that it stays right when the mode ends.
 */
struct tinyoled_standin_mode {
	bool off, all_on, inverted;
	struct tinyoled_standin_scroll scroll;
};

struct tinyoled_standin_contrast {
	unsigned char level;
	/* It came with the program's set-up, so nobody may have chosen it. */
	bool of_set_up;
};

enum tinyoled_result {
	TINYOLED_OK,
	TINYOLED_BAD_NODE,
	TINYOLED_NO_MEMORY,
	TINYOLED_NO_POWER,
	TINYOLED_NO_ANSWER,
	TINYOLED_BUS_STUCK,
};

/*
 * The wait after so many time-outs in a row. Each holds the bus for a second or
 * two, and the adapter logs it, so there are five in ten minutes at most.
 */
static inline unsigned int tinyoled_ms_after_timeouts(unsigned int count)
{
	return count < 2 ? 1000 : count == 2 ? 10000 : count == 3 ? 100000 : 300000;
}

#endif
