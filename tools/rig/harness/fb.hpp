// SPDX-License-Identifier: GPL-2.0
// A client of /dev/fbN.
#pragma once

#include <linux/fb.h>

#include <optional>

#include "device.hpp"
#include "pixel_format.hpp"

namespace harness {

struct FbMode {
    unsigned depth;
    bool grey = false;
    unsigned lines = 0; // of all screens together
};

class Fb {
public:
    // Sets the mode, as fbcon would have.
    explicit Fb(const Device& device);

    [[nodiscard]] int width() const { return static_cast<int>(variable_.xres); }
    [[nodiscard]] int height() const { return static_cast<int>(variable_.yres); }
    [[nodiscard]] Format format() const;
    [[nodiscard]] const fb_var_screeninfo& variable() const { return variable_; }
    [[nodiscard]] const fb_fix_screeninfo& fixed() const { return fixed_; }
    [[nodiscard]] const File& file() const { return file_; }

    void set_mode(const FbMode& mode);
    // Gives 0 or an errno value.
    [[nodiscard]] int pan(unsigned line) const;

    // The whole frame in one write().
    void write(const Picture& picture) const;
    // One write() for each row of the area, widened to whole bytes.
    void write(const Picture& picture, Rect area) const;
    // Through mmap, with no call to the kernel afterwards.
    void draw(const Picture& picture) { draw(picture, picture.bounds()); }
    void draw(const Picture& picture, Rect area);
    void blank(bool blanked) const;

private:
    [[nodiscard]] std::vector<std::uint8_t> packed(const Picture& picture) const;
    void write_bytes(const std::vector<std::uint8_t>& frame, std::size_t offset,
                     std::size_t count) const;

    File file_;
    fb_var_screeninfo variable_{};
    fb_fix_screeninfo fixed_{};
    std::optional<Mapping> mapping_;
};

} // namespace harness
