// SPDX-License-Identifier: GPL-2.0-only
/*
 * The memory behind /dev/fb, and read() and write(). It only grows, and every
 * address that it has had stays valid, so nobody needs a lock to use it.
 */

#include <linux/vmalloc.h>

#include <drm/drm_managed.h>

#include "fbdev.h"

static void unmap(struct drm_device *drm, void *address)
{
	vunmap(address);
}

static void free_pages_of(struct drm_device *drm, void *data)
{
	struct tinyoled_fbdev *fbdev = data;

	while (fbdev->page_count)
		put_page(fbdev->pages[--fbdev->page_count]);
}

static int make_page_table(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled *oled = fbdev->oled;
	size_t largest = oled->info.width * oled->info.height * 4 * TINYOLED_MAX_SCREENS;

	fbdev->pages = drmm_kcalloc(&oled->drm, PFN_UP(largest), sizeof(*fbdev->pages), GFP_KERNEL);
	return fbdev->pages ? drmm_add_action(&oled->drm, free_pages_of, fbdev) : -ENOMEM;
}

static int map_more_pages(struct tinyoled_fbdev *fbdev, unsigned int wanted)
{
	unsigned int count = fbdev->page_count;
	void *address = NULL;

	for (; count < wanted; count++) {
		fbdev->pages[count] = alloc_page(GFP_HIGHUSER | __GFP_ZERO);
		if (!fbdev->pages[count])
			break;
	}
	if (count == wanted)
		address = vmap(fbdev->pages, count, VM_MAP, PAGE_KERNEL);
	if (!address || drmm_add_action_or_reset(&fbdev->oled->drm, unmap, address)) {
		while (count > fbdev->page_count)
			put_page(fbdev->pages[--count]);
		return -ENOMEM;
	}
	fbdev->page_count = count;
	WRITE_ONCE(fbdev->info->screen_buffer, address);
	return 0;
}

int tinyoled_memory_grow(struct tinyoled_fbdev *fbdev, unsigned int size)
{
	struct fb_info *info = fbdev->info;
	/* The drawing helpers work in longs, and may read one past a 1-bit picture. */
	unsigned int pages = PFN_UP(size + (info->var.bits_per_pixel == 1) * sizeof(long));
	int ret = fbdev->pages ? 0 : make_page_table(fbdev);

	if (!ret && pages > fbdev->page_count)
		ret = map_more_pages(fbdev, pages);
	if (ret || size <= info->fix.smem_len)
		return ret;
	info->fix.smem_len = size;
	/* Whoever sees the new size has to see the new pages and address. */
	smp_store_release(&info->screen_size, size);
	return 0;
}

/* An address, and a size that is valid for it. */
void *tinyoled_memory(struct tinyoled_fbdev *fbdev, size_t *size)
{
	/* Pairs with the release above. */
	*size = smp_load_acquire(&fbdev->info->screen_size);
	return READ_ONCE(fbdev->info->screen_buffer);
}

ssize_t tinyoled_memory_read(struct fb_info *info, char __user *bytes, size_t count,
			     loff_t *position)
{
	size_t size;
	const void *memory = tinyoled_memory(info->par, &size);

	return simple_read_from_buffer(bytes, count, position, memory, size);
}

ssize_t tinyoled_memory_write(struct fb_info *info, const char __user *bytes, size_t count,
			      loff_t *position)
{
	struct tinyoled_fbdev *fbdev = info->par;
	loff_t begin = *position;
	size_t size;
	void *memory = tinyoled_memory(fbdev, &size);
	ssize_t ret;

	if (begin > size || (begin == size && count > size))
		return -EFBIG;
	if (begin == size || !count)
		return count ? -ENOSPC : 0;
	ret = simple_write_to_buffer(memory, size, position, bytes, count);
	/* A write that faults may have changed more than it reports. */
	tinyoled_damage(&fbdev->oled->worker, begin, begin + min(count, size));
	return ret;
}
