// SPDX-License-Identifier: GPL-2.0
#include "fb.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>

namespace harness {

Fb::Fb(const Device& device) : file_(device.fb(), O_RDWR) {
    file_.ioctl(FBIOGET_VSCREENINFO, &variable_, "FBIOGET_VSCREENINFO");
    variable_.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
    file_.ioctl(FBIOPUT_VSCREENINFO, &variable_, "FBIOPUT_VSCREENINFO");
    file_.ioctl(FBIOGET_FSCREENINFO, &fixed_, "FBIOGET_FSCREENINFO");
}

void Fb::set_mode(const FbMode& mode) {
    variable_.bits_per_pixel = mode.depth;
    variable_.grayscale = mode.grey;
    variable_.yres_virtual = mode.lines;
    file_.ioctl(FBIOPUT_VSCREENINFO, &variable_, "FBIOPUT_VSCREENINFO");
    file_.ioctl(FBIOGET_FSCREENINFO, &fixed_, "FBIOGET_FSCREENINFO");
    mapping_.reset();
}

int Fb::pan(unsigned line) const {
    fb_var_screeninfo request = variable_;
    request.yoffset = line;
    return file_.try_ioctl(FBIOPAN_DISPLAY, &request);
}

Format Fb::format() const {
    switch (variable_.bits_per_pixel) {
    case 1:
        return Format::fb_mono;
    case 8:
        return Format::r8;
    case 16:
        return Format::rgb565;
    case 24:
        return Format::rgb888;
    default:
        return Format::xrgb8888;
    }
}

std::vector<std::uint8_t> Fb::packed(const Picture& picture) const {
    std::vector<std::uint8_t> frame(static_cast<std::size_t>(fixed_.line_length) * height());
    pack(picture, picture.bounds(), format(), frame, fixed_.line_length);
    return frame;
}

void Fb::write_bytes(const std::vector<std::uint8_t>& frame, std::size_t offset,
                     std::size_t count) const {
    const ssize_t written =
        pwrite(file_.fd(), &frame.at(offset), count, static_cast<off_t>(offset));
    if (written != static_cast<ssize_t>(count))
        check(written < 0 ? errno : EMSGSIZE, "write to the framebuffer");
}

void Fb::write(const Picture& picture) const {
    const std::vector<std::uint8_t> frame = packed(picture);
    write_bytes(frame, 0, frame.size());
}

void Fb::write(const Picture& picture, Rect area) const {
    const std::vector<std::uint8_t> frame = packed(picture);
    const std::size_t first = area.x * variable_.bits_per_pixel / 8;
    const std::size_t end = ((area.x + area.width) * variable_.bits_per_pixel + 7) / 8;
    for (int y = area.y; y < area.y + area.height; ++y)
        write_bytes(frame, y * fixed_.line_length + first, end - first);
}

void Fb::draw(const Picture& picture, Rect area) {
    if (!mapping_)
        mapping_.emplace(file_.fd(), fixed_.smem_len);
    pack(picture, area, format(), mapping_->bytes(), fixed_.line_length);
}

void Fb::blank(bool blanked) const {
    if (ioctl(file_.fd(), FBIOBLANK, blanked ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK) < 0)
        check(errno, "FBIOBLANK");
}

} // namespace harness
