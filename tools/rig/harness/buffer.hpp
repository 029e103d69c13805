// SPDX-License-Identifier: GPL-2.0
// A DRM framebuffer with its memory mapped.
#pragma once

#include <optional>

#include "drm_uapi.hpp"
#include "guest.hpp"
#include "pixel_format.hpp"

namespace harness {

class Kms;

std::uint32_t fourcc(Format format);

struct BufferLayout {
    Format format = Format::xrgb8888;
    int padding = 0; // bytes after each row
    int offset = 0;  // bytes before the first
    // The memory is a udmabuf imported through PRIME, and not a dumb buffer.
    bool imported = false;
};

class Buffer {
public:
    // Has the picture's size, and starts with it drawn. It must not outlive the Kms.
    Buffer(const Kms& kms, const Picture& picture, BufferLayout layout = {});
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer();

    [[nodiscard]] std::uint32_t id() const { return id_; }
    [[nodiscard]] std::uint32_t handle() const { return handle_; }
    [[nodiscard]] int export_dma_buf() const; // gives a descriptor
    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }

    // Changes the memory only.
    void draw(const Picture& picture) { draw(picture, picture.bounds()); }
    void draw(const Picture& picture, Rect area);
    // DIRTYFB; no clips means all of it. Gives 0 or an errno value.
    [[nodiscard]] int dirty(const std::vector<Rect>& clips = {}) const;

private:
    void allocate_dumb(std::size_t size);
    void import_udmabuf(std::size_t size);

    const File& card_;
    BufferLayout layout_;
    int width_;
    int height_;
    std::uint32_t pitch_;
    std::uint32_t handle_ = 0;
    std::uint32_t id_ = 0;
    std::optional<Mapping> mapping_;
};

} // namespace harness
