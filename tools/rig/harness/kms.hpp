// SPDX-License-Identifier: GPL-2.0
// A client of /dev/dri/cardN, for a device with one plane, CRTC and connector.
// The calls that a test may expect to be refused give 0 or an errno value.
#pragma once

#include "buffer.hpp"
#include "device.hpp"

namespace harness {

struct Commit {
    // FB_DAMAGE_CLIPS; none means the whole buffer.
    std::vector<Rect> damage;
    // Plane properties, such as {"rotation", DRM_MODE_ROTATE_180}. They override the usual ones.
    std::map<std::string, std::uint64_t> properties;
    // Such as DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT.
    std::uint32_t flags = 0;
};

struct FlipEvent {
    Duration time;
    std::uint32_t sequence;
};

class Kms {
public:
    explicit Kms(const Device& device);

    [[nodiscard]] int width() const { return mode_.hdisplay; }
    [[nodiscard]] int height() const { return mode_.vdisplay; }
    [[nodiscard]] const drm_mode_modeinfo& mode() const { return mode_; }
    [[nodiscard]] const drm_mode_get_connector& connector() const { return connector_; }
    [[nodiscard]] std::uint32_t crtc_id() const { return crtc_; }
    [[nodiscard]] std::uint32_t plane_id() const { return plane_; }
    [[nodiscard]] const File& file() const { return file_; }
    [[nodiscard]] std::string driver_name() const;
    // The plane's, as fourcc codes.
    [[nodiscard]] std::vector<std::uint32_t> formats() const;
    // The values of an object's properties, by name.
    [[nodiscard]] std::map<std::string, std::uint64_t> properties(std::uint32_t object) const;

    // Atomic. Shows the whole buffer, and sets the mode and lights the CRTC if need be.
    [[nodiscard]] int commit(const Buffer& buffer, const Commit& commit = {}) const;

    // Legacy.
    [[nodiscard]] int set_mode(const Buffer& buffer) const;
    [[nodiscard]] int page_flip(const Buffer& buffer) const; // asks for an event
    [[nodiscard]] int set_dpms(bool on) const;

    // Throws if no event comes.
    FlipEvent wait_for_flip(Duration timeout = patience) const;

private:
    struct Property {
        std::uint32_t id;
        std::uint64_t value;
    };

    [[nodiscard]] std::map<std::string, Property> read_properties(std::uint32_t object) const;
    [[nodiscard]] std::uint32_t property_id(std::uint32_t object, const std::string& name) const;
    [[nodiscard]] std::uint32_t make_blob(const void* data, std::size_t size) const;

    File file_;
    std::uint32_t crtc_ = 0;
    std::uint32_t plane_ = 0;
    std::uint32_t mode_blob_ = 0;
    drm_mode_get_connector connector_{};
    drm_mode_modeinfo mode_{};
    std::map<std::uint32_t, std::map<std::string, Property>> known_properties_;
};

} // namespace harness
