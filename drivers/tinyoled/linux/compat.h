/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between kernels. compat.mk finds out which apply. */
#ifndef TINYOLED_COMPAT_H
#define TINYOLED_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/pwm.h>

#include <drm/drm_atomic.h>

#ifdef TINYOLED_HAVE_ATOMIC_COMMIT
#define drm_atomic_state drm_atomic_commit
#endif

#ifdef TINYOLED_HAVE_CONNECTOR_RESET
#define TINYOLED_CONNECTOR_INITIAL_STATE .reset = drm_atomic_helper_connector_reset
#else
#define TINYOLED_CONNECTOR_INITIAL_STATE \
	.atomic_create_state = drm_atomic_helper_connector_create_state
#endif

#ifdef TINYOLED_HAVE_CRTC_RESET
#define TINYOLED_CRTC_INITIAL_STATE .reset = drm_atomic_helper_crtc_reset
#else
#define TINYOLED_CRTC_INITIAL_STATE .atomic_create_state = drm_atomic_helper_crtc_create_state
#endif

#ifdef TINYOLED_HAVE_PLANE_RESET
#define TINYOLED_PLANE_INITIAL_STATE .reset = drm_atomic_helper_plane_reset
#else
#define TINYOLED_PLANE_INITIAL_STATE .atomic_create_state = drm_atomic_helper_plane_create_state
#endif

static inline int tinyoled_create_initial_state(struct drm_device *drm)
{
#if defined(TINYOLED_HAVE_INITIAL_STATE) && !defined(TINYOLED_HAVE_CONNECTOR_RESET)
	return drm_mode_config_create_initial_state(drm);
#else
	drm_mode_config_reset(drm);
	return 0;
#endif
}

#ifdef TINYOLED_HAVE_DRIVER_DATE
#define TINYOLED_DRIVER_DATE .date = "20261223",
#else
#define TINYOLED_DRIVER_DATE
#endif

#ifdef TINYOLED_HAVE_FB_CREATE_INFO
#define TINYOLED_FORMAT_PARAMETER const struct drm_format_info *format,
#define TINYOLED_FORMAT_ARGUMENT format,
#else
#define TINYOLED_FORMAT_PARAMETER
#define TINYOLED_FORMAT_ARGUMENT
#endif

#ifdef TINYOLED_HAVE_FB_HELPER_UNPREPARE
#define tinyoled_fb_helper_prepare(drm, helper, funcs) drm_fb_helper_prepare(drm, helper, 32, funcs)
#define tinyoled_fb_helper_initial_config drm_fb_helper_initial_config
#else
#define tinyoled_fb_helper_prepare drm_fb_helper_prepare
#define tinyoled_fb_helper_initial_config(helper) drm_fb_helper_initial_config(helper, 32)
#define drm_fb_helper_unprepare(helper) ((void)(helper))
#endif

#if defined(TINYOLED_HAVE_FBDEV_PROBE) && defined(CONFIG_DRM_FBDEV_EMULATION)
#define TINYOLED_DRIVER_FBDEV_PROBE(function) .fbdev_probe = function,
#define TINYOLED_HELPER_FBDEV_PROBE(...)
#else
#define TINYOLED_DRIVER_FBDEV_PROBE(...)
#define TINYOLED_HELPER_FBDEV_PROBE(function) .fb_probe = function,
#endif

#ifndef TINYOLED_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef TINYOLED_HAVE_I2C_PROBE_NEW
#define TINYOLED_I2C_PROBE probe_new
#else
#define TINYOLED_I2C_PROBE probe
#endif

#ifdef TINYOLED_HAVE_IMPORT_NO_MAP
#define TINYOLED_MAPPED_IMPORT(...)
#else
#define TINYOLED_MAPPED_IMPORT(function) .gem_prime_import = function,
#endif

#ifndef TINYOLED_HAVE_PWM_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifdef TINYOLED_HAVE_RESTORE_FORCE
#define TINYOLED_RESTORE_PARAMETERS struct drm_client_dev *client, bool force
#define TINYOLED_FORCE_ARGUMENT force
#else
#define TINYOLED_RESTORE_PARAMETERS struct drm_client_dev *client
#define TINYOLED_FORCE_ARGUMENT false
#endif

#ifndef TINYOLED_HAVE_VM_FLAGS_SET
#define vm_flags_set(vma, flags) ((vma)->vm_flags |= (flags))
#endif

/* The hook that says whether a backlight follows a display's blanking, and its argument. */
#ifdef TINYOLED_HAVE_CONTROLS_DEVICE
#define tinyoled_blanked_display device
#else
#define controls_device check_fb
#define tinyoled_blanked_display fb_info
#endif

#ifdef TINYOLED_HAVE_CHECK_FB_INT
#define tinyoled_blanking_answer int
#else
#define tinyoled_blanking_answer bool
#endif

#endif
