// SPDX-License-Identifier: GPL-2.0-only
/* Passes the decoder's pictures and contrast to the panel, when the decoder says so. */

#include <linux/backlight.h>
#include <linux/ktime.h>

#include "standin.h"

void standin_power_on(struct standin *standin)
{
	tinyoled_decoder_init(standin->decoder, standin->outputs.chip, standin_show, standin);
}

static bool is_covered(struct standin *standin)
{
	return standin->drawings != tinyoled_standin_drawings(standin->oled);
}

void standin_show(void *context)
{
	struct standin *standin = context;

	/* Asked each time, since a correction can be made at any time. */
	tinyoled_standin_outputs(standin->oled, &standin->outputs);
	tinyoled_decoder_render(standin->decoder, &standin->outputs, &standin->picture);
	tinyoled_standin_show(standin->oled, &standin->picture,
			      is_covered(standin) ? NULL : &standin->last);
	standin->last = standin->picture;
	standin->drawings = tinyoled_standin_drawings(standin->oled);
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

static void set_brightness(const char *name, int brightness)
{
	struct backlight_device *backlight;

	if (!IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return;
	backlight = backlight_device_get_by_name(name);
	if (!backlight)
		return;
	if (READ_ONCE(backlight->props.brightness) != brightness)
		backlight_device_set_brightness(backlight, brightness);
	put_device(&backlight->dev);
}

void standin_poll(struct work_struct *work)
{
	struct standin *standin = container_of(work, struct standin, poll.work);
	int contrast = -1;

	mutex_lock(&standin_lock);
	standin->poll_at = TINYOLED_DECODER_IDLE;
	if (standin->oled) {
		tinyoled_decoder_poll(standin->decoder, ktime_get_ns(), is_covered(standin));
		contrast = tinyoled_decoder_take_contrast(standin->decoder);
		standin_schedule(standin);
	}
	mutex_unlock(&standin_lock);

	/* This waits for the bus. */
	if (contrast >= 0)
		set_brightness(standin->name, contrast);
}
