/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/fbN. Only built with CONFIG_DRM_FBDEV_EMULATION. */
#ifndef TINYOLED_FBDEV_H
#define TINYOLED_FBDEV_H

#include <linux/fb.h>
#include <linux/mm.h>

#include <drm/drm_fb_helper.h>

#include "../../core/api_fbdev.h"
#include "../panel.h"

#define TINYOLED_MAX_SCREENS 3
#define TINYOLED_PALETTE_SIZE 256
#define TINYOLED_CONSOLE_COLOURS 16

/* The part of the memory that is on show. The address stays valid for the device's life. */
struct tinyoled_screen {
	u8 *pixels;
	unsigned int offset, size, pitch;
	enum tinyoled_format format;
};

struct tinyoled_mmap {
	struct fb_deferred_io deferred_io;
	wait_queue_head_t frame_opened;
	/* Started by the first mmap(), under fb_info's mm_lock. */
	struct task_struct *thread;

	/* Guards the rest. Nests inside mmap_lock, and outside the pages' locks. */
	struct mutex lock;
	struct list_head device_files;
	/* Pages that may be mapped writable. */
	pgoff_t first_writable, end_writable;
	/* The open frame, and the pages of it that have been written. */
	bool open;
	struct tinyoled_frame frame;
	ktime_t began_at;
	pgoff_t first_dirty, end_dirty;
};

/* Under the console lock, except where it says otherwise. */
struct tinyoled_console {
	struct device_attribute file;
	bool allowed;
	/* fbcon has the framebuffer open. */
	bool present;
	/* Ends with a substitute ink and paper. */
	u32 pixels[TINYOLED_CONSOLE_COLOURS + 2];
	/* The largest glyph takes 1 KiB. Left to itself, the kernel would allocate 8. */
	u8 glyphs[1536];
	struct work_struct damage_work;

	/* Guards the damaged lines. Taken in any context. */
	spinlock_t lock;
	unsigned int first_damaged, end_damaged;
};

/* Freed with the DRM device, which the client keeps alive until the last close. */
struct tinyoled_fbdev {
	struct tinyoled *oled;
	/* Only its client is used. See emulation.c. */
	struct drm_fb_helper helper;
	struct fb_info *info;
	/* Every page keeps its place, so no mapping is ever left dangling. */
	struct page **pages;
	unsigned int page_count;

	/* Changed under the console lock, and the screen under the mmap's lock too. */
	struct drm_framebuffer *fb;
	struct tinyoled_screen screen;
	bool blanked;
	u32 palette[TINYOLED_PALETTE_SIZE];

	struct tinyoled_mmap mmap;
	struct tinyoled_console console;
	/* The console's text on each line of the first screen. */
	struct tinyoled_text_line text_lines[];
};

/* Each file calls only those that come after it here. */

/* fbdev.c */
int tinyoled_fbdev_init(struct tinyoled *oled);
void tinyoled_fbdev_master_left(struct tinyoled *oled);
void tinyoled_fbdev_exit(void);

/* emulation.c */
int tinyoled_emulation_init(struct tinyoled_fbdev *fbdev, const struct drm_client_funcs *funcs);
int tinyoled_emulation_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *size);

/* mode.c */
int tinyoled_mode_init(struct tinyoled_fbdev *fbdev);
int tinyoled_mode_commit(struct tinyoled_fbdev *fbdev, bool from_master);
int tinyoled_mode_check(struct fb_var_screeninfo *var, struct fb_info *info);
int tinyoled_mode_set(struct fb_info *info);
int tinyoled_mode_pan(struct fb_var_screeninfo *var, struct fb_info *info);
int tinyoled_mode_blank(int blank, struct fb_info *info);
int tinyoled_mode_set_palette(struct fb_cmap *cmap, struct fb_info *info);

/* console.c */
int tinyoled_console_init(struct tinyoled_fbdev *fbdev);
int tinyoled_console_open(struct fb_info *info, int user);
int tinyoled_console_release(struct fb_info *info, int user);

/* handle.c */
int tinyoled_create_handle(struct drm_framebuffer *fb, struct drm_file *file, unsigned int *handle);

/* mmap.c */
void tinyoled_mmap_prepare(struct tinyoled_fbdev *fbdev);
int tinyoled_mmap_init(struct tinyoled_fbdev *fbdev);
int tinyoled_mmap(struct fb_info *info, struct vm_area_struct *vma);
void tinyoled_mmap_set_screen(struct tinyoled_fbdev *fbdev, const struct tinyoled_screen *screen);
struct tinyoled_screen tinyoled_fbdev_screen(struct tinyoled_fbdev *fbdev);
void tinyoled_mmap_cleanup(struct tinyoled_fbdev *fbdev);

/* memory.c */
int tinyoled_memory_grow(struct tinyoled_fbdev *fbdev, unsigned int size);
void *tinyoled_memory(struct tinyoled_fbdev *fbdev, size_t *size);
ssize_t tinyoled_memory_read(struct fb_info *info, char __user *bytes, size_t count,
			     loff_t *position);
ssize_t tinyoled_memory_write(struct fb_info *info, const char __user *bytes, size_t count,
			      loff_t *position);

/* text.c */
void tinyoled_text_init(struct tinyoled_fbdev *fbdev);
void tinyoled_text_recolour(struct tinyoled_fbdev *fbdev);
void tinyoled_text_erase(struct tinyoled_fbdev *fbdev);
void tinyoled_text_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void tinyoled_text_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void tinyoled_text_imageblit(struct fb_info *info, const struct fb_image *image);

#endif
