// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's frames. They are counted from FR where it is wired and alive, and
 * otherwise from the clock. The timer runs only while somebody waits for one.
 */

#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "kms.h"

/* While FR pulses, the clock steps in only when a pulse is a whole frame late. */
static ktime_t next_due(struct tinyoled_kms *kms)
{
	struct tinyoled_vblank *vblank = &kms->vblank;
	u64 period = kms->oled.info.frame_ns;

	if (vblank->counted_at == vblank->edge_at)
		period *= 2;
	return ktime_add_ns(vblank->counted_at, period);
}

static void catch_up(struct tinyoled_kms *kms, ktime_t now)
{
	struct tinyoled_vblank *vblank = &kms->vblank;
	u32 period = READ_ONCE(kms->oled.info.frame_ns);
	u64 frames;

	if (ktime_before(now, next_due(kms)))
		return;
	frames = div64_u64(ktime_sub(now, vblank->counted_at), period);
	vblank->count += frames;
	vblank->counted_at = ktime_add_ns(vblank->counted_at, frames * period);
}

static unsigned long lock_at_now(struct tinyoled_kms *kms) __acquires(&kms->vblank.lock)
{
	unsigned long flags;

	spin_lock_irqsave(&kms->vblank.lock, flags);
	catch_up(kms, ktime_get());
	return flags;
}

static void rearm(struct tinyoled_kms *kms)
{
	if (kms->vblank.enabled)
		hrtimer_start(&kms->vblank.timer, next_due(kms), HRTIMER_MODE_ABS);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	struct tinyoled_kms *kms = container_of(timer, struct tinyoled_kms, vblank.timer);
	unsigned long flags = lock_at_now(kms);

	rearm(kms);
	spin_unlock_irqrestore(&kms->vblank.lock, flags);
	drm_crtc_handle_vblank(&kms->crtc);
	return HRTIMER_NORESTART;
}

static irqreturn_t frame_began(int irq, void *data)
{
	struct tinyoled_kms *kms = data;
	struct tinyoled_vblank *vblank = &kms->vblank;
	unsigned long flags = lock_at_now(kms);
	ktime_t now = ktime_get();

	/* Else the clock has just counted this frame, or the line is noisy. */
	if (ktime_sub(now, vblank->counted_at) > kms->oled.info.frame_ns / 4) {
		vblank->count++;
		vblank->counted_at = now;
	}
	vblank->edge_at = vblank->counted_at;
	rearm(kms);
	spin_unlock_irqrestore(&vblank->lock, flags);

	tinyoled_frame_began(&kms->oled.board);
	drm_crtc_handle_vblank(&kms->crtc);
	return IRQ_HANDLED;
}

int tinyoled_vblank_enable(struct drm_crtc *crtc)
{
	struct tinyoled_kms *kms = to_tinyoled_kms(crtc->dev);
	unsigned long flags = lock_at_now(kms);

	kms->vblank.enabled = true;
	rearm(kms);
	spin_unlock_irqrestore(&kms->vblank.lock, flags);
	return 0;
}

void tinyoled_vblank_disable(struct drm_crtc *crtc)
{
	struct tinyoled_kms *kms = to_tinyoled_kms(crtc->dev);
	unsigned long flags = lock_at_now(kms);

	kms->vblank.enabled = false;
	/* The handler may be the caller, or be waiting for a lock that the caller holds. */
	hrtimer_try_to_cancel(&kms->vblank.timer);
	spin_unlock_irqrestore(&kms->vblank.lock, flags);
}

u32 tinyoled_vblank_counter(struct drm_crtc *crtc)
{
	struct tinyoled_kms *kms = to_tinyoled_kms(crtc->dev);
	unsigned long flags = lock_at_now(kms);
	u32 count = kms->vblank.count;

	spin_unlock_irqrestore(&kms->vblank.lock, flags);
	return count;
}

bool tinyoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	struct tinyoled_kms *kms = to_tinyoled_kms(crtc->dev);
	unsigned long flags = lock_at_now(kms);

	*time = kms->vblank.counted_at;
	spin_unlock_irqrestore(&kms->vblank.lock, flags);
	return true;
}

static int request_frame_signal(struct tinyoled_kms *kms)
{
	struct gpio_desc *gpio = kms->oled.board.frame_signal;
	unsigned long trigger = gpiod_is_active_low(gpio) ? IRQF_TRIGGER_FALLING :
							    IRQF_TRIGGER_RISING;
	struct device *dev = kms->oled.drm.dev;
	int ret = gpiod_to_irq(gpio);

	if (ret >= 0)
		ret = devm_request_any_context_irq(dev, ret, frame_began, trigger, dev_name(dev),
						   kms);
	return ret < 0 ? dev_err_probe(dev, ret, "te-gpios gives no interrupt\n") : 0;
}

static void cancel_timer(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

int tinyoled_vblank_init(struct tinyoled_kms *kms)
{
	struct tinyoled_vblank *vblank = &kms->vblank;
	struct drm_device *drm = &kms->oled.drm;
	int ret;

	spin_lock_init(&vblank->lock);
	hrtimer_setup(&vblank->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->counted_at = ktime_get();

	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;
	ret = drm_vblank_init(drm, 1);
	if (!ret)
		ret = drmm_add_action(drm, cancel_timer, &vblank->timer);
	if (!ret && kms->oled.board.frame_signal)
		ret = request_frame_signal(kms);
	return ret;
}
