// SPDX-License-Identifier: GPL-2.0-only
/* Passes the decoder's pictures and contrast to the panel, when the decoder says so. */

#include <linux/ktime.h>

#include "standin.h"

bool standin_is_covered(struct standin *standin)
{
	return standin->drawings != tinyoled_standin_drawings(standin->oled);
}

static bool find_outputs(struct standin *standin, const char *chip)
{
	return tinyoled_standin_outputs(standin->oled, chip, &standin->outputs);
}

static void pass_contrast(struct standin *standin)
{
	struct tinyoled_standin_contrast contrast;

	if (tinyoled_decoder_take_contrast(standin->decoder, &contrast))
		tinyoled_standin_set_contrast(standin->oled, &contrast);
}

static void show(void *context)
{
	struct standin *standin = context;
	const struct tinyoled_standin_picture *last;

	/* Asked each time, since a correction can be made at any time. */
	find_outputs(standin, tinyoled_decoder_chip(standin->decoder));
	tinyoled_decoder_render(standin->decoder, &standin->outputs, &standin->picture);
	pass_contrast(standin);
	last = standin_is_covered(standin) ? NULL : &standin->last;
	standin->drawings = tinyoled_standin_show(standin->oled, &standin->picture, last);
	standin->last = standin->picture;
}

void standin_power_on(struct standin *standin)
{
	const char *chip = standin->named, *rival = NULL;

	if (!*chip || !find_outputs(standin, chip)) {
		standin->named[0] = '\0';
		chip = standin->real_chip;
		rival = tinyoled_decoder_rival(chip);
		if (rival && !find_outputs(standin, rival))
			rival = NULL;
	}
	tinyoled_decoder_init(standin->decoder, chip, rival, show, standin);
}

void standin_follow_panel(struct standin *standin)
{
	const struct tinyoled_outputs *outputs = &standin->outputs;
	unsigned int segments, lines;
	bool same;

	find_outputs(standin, NULL);
	segments = outputs->transpose ? outputs->height : outputs->width;
	lines = outputs->transpose ? outputs->width : outputs->height;
	same = standin->real_chip == outputs->chip && standin->segments == segments &&
	       standin->lines == lines;
	standin->real_chip = outputs->chip;
	standin->segments = segments;
	standin->lines = lines;
	if (!same)
		standin_power_on(standin);
}

/* Most messages put the time off a little. The timer is left alone then, and may come early. */
void standin_schedule(struct standin *standin)
{
	u64 due = tinyoled_decoder_due(standin->decoder), now;

	if (due == TINYOLED_DECODER_IDLE ||
	    (due >= standin->poll_at && due - standin->poll_at < NSEC_PER_MSEC))
		return;
	standin->poll_at = due;
	now = ktime_get_ns();
	mod_delayed_work(system_freezable_wq, &standin->poll,
			 due > now ? nsecs_to_jiffies(due - now) + 1 : 0);
}

void standin_poll(struct work_struct *work)
{
	struct standin *standin = container_of(work, struct standin, poll.work);

	mutex_lock(&standin_lock);
	standin->poll_at = TINYOLED_DECODER_IDLE;
	if (standin->oled) {
		tinyoled_decoder_poll(standin->decoder, ktime_get_ns(), standin_is_covered(standin));
		pass_contrast(standin);
		standin_schedule(standin);
	}
	mutex_unlock(&standin_lock);
}
