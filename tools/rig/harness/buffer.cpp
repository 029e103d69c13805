// SPDX-License-Identifier: GPL-2.0
#include "buffer.hpp"

#include <fcntl.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>

#include "kms.hpp"

namespace harness {

std::uint32_t fourcc(Format format) {
    switch (format) {
    case Format::xrgb8888:
        return DRM_FORMAT_XRGB8888;
    case Format::argb8888:
        return DRM_FORMAT_ARGB8888;
    case Format::rgb888:
        return DRM_FORMAT_RGB888;
    case Format::rgb565:
        return DRM_FORMAT_RGB565;
    case Format::r8:
        return DRM_FORMAT_R8;
    case Format::r1:
        return DRM_FORMAT_R1;
    default:
        return DRM_FORMAT_INVALID;
    }
}

Buffer::Buffer(const Kms& kms, const Picture& picture, BufferLayout layout)
    : card_(kms.file()), layout_(layout), width_(picture.width()), height_(picture.height()),
      pitch_((width_ * bits_per_pixel(layout.format) + 7) / 8 + layout.padding) {
    const std::size_t page = getpagesize();
    const std::size_t size = (layout.offset + pitch_ * height_ + page - 1) / page * page;
    if (layout.imported)
        import_udmabuf(size);
    else
        allocate_dumb(size);
    draw(picture);

    drm_mode_fb_cmd2 request{};
    request.width = width_;
    request.height = height_;
    request.pixel_format = fourcc(layout.format);
    request.handles[0] = handle_;
    request.pitches[0] = pitch_;
    request.offsets[0] = layout.offset;
    card_.ioctl(DRM_IOCTL_MODE_ADDFB2, &request, "ADDFB2");
    id_ = request.fb_id;
}

// Errors are of no interest here: the device may have been unbound.
Buffer::~Buffer() {
    drm_gem_close request{.handle = handle_};
    static_cast<void>(card_.try_ioctl(DRM_IOCTL_MODE_RMFB, &id_));
    static_cast<void>(card_.try_ioctl(DRM_IOCTL_GEM_CLOSE, &request));
}

// Asks for plain bytes, so that the layout is free to have any pitch.
void Buffer::allocate_dumb(std::size_t size) {
    constexpr std::uint32_t row = 1024;
    drm_mode_create_dumb create{
        .height = static_cast<std::uint32_t>(size / row), .width = row / 4, .bpp = 32};
    card_.ioctl(DRM_IOCTL_MODE_CREATE_DUMB, &create, "CREATE_DUMB");
    handle_ = create.handle;
    drm_mode_map_dumb map{.handle = handle_};
    card_.ioctl(DRM_IOCTL_MODE_MAP_DUMB, &map, "MAP_DUMB");
    mapping_.emplace(card_.fd(), size, map.offset);
}

void Buffer::import_udmabuf(std::size_t size) {
    const File memory(memfd_create("picture", MFD_ALLOW_SEALING), "memfd_create");
    if (ftruncate(memory.fd(), static_cast<off_t>(size)) < 0 ||
        fcntl(memory.fd(), F_ADD_SEALS, F_SEAL_SHRINK) < 0)
        check(errno, "size the memfd");
    udmabuf_create create{.memfd = static_cast<std::uint32_t>(memory.fd()), .size = size};
    const File maker("/dev/udmabuf", O_RDWR);
    const std::string what = "UDMABUF_CREATE";
    const File dma_buf(ioctl(maker.fd(), UDMABUF_CREATE, &create), what);

    drm_prime_handle prime{.fd = dma_buf.fd()};
    card_.ioctl(DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime, "PRIME_FD_TO_HANDLE");
    handle_ = prime.handle;
    mapping_.emplace(memory.fd(), size);
}

int Buffer::export_dma_buf() const {
    drm_prime_handle prime{.handle = handle_, .flags = DRM_RDWR};
    card_.ioctl(DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime, "PRIME_HANDLE_TO_FD");
    return prime.fd;
}

void Buffer::draw(const Picture& picture, Rect area) {
    pack(picture, area, layout_.format, mapping_->bytes().subspan(layout_.offset), pitch_);
}

int Buffer::dirty(const std::vector<Rect>& clips) const {
    std::vector<drm_clip_rect> rectangles;
    for (const Rect& clip : clips) {
        rectangles.push_back({static_cast<std::uint16_t>(clip.x),
                              static_cast<std::uint16_t>(clip.y),
                              static_cast<std::uint16_t>(clip.x + clip.width),
                              static_cast<std::uint16_t>(clip.y + clip.height)});
    }
    drm_mode_fb_dirty_cmd request{.fb_id = id_,
                                  .num_clips = static_cast<std::uint32_t>(rectangles.size()),
                                  .clips_ptr = user_pointer(rectangles.data())};
    return card_.try_ioctl(DRM_IOCTL_MODE_DIRTYFB, &request);
}

} // namespace harness
