// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/dma-direction.h>
#include <linux/export.h>
#include <linux/math64.h>

#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_rect.h>

#include "compat.h"
#include "worker.h"

/* Longer than the largest frame takes on 100 kHz I2C. */
#define SETTLE_TIMEOUT (2 * HZ)
/* Reading takes far less, but the worker may have to wait for a processor. */
#define READING_TIMEOUT (HZ / 10)
/* A whole 128x64 frame on 400 kHz I2C, and well short of the time that a frame stays open. */
#define BUS_TIMEOUT msecs_to_jiffies(30)

unsigned int tinyoled_refresh_interval = 30;

static void draw(struct tinyoled_worker *worker, struct drm_framebuffer *fb,
		 const struct tinyoled_source *source)
{
	/*
	 * Syncing waits for fences. The commit has waited for those of its picture,
	 * so one that is pending belongs to the next, which will bring its own.
	 */
	bool synced = fb && !tinyoled_fb_is_fbdev(fb) && tinyoled_fb_wait(fb, 0) &&
		      !drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);

	tinyoled_core_draw(worker->core, source);
	if (synced)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}

static void set_flag(struct tinyoled_worker *worker, bool *flag, bool value)
{
	spin_lock_irq(&worker->lock);
	*flag = value;
	spin_unlock_irq(&worker->lock);
}

static enum tinyoled_power wanted_power(const struct tinyoled_worker *worker)
{
	if (worker->suspended || (worker->stopped && !worker->stays_lit))
		return TINYOLED_OFF;
	return worker->active ? TINYOLED_LIT : TINYOLED_ASLEEP;
}

static void run(struct work_struct *work)
{
	struct tinyoled_worker *worker = container_of(work, struct tinyoled_worker, work);
	struct tinyoled_source source;
	struct tinyoled_stats stats;
	struct drm_framebuffer *fb;
	unsigned int asked, drawings, wait_ms;
	bool held;

	mutex_lock(&worker->busy);

	spin_lock_irq(&worker->lock);
	tinyoled_mailbox_set_power(worker->mailbox, wanted_power(worker));
	tinyoled_core_latch(worker->core, worker->mailbox);
	asked = worker->asked;
	drawings = worker->drawings;
	source = worker->source;
	fb = worker->fb;
	held = worker->held && tinyoled_fb_is_fbdev(fb) && !worker->stopped;
	if (fb)
		drm_framebuffer_get(fb);
	spin_unlock_irq(&worker->lock);

	/* The core keeps the damage until it draws. */
	if (!held)
		draw(worker, fb, &source);
	if (fb)
		drm_framebuffer_put(fb);

	spin_lock_irq(&worker->lock);
	if (!held)
		worker->drawings_read = drawings;
	worker->sending = true;
	spin_unlock_irq(&worker->lock);
	wake_up_all(&worker->done);

	wait_ms = tinyoled_core_sync(worker->core, READ_ONCE(tinyoled_refresh_interval));
	tinyoled_core_stats(worker->core, &stats);
	set_flag(worker, &worker->failing, stats.failing);

	mutex_unlock(&worker->busy);

	/* What is due may need a drawing, which the release will bring. */
	if (held)
		wait_ms = max(wait_ms, 1U);
	/* Not a delayed work: at 30 s the timer wheel may be two seconds late. */
	if (wait_ms == TINYOLED_NEVER)
		hrtimer_cancel(&worker->timer);
	else
		hrtimer_start_range_ns(&worker->timer, ms_to_ktime(wait_ms), NSEC_PER_MSEC,
				       HRTIMER_MODE_REL);

	spin_lock_irq(&worker->lock);
	/* A setting such as the test card shows only with the next drawing. */
	if (!held)
		worker->answered = asked;
	worker->sending = false;
	spin_unlock_irq(&worker->lock);
	wake_up_all(&worker->done);
}

struct tinyoled_mailbox *tinyoled_lock(struct tinyoled_worker *worker) __acquires(&worker->lock)
{
	spin_lock_irq(&worker->lock);
	return worker->mailbox;
}

void tinyoled_unlock(struct tinyoled_worker *worker) __releases(&worker->lock)
{
	spin_unlock_irq(&worker->lock);
}

struct tinyoled_core *tinyoled_pause(struct tinyoled_worker *worker)
{
	return mutex_lock_interruptible(&worker->busy) ? NULL : worker->core;
}

void tinyoled_unpause(struct tinyoled_worker *worker)
{
	mutex_unlock(&worker->busy);
}

static unsigned int kick_locked(struct tinyoled_worker *worker)
{
	if (!worker->stopped) {
		worker->asked++;
		queue_work(worker->queue, &worker->work);
	}
	return worker->asked;
}

static unsigned int kick(struct tinyoled_worker *worker)
{
	unsigned long flags;
	unsigned int ticket;

	spin_lock_irqsave(&worker->lock, flags);
	ticket = kick_locked(worker);
	spin_unlock_irqrestore(&worker->lock, flags);
	return ticket;
}

void tinyoled_kick(struct tinyoled_worker *worker)
{
	kick(worker);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	kick(container_of(timer, struct tinyoled_worker, timer));
	return HRTIMER_NORESTART;
}

/* Nobody waits for a panel that is failing: its bus may take seconds to time out. */
static bool has_settled(struct tinyoled_worker *worker, unsigned int ticket)
{
	bool settled;

	spin_lock_irq(&worker->lock);
	settled = (int)(worker->answered - ticket) >= 0 || worker->failing;
	spin_unlock_irq(&worker->lock);
	return settled;
}

void tinyoled_settle(struct tinyoled_worker *worker)
{
	unsigned int ticket = kick(worker);

	if (!READ_ONCE(worker->probing))
		wait_event_timeout(worker->done, has_settled(worker, ticket), SETTLE_TIMEOUT);
}

static void damage_locked(struct tinyoled_worker *worker, const struct drm_rect *rect)
{
	tinyoled_mailbox_damage(worker->mailbox, rect->x1, rect->y1, rect->x2, rect->y2);
	worker->drawings++;
}

/* A commit draws nothing else if it uncovers the stand-in's picture, or shows the @same again. */
static void keep_mode(struct tinyoled_worker *worker, bool same)
{
	if (worker->mode_was_seen && !same)
		worker->has_mode = false;
	if (!worker->has_mode || !tinyoled_fb_is_fbdev(worker->fb))
		return;
	worker->mode_was_seen = true;
	tinyoled_mailbox_standin_drew(worker->mailbox, 0, 0, &worker->mode);
}

void tinyoled_show(struct tinyoled_worker *worker, struct drm_framebuffer *fb,
		   const struct tinyoled_source *source, const struct drm_rect *damage)
{
	if (fb)
		drm_framebuffer_get(fb);

	spin_lock_irq(&worker->lock);
	if (!worker->stopped) {
		bool same = fb == worker->fb && source->y == worker->source.y;

		swap(worker->fb, fb);
		worker->source = *source;
		damage_locked(worker, damage);
		keep_mode(worker, same);
	}
	spin_unlock_irq(&worker->lock);

	if (fb)
		drm_framebuffer_put(fb);
}
#if IS_ENABLED(CONFIG_KUNIT)
EXPORT_SYMBOL_GPL(tinyoled_show);
#endif

void tinyoled_set_active(struct tinyoled_worker *worker, bool active)
{
	set_flag(worker, &worker->active, active);
}

enum tinyoled_shown tinyoled_shown(struct tinyoled_worker *worker)
{
	enum tinyoled_shown shown = TINYOLED_SHOWS_NOTHING;

	spin_lock_irq(&worker->lock);
	if (tinyoled_fb_is_fbdev(worker->fb))
		shown = worker->active ? TINYOLED_SHOWS_FBDEV : TINYOLED_SHOWS_DARK_FBDEV;
	else if (worker->fb && worker->active)
		shown = TINYOLED_SHOWS_CLIENT;
	spin_unlock_irq(&worker->lock);
	return shown;
}

/* The lines of the screen that show these bytes of /dev/fb, which has the plane. */
static struct drm_rect lines_of(const struct tinyoled_worker *worker, unsigned long begin,
				unsigned long end)
{
	const struct drm_framebuffer *fb = worker->fb;
	/* div64_u64(), since an ARMv6 has no divide instruction. */
	u32 pitch = fb->pitches[0];
	int top = div64_u64(fb->offsets[0], pitch);
	struct drm_rect lines = {
		.x2 = SHRT_MAX,
		.y1 = max((int)div64_u64(begin, pitch) - top, 0),
		.y2 = min_t(int, div64_u64(end + pitch - 1, pitch) - top, fb->height),
	};

	drm_rect_translate(&lines, 0, worker->source.top - worker->source.y);
	return lines;
}

/* A commit that races with this damages everything itself. */
void tinyoled_damage(struct tinyoled_worker *worker, unsigned long begin, unsigned long end)
{
	unsigned long flags;

	spin_lock_irqsave(&worker->lock, flags);
	worker->has_mode = false;
	if (tinyoled_fb_is_fbdev(worker->fb) && !worker->stopped) {
		struct drm_rect lines = lines_of(worker, begin, end);

		if (drm_rect_visible(&lines)) {
			damage_locked(worker, &lines);
			kick_locked(worker);
		}
	}
	spin_unlock_irqrestore(&worker->lock, flags);
}

unsigned int tinyoled_damage_in_mode(struct tinyoled_worker *worker, unsigned long begin,
				     unsigned long end, const struct tinyoled_standin_mode *mode)
{
	unsigned int drawings;

	spin_lock_irq(&worker->lock);
	worker->has_mode = true;
	worker->mode = *mode;
	worker->mode_was_seen = tinyoled_fb_is_fbdev(worker->fb);
	if (worker->mode_was_seen && !worker->stopped) {
		struct drm_rect lines = lines_of(worker, begin, end);

		tinyoled_mailbox_standin_drew(worker->mailbox, lines.y1, lines.y2, mode);
		worker->drawings++;
		kick_locked(worker);
	}
	drawings = worker->drawings;
	spin_unlock_irq(&worker->lock);
	return drawings;
}

bool tinyoled_fbdev_outputs(struct tinyoled_worker *worker, const char *chip,
			    struct tinyoled_outputs *outputs)
{
	struct tinyoled_source source;
	bool found;

	spin_lock_irq(&worker->lock);
	source = worker->source;
	/* Only a DRM client turns the plane by a quarter, and /dev/fb is not on show then. */
	source.quarter_turns &= 2;
	found = tinyoled_mailbox_outputs(worker->mailbox, &source, chip, outputs);
	spin_unlock_irq(&worker->lock);
	return found;
}

static bool has_read(const struct tinyoled_worker *worker)
{
	return worker->drawings_read == worker->drawings || worker->stopped;
}

static void await_reading_locked(struct tinyoled_worker *worker)
{
	wait_event_lock_irq_timeout(worker->done, has_read(worker) || worker->sending ||
				    worker->held, worker->lock, READING_TIMEOUT);
}

void tinyoled_await_reading(struct tinyoled_worker *worker)
{
	spin_lock_irq(&worker->lock);
	await_reading_locked(worker);
	spin_unlock_irq(&worker->lock);
}

void tinyoled_hold(struct tinyoled_worker *worker, bool wait_for_bus)
{
	spin_lock_irq(&worker->lock);
	if (wait_for_bus && !worker->failing)
		wait_event_lock_irq_timeout(worker->done, has_read(worker), worker->lock,
					    BUS_TIMEOUT);
	await_reading_locked(worker);
	worker->held = true;
	spin_unlock_irq(&worker->lock);
}

void tinyoled_release(struct tinyoled_worker *worker)
{
	spin_lock_irq(&worker->lock);
	worker->held = false;
	kick_locked(worker);
	spin_unlock_irq(&worker->lock);
}

unsigned int tinyoled_drawings(struct tinyoled_worker *worker)
{
	return READ_ONCE(worker->drawings);
}

void tinyoled_suspend(struct tinyoled_worker *worker)
{
	set_flag(worker, &worker->suspended, true);
	kick(worker);
	flush_work(&worker->work);
}

void tinyoled_resume(struct tinyoled_worker *worker)
{
	set_flag(worker, &worker->suspended, false);
	kick(worker);
}

static void stop(struct tinyoled_worker *worker, bool stays_lit)
{
	struct drm_framebuffer *fb = NULL;

	spin_lock_irq(&worker->lock);
	kick_locked(worker);
	worker->stopped = true;
	worker->stays_lit = stays_lit;
	if (!stays_lit) {
		worker->source = (struct tinyoled_source) {};
		swap(worker->fb, fb);
	}
	spin_unlock_irq(&worker->lock);

	flush_work(&worker->work);
	hrtimer_cancel(&worker->timer);
	if (fb)
		drm_framebuffer_put(fb);
}

void tinyoled_stop(struct tinyoled_worker *worker)
{
	stop(worker, false);
}

void tinyoled_leave(struct tinyoled_worker *worker)
{
	stop(worker, true);
}

static void destroy_queue(void *queue)
{
	destroy_workqueue(queue);
}

int tinyoled_worker_init(struct tinyoled_worker *worker, struct device *dev)
{
	worker->probing = true;
	INIT_WORK(&worker->work, run);
	hrtimer_setup(&worker->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	init_waitqueue_head(&worker->done);
	mutex_init(&worker->busy);
	spin_lock_init(&worker->lock);

	/* Not freezable: suspend needs it to switch the panel off. */
	worker->queue = alloc_ordered_workqueue("tinyoled", 0);
	if (!worker->queue)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, destroy_queue, worker->queue);
}
