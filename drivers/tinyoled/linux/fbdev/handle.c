// SPDX-License-Identifier: GPL-2.0-only
/* GEM handles of /dev/fb. Screen grabbers and starting compositors read it through GETFB. */

#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_prime.h>

#include "fbdev.h"

/* The memory as it was when a KMS client asked for it. It dies before the DRM device. */
struct view {
	struct drm_gem_object base;
	struct page **pages;
	void *address;
};

static struct view *to_view(struct drm_gem_object *object)
{
	return container_of(object, struct view, base);
}

static void view_free(struct drm_gem_object *object)
{
	drm_gem_object_release(object);
	kfree(to_view(object));
}

static struct sg_table *view_get_sg_table(struct drm_gem_object *object)
{
	return drm_prime_pages_to_sg(object->dev, to_view(object)->pages, PFN_DOWN(object->size));
}

static int view_vmap(struct drm_gem_object *object, struct iosys_map *map)
{
	iosys_map_set_vaddr(map, to_view(object)->address);
	return 0;
}

static int view_mmap(struct drm_gem_object *object, struct vm_area_struct *vma)
{
	unsigned long index = vma->vm_pgoff - drm_vma_node_start(&object->vma_node);
	unsigned long address = vma->vm_start;
	int ret = 0;

	if (!(vma->vm_flags & VM_MAYSHARE) || index + vma_pages(vma) > PFN_DOWN(object->size))
		return -EINVAL;
	for (; !ret && address < vma->vm_end; address += PAGE_SIZE)
		ret = remap_pfn_range(vma, address, page_to_pfn(to_view(object)->pages[index++]),
				      PAGE_SIZE, vma->vm_page_prot);
	return ret;
}

/* Unplugging empties the device's mappings. */
static vm_fault_t view_fault(struct vm_fault *fault)
{
	struct drm_gem_object *object = fault->vma->vm_private_data;
	unsigned long index = fault->pgoff - drm_vma_node_start(&object->vma_node);

	if (index >= PFN_DOWN(object->size))
		return VM_FAULT_SIGBUS;
	return vmf_insert_pfn(fault->vma, fault->address,
			      page_to_pfn(to_view(object)->pages[index]));
}

static const struct vm_operations_struct view_vm_ops = {
	.fault = view_fault,
	.open = drm_gem_vm_open,
	.close = drm_gem_vm_close,
};

static const struct drm_gem_object_funcs view_funcs = {
	.free = view_free,
	.get_sg_table = view_get_sg_table,
	.vmap = view_vmap,
	.mmap = view_mmap,
	.vm_ops = &view_vm_ops,
};

int tinyoled_create_handle(struct drm_framebuffer *fb, struct drm_file *file, unsigned int *handle)
{
	struct tinyoled_fbdev *fbdev = READ_ONCE(to_tinyoled(fb->dev)->fbdev);
	struct view *view;
	void *address;
	size_t size;
	int index, ret;

	/* Unplugging frees fb_info, though not the memory. */
	if (!fbdev || !drm_dev_enter(fb->dev, &index))
		return -ENODEV;
	address = tinyoled_memory(fbdev, &size);
	drm_dev_exit(index);

	view = kzalloc(sizeof(*view), GFP_KERNEL);
	if (!view)
		return -ENOMEM;
	view->base.funcs = &view_funcs;
	view->pages = fbdev->pages;
	view->address = address;
	drm_gem_private_object_init(fb->dev, &view->base, PAGE_ALIGN(size));

	ret = drm_gem_create_mmap_offset(&view->base);
	if (!ret)
		ret = drm_gem_handle_create(file, &view->base, handle);
	drm_gem_object_put(&view->base);
	return ret;
}
