/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The one worker that owns a panel's bus. Everybody else leaves a request and
 * kicks it, so the newest picture wins and there is never a backlog.
 */
#ifndef TINYOLED_WORKER_H
#define TINYOLED_WORKER_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "framebuffer.h"

struct drm_rect;

/* Only worker.c touches the fields, except for those that say otherwise. */
struct tinyoled_worker {
	/* Set by probe, before the first request. */
	struct tinyoled_core *core;
	struct tinyoled_mailbox *mailbox;
	/* Probe clears this. Until then nobody waits for the panel, which would hold up boot. */
	bool probing;

	struct workqueue_struct *queue;
	struct work_struct work;
	struct hrtimer timer;
	wait_queue_head_t done;
	/* Guards the core, and so is held across the bus. */
	struct mutex busy;

	/* Guards the mailbox and the rest of this struct. */
	spinlock_t lock;
	struct drm_framebuffer *fb;
	struct tinyoled_source source;
	/* A program is in the middle of a frame of /dev/fb. */
	bool held;
	/* The worker is on the bus. */
	bool sending;
	bool active;
	/* The stand-in has drawn the last picture of /dev/fb, in this mode. */
	bool has_mode;
	struct tinyoled_standin_mode mode;
	/* That picture has been on show. Until then it waits under a client. */
	bool mode_was_seen;
	bool suspended;
	/* Anybody may read this one. */
	bool stopped;
	bool stays_lit;
	bool failing;
	/* Damage and commits so far, and how many of them the worker has read. */
	unsigned int drawings;
	unsigned int drawings_read;
	/* Kicks so far, and how many of them the panel has caught up with. */
	unsigned int asked;
	unsigned int answered;
};

enum tinyoled_shown {
	TINYOLED_SHOWS_NOTHING,
	/* /dev/fb has the plane, but the CRTC is off. */
	TINYOLED_SHOWS_DARK_FBDEV,
	TINYOLED_SHOWS_FBDEV,
	TINYOLED_SHOWS_CLIENT,
};

/* Seconds between repaints, for all panels. */
extern unsigned int tinyoled_refresh_interval;

int tinyoled_worker_init(struct tinyoled_worker *worker, struct device *dev);

/* The way to the mailbox. Nothing may sleep until the unlock. */
struct tinyoled_mailbox *tinyoled_lock(struct tinyoled_worker *worker);
void tinyoled_unlock(struct tinyoled_worker *worker);
/* The way to the core. Waits for the bus, and gives null after a signal. */
struct tinyoled_core *tinyoled_pause(struct tinyoled_worker *worker);
void tinyoled_unpause(struct tinyoled_worker *worker);

/* Any context. */
void tinyoled_kick(struct tinyoled_worker *worker);
/* Kicks, and waits a bounded time until the panel shows all that was asked for. */
void tinyoled_settle(struct tinyoled_worker *worker);

/* A commit's picture and state. Neither kicks. */
void tinyoled_show(struct tinyoled_worker *worker, struct drm_framebuffer *fb,
		   const struct tinyoled_source *source, const struct drm_rect *damage);
void tinyoled_set_active(struct tinyoled_worker *worker, bool active);
enum tinyoled_shown tinyoled_shown(struct tinyoled_worker *worker);

/* These bytes of /dev/fb have changed. Counts only if they are on show. */
void tinyoled_damage(struct tinyoled_worker *worker, unsigned long begin, unsigned long end);
/* Waits while the worker reads the picture or is about to, but never for the bus. */
void tinyoled_await_reading(struct tinyoled_worker *worker);
/*
 * The same, and then keeps the worker from reading /dev/fb until the release.
 * With @wait_for_bus it also gives an update that is under way time to end.
 */
void tinyoled_hold(struct tinyoled_worker *worker, bool wait_for_bus);
void tinyoled_release(struct tinyoled_worker *worker);

/* As tinyoled_mailbox_outputs(), for the pixels of /dev/fb. */
bool tinyoled_fbdev_outputs(struct tinyoled_worker *worker, const char *chip,
			    struct tinyoled_outputs *outputs);
/*
 * As tinyoled_damage(), for the stand-in, whose @mode lasts until anybody else
 * draws. The range may be empty. Returns the count of drawings with this one.
 */
unsigned int tinyoled_damage_in_mode(struct tinyoled_worker *worker, unsigned long begin,
				     unsigned long end, const struct tinyoled_standin_mode *mode);
/* Counts damage and commits. */
unsigned int tinyoled_drawings(struct tinyoled_worker *worker);

void tinyoled_suspend(struct tinyoled_worker *worker);
void tinyoled_resume(struct tinyoled_worker *worker);
/* Powers the panel down for good. Requests may go on coming, and are ignored. */
void tinyoled_stop(struct tinyoled_worker *worker);
/* Sends the last picture, and never touches the bus again. */
void tinyoled_leave(struct tinyoled_worker *worker);

#endif
