# SPDX-License-Identifier: GPL-2.0-only
#
# Finds kernel features by reading the headers, since stable and vendor kernels
# backport them. compat.h is the only user of the results.

# $(1): macro, $(2): header, $(3): extended regular expression, which may span lines
tinyoled-feature = $(shell grep -Eqsz '$(3)' $(srctree)/include/$(2) && echo -DTINYOLED_HAVE_$(1))

ccflags-y += \
	$(call tinyoled-feature,ATOMIC_COMMIT,drm/drm_atomic.h,struct drm_atomic_commit \{) \
	$(call tinyoled-feature,CHECK_FB_INT,linux/backlight.h,int .\*check_fb) \
	$(call tinyoled-feature,CONNECTOR_RESET,drm/drm_connector.h,void .\*reset..struct) \
	$(call tinyoled-feature,CONTROLS_DEVICE,linux/backlight.h,\*controls_device) \
	$(call tinyoled-feature,CRTC_RESET,drm/drm_crtc.h,void .\*reset..struct) \
	$(call tinyoled-feature,DRIVER_DATE,drm/drm_drv.h,char \*date;) \
	$(call tinyoled-feature,FB_CREATE_INFO,drm/drm_gem_framebuffer_helper.h,struct drm_format_info \*info) \
	$(call tinyoled-feature,FB_HELPER_UNPREPARE,drm/drm_fb_helper.h,drm_fb_helper_unprepare) \
	$(call tinyoled-feature,FBDEV_PROBE,drm/drm_drv.h,\*fbdev_probe) \
	$(call tinyoled-feature,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup) \
	$(call tinyoled-feature,I2C_PROBE_NEW,linux/i2c.h,\*probe_new) \
	$(call tinyoled-feature,IMPORT_NO_MAP,drm/drm_gem_shmem_helper.h,= drm_gem_shmem_prime_import_no_map) \
	$(call tinyoled-feature,INITIAL_STATE,drm/drm_mode_config.h,int drm_mode_config_create_initial_state) \
	$(call tinyoled-feature,PLANE_RESET,drm/drm_plane.h,void .\*reset..struct) \
	$(call tinyoled-feature,PWM_MIGHT_SLEEP,linux/pwm.h,pwm_apply_might_sleep) \
	$(call tinyoled-feature,RESTORE_FORCE,drm/drm_client.h,\*restore[^;]*bool force) \
	$(call tinyoled-feature,VM_FLAGS_SET,linux/mm.h,void vm_flags_set)

# Run each search once, not once for each file.
ccflags-y := $(ccflags-y)
