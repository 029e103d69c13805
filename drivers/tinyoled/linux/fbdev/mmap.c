// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whole frames from programs that draw through mmap.
 *
 * The first write to the screen opens a frame, which the worker may not read.
 * A thread then keeps unmapping the pages that were written, so that page
 * faults show whether the program is still drawing. The core says when the
 * frame is whole.
 */

#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/pagemap.h>
#include <linux/slab.h>

#include "../compat.h"
#include "fbdev.h"

/* The mappings through one device file. A container may have made one of its own. */
struct device_file {
	struct list_head list;
	struct tinyoled_fbdev *fbdev;
	struct address_space *space;
	unsigned int mappings;
};

static void include(pgoff_t *first, pgoff_t *end, pgoff_t page)
{
	*first = *end ? min(*first, page) : page;
	*end = max(*end, page + 1);
}

/* Makes the next write to any page fault. */
static void protect(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_mmap *mmap = &fbdev->mmap;
	struct device_file *file;
	pgoff_t page;

	/* Page by page, since the kernel allocates a list to unmap many at once. */
	for (page = mmap->first_writable; page < mmap->end_writable; page++) {
		/* A write fault holds its page's lock until it has made the page writable. */
		folio_wait_locked(page_folio(fbdev->pages[page]));
		list_for_each_entry(file, &mmap->device_files, list)
			unmap_mapping_range(file->space, PFN_PHYS(page), PAGE_SIZE, false);
	}
	mmap->end_writable = 0;
}

/* As late as a timer can be. The work is only there for fsync() and the last close() to flush. */
static void await_flush(struct tinyoled_fbdev *fbdev)
{
	queue_delayed_work(system_highpri_wq, &fbdev->info->deferred_work, MAX_JIFFY_OFFSET);
}

static void end_frame(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_mmap *mmap = &fbdev->mmap;

	protect(fbdev);
	if (!mmap->open)
		return;
	mmap->open = false;
	tinyoled_damage(&fbdev->oled->worker, PFN_PHYS(mmap->first_dirty),
			PFN_PHYS(mmap->end_dirty));
	mmap->end_dirty = 0;
	tinyoled_release(&fbdev->oled->worker);
}

static void begin_frame(struct tinyoled_fbdev *fbdev, unsigned long offset)
{
	struct tinyoled_mmap *mmap = &fbdev->mmap;
	/* Such a program may leave the worker no processor, except while it waits here. */
	bool never_pauses = mmap->frame.ended_without_pause;

	mmap->began_at = ktime_get();
	tinyoled_hold(&fbdev->oled->worker, never_pauses);
	if (!never_pauses)
		mmap->began_at = ktime_get();
	tinyoled_frame_begin(&mmap->frame, fbdev->screen.pixels, fbdev->screen.size, offset);
	mmap->open = true;
	wake_up(&mmap->frame_opened);
}

static unsigned int age_us(const struct tinyoled_mmap *mmap)
{
	return min_t(s64, ktime_us_delta(ktime_get(), mmap->began_at), UINT_MAX);
}

static int watch_frames(void *data)
{
	struct tinyoled_fbdev *fbdev = data;
	struct tinyoled_mmap *mmap = &fbdev->mmap;
	unsigned int wait_us = 0;

	while (!kthread_should_stop()) {
		wait_event_idle(mmap->frame_opened, READ_ONCE(mmap->open) || kthread_should_stop());
		wait_us = wait_us ?: TINYOLED_FIRST_POLL_US;
		usleep_range(wait_us, wait_us + wait_us / 16);

		mutex_lock(&mmap->lock);
		protect(fbdev);
		wait_us = mmap->open ? tinyoled_frame_poll(&mmap->frame, age_us(mmap)) : 0;
		if (!wait_us)
			end_frame(fbdev);
		mutex_unlock(&mmap->lock);
	}
	return 0;
}

static vm_fault_t fault(struct vm_fault *vmf)
{
	struct device_file *file = vmf->vma->vm_private_data;
	size_t size;

	tinyoled_memory(file->fbdev, &size);
	if (vmf->pgoff >= PFN_UP(size))
		return VM_FAULT_SIGBUS;
	vmf->page = file->fbdev->pages[vmf->pgoff];
	get_page(vmf->page);
	return 0;
}

static vm_fault_t page_mkwrite(struct vm_fault *vmf)
{
	struct tinyoled_fbdev *fbdev = ((struct device_file *)vmf->vma->vm_private_data)->fbdev;
	const struct tinyoled_screen *screen = &fbdev->screen;
	struct tinyoled_mmap *mmap = &fbdev->mmap;
	unsigned long begin = vmf->pgoff << PAGE_SHIFT;
	unsigned long offset = begin + offset_in_page(vmf->real_address);

	mutex_lock(&mmap->lock);
	if (begin < screen->offset + screen->size && begin + PAGE_SIZE > screen->offset) {
		if (mmap->open && !tinyoled_frame_write(&mmap->frame, age_us(mmap), offset))
			end_frame(fbdev);
		if (!mmap->open)
			begin_frame(fbdev, offset);
		include(&mmap->first_dirty, &mmap->end_dirty, vmf->pgoff);
	}
	include(&mmap->first_writable, &mmap->end_writable, vmf->pgoff);
	await_flush(fbdev);
	lock_page(vmf->page);
	mutex_unlock(&mmap->lock);
	return VM_FAULT_LOCKED;
}

static void vm_open(struct vm_area_struct *vma)
{
	struct device_file *file = vma->vm_private_data;

	mutex_lock(&file->fbdev->mmap.lock);
	file->mappings++;
	mutex_unlock(&file->fbdev->mmap.lock);
}

static void vm_close(struct vm_area_struct *vma)
{
	struct device_file *file = vma->vm_private_data;
	struct mutex *lock = &file->fbdev->mmap.lock;

	mutex_lock(lock);
	if (!--file->mappings) {
		list_del(&file->list);
		kfree(file);
	}
	mutex_unlock(lock);
}

static const struct vm_operations_struct vm_ops = {
	.open = vm_open,
	.close = vm_close,
	.fault = fault,
	.page_mkwrite = page_mkwrite,
};

static struct device_file *get_device_file(struct tinyoled_fbdev *fbdev, struct address_space *space)
{
	struct device_file *file;

	list_for_each_entry(file, &fbdev->mmap.device_files, list)
		if (file->space == space)
			return file;
	file = kzalloc(sizeof(*file), GFP_KERNEL);
	if (file) {
		file->fbdev = fbdev;
		file->space = space;
		list_add(&file->list, &fbdev->mmap.device_files);
	}
	return file;
}

int tinyoled_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct tinyoled_fbdev *fbdev = info->par;
	struct tinyoled_mmap *mmap = &fbdev->mmap;
	struct device_file *file;

	if (!mmap->thread) {
		struct task_struct *thread = kthread_run(watch_frames, fbdev, "tinyoled-fb%d",
							 info->node);

		if (IS_ERR(thread))
			return PTR_ERR(thread);
		/* Ahead of the program, which may be keeping the only processor busy. */
		sched_set_fifo(thread);
		mmap->thread = thread;
	}

	mutex_lock(&mmap->lock);
	file = get_device_file(fbdev, vma->vm_file->f_mapping);
	if (file)
		file->mappings++;
	mutex_unlock(&mmap->lock);
	if (!file)
		return -ENOMEM;
	vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_private_data = file;
	vma->vm_ops = &vm_ops;
	return 0;
}

/* Also says that the open frame is whole. */
void tinyoled_mmap_set_screen(struct tinyoled_fbdev *fbdev, const struct tinyoled_screen *screen)
{
	mutex_lock(&fbdev->mmap.lock);
	end_frame(fbdev);
	fbdev->screen = *screen;
	mutex_unlock(&fbdev->mmap.lock);
}

struct tinyoled_screen tinyoled_fbdev_screen(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_screen screen;

	mutex_lock(&fbdev->mmap.lock);
	screen = fbdev->screen;
	mutex_unlock(&fbdev->mmap.lock);
	return screen;
}

/* A disk may write to a page long after its fault, as for O_DIRECT, so any line may be new. */
static void flushed(struct fb_info *info, struct list_head *no_pages)
{
	struct tinyoled_fbdev *fbdev = info->par;
	const struct tinyoled_screen *screen = &fbdev->screen;

	mutex_lock(&fbdev->mmap.lock);
	if (!list_empty(&fbdev->mmap.device_files))
		await_flush(fbdev);
	tinyoled_damage(&fbdev->oled->worker, screen->offset, screen->offset + screen->size);
	end_frame(fbdev);
	mutex_unlock(&fbdev->mmap.lock);
}

void tinyoled_mmap_prepare(struct tinyoled_fbdev *fbdev)
{
	mutex_init(&fbdev->mmap.lock);
	INIT_LIST_HEAD(&fbdev->mmap.device_files);
	init_waitqueue_head(&fbdev->mmap.frame_opened);
}

/* Deferred I/O tracks no page here. It is the only way for a driver to hear of fsync(). */
int tinyoled_mmap_init(struct tinyoled_fbdev *fbdev)
{
	fbdev->mmap.deferred_io.deferred_io = flushed;
	fbdev->info->fbdefio = &fbdev->mmap.deferred_io;
	return fb_deferred_io_init(fbdev->info);
}

/* After the last mapping has gone. */
void tinyoled_mmap_cleanup(struct tinyoled_fbdev *fbdev)
{
	if (fbdev->mmap.thread)
		kthread_stop(fbdev->mmap.thread);
	cancel_delayed_work_sync(&fbdev->info->deferred_work);
	fb_deferred_io_cleanup(fbdev->info);
}
