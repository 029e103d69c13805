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

/* What a program on the stand-in bus has asked of its chip, beside the pixels. */
struct tinyoled_standin_mode {
	bool off;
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
