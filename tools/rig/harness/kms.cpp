// SPDX-License-Identifier: GPL-2.0
#include "kms.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <stdexcept>

namespace harness {

Kms::Kms(const Device& device) : file_(device.card(), O_RDWR) {
    drm_set_client_cap atomic{DRM_CLIENT_CAP_ATOMIC, 1};
    file_.ioctl(DRM_IOCTL_SET_CLIENT_CAP, &atomic, "ask for atomic commits");

    std::uint32_t connector = 0;
    drm_mode_card_res resources{.crtc_id_ptr = user_pointer(&crtc_),
                                .connector_id_ptr = user_pointer(&connector),
                                .count_crtcs = 1,
                                .count_connectors = 1};
    file_.ioctl(DRM_IOCTL_MODE_GETRESOURCES, &resources, "GETRESOURCES");
    drm_mode_get_plane_res planes{user_pointer(&plane_), 1};
    file_.ioctl(DRM_IOCTL_MODE_GETPLANERESOURCES, &planes, "GETPLANERESOURCES");

    // Asking for no modes makes the kernel probe for them.
    connector_.connector_id = connector;
    file_.ioctl(DRM_IOCTL_MODE_GETCONNECTOR, &connector_, "GETCONNECTOR");
    std::vector<drm_mode_modeinfo> modes(connector_.count_modes);
    connector_.modes_ptr = user_pointer(modes.data());
    connector_.count_props = connector_.count_encoders = 0;
    file_.ioctl(DRM_IOCTL_MODE_GETCONNECTOR, &connector_, "GETCONNECTOR");
    mode_ = modes.at(0);
    mode_blob_ = make_blob(&mode_, sizeof(mode_));

    for (const std::uint32_t object : {crtc_, plane_, connector})
        known_properties_[object] = read_properties(object);
}

std::string Kms::driver_name() const {
    char name[64] = {};
    drm_version version{.name_len = sizeof(name) - 1, .name = name};
    file_.ioctl(DRM_IOCTL_VERSION, &version, "VERSION");
    return name;
}

std::vector<std::uint32_t> Kms::formats() const {
    std::vector<std::uint32_t> formats(64);
    drm_mode_get_plane plane{.plane_id = plane_,
                             .count_format_types = 64,
                             .format_type_ptr = user_pointer(formats.data())};
    file_.ioctl(DRM_IOCTL_MODE_GETPLANE, &plane, "GETPLANE");
    formats.resize(plane.count_format_types);
    return formats;
}

std::map<std::string, Kms::Property> Kms::read_properties(std::uint32_t object) const {
    constexpr std::uint32_t most = 64; // the kernel's own limit
    std::uint32_t ids[most] = {};
    std::uint64_t values[most] = {};
    drm_mode_obj_get_properties list{user_pointer(ids), user_pointer(values), most, object,
                                     DRM_MODE_OBJECT_ANY};
    file_.ioctl(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &list, "OBJ_GETPROPERTIES");

    std::map<std::string, Property> found;
    for (std::uint32_t index = 0; index < list.count_props; ++index) {
        drm_mode_get_property property{.prop_id = ids[index]};
        file_.ioctl(DRM_IOCTL_MODE_GETPROPERTY, &property, "GETPROPERTY");
        found[property.name] = {ids[index], values[index]};
    }
    return found;
}

std::map<std::string, std::uint64_t> Kms::properties(std::uint32_t object) const {
    std::map<std::string, std::uint64_t> values;
    for (const auto& [name, property] : read_properties(object))
        values[name] = property.value;
    return values;
}

std::uint32_t Kms::property_id(std::uint32_t object, const std::string& name) const {
    const auto& known = known_properties_.at(object);
    if (!known.contains(name))
        throw std::runtime_error("no property called " + name);
    return known.at(name).id;
}

std::uint32_t Kms::make_blob(const void* data, std::size_t size) const {
    drm_mode_create_blob blob{user_pointer(data), static_cast<std::uint32_t>(size)};
    file_.ioctl(DRM_IOCTL_MODE_CREATEPROPBLOB, &blob, "CREATEPROPBLOB");
    return blob.blob_id;
}

int Kms::commit(const Buffer& buffer, const Commit& commit) const {
    std::vector<drm_mode_rect> clips;
    for (const Rect& clip : commit.damage)
        clips.push_back({clip.x, clip.y, clip.x + clip.width, clip.y + clip.height});
    drm_mode_destroy_blob damage{
        clips.empty() ? 0 : make_blob(clips.data(), clips.size() * sizeof(drm_mode_rect))};

    using Values = std::map<std::string, std::uint64_t>;
    Values plane = commit.properties;
    plane.insert({{"FB_ID", buffer.id()},
                  {"CRTC_ID", crtc_},
                  {"SRC_X", 0},
                  {"SRC_Y", 0},
                  {"SRC_W", buffer.width() << 16},
                  {"SRC_H", buffer.height() << 16},
                  {"CRTC_X", 0},
                  {"CRTC_Y", 0},
                  {"CRTC_W", width()},
                  {"CRTC_H", height()},
                  {"FB_DAMAGE_CLIPS", damage.blob_id}});
    const std::map<std::uint32_t, Values> wanted = {
        {connector_.connector_id, {{"CRTC_ID", crtc_}}},
        {crtc_, {{"MODE_ID", mode_blob_}, {"ACTIVE", 1}}},
        {plane_, plane}};

    std::vector<std::uint32_t> objects;
    std::vector<std::uint32_t> counts;
    std::vector<std::uint32_t> ids;
    std::vector<std::uint64_t> values;
    for (const auto& [object, settings] : wanted) {
        objects.push_back(object);
        counts.push_back(settings.size());
        for (const auto& [name, value] : settings) {
            ids.push_back(property_id(object, name));
            values.push_back(value);
        }
    }
    drm_mode_atomic request{commit.flags | DRM_MODE_ATOMIC_ALLOW_MODESET,
                            static_cast<std::uint32_t>(objects.size()),
                            user_pointer(objects.data()),
                            user_pointer(counts.data()),
                            user_pointer(ids.data()),
                            user_pointer(values.data())};
    const int error = file_.try_ioctl(DRM_IOCTL_MODE_ATOMIC, &request);
    // This fails only once the device is gone, and then the blob goes with the file.
    if (damage.blob_id != 0)
        static_cast<void>(file_.try_ioctl(DRM_IOCTL_MODE_DESTROYPROPBLOB, &damage));
    return error;
}

int Kms::set_mode(const Buffer& buffer) const {
    drm_mode_crtc request{.set_connectors_ptr = user_pointer(&connector_.connector_id),
                          .count_connectors = 1,
                          .crtc_id = crtc_,
                          .fb_id = buffer.id(),
                          .mode_valid = 1,
                          .mode = mode_};
    return file_.try_ioctl(DRM_IOCTL_MODE_SETCRTC, &request);
}

int Kms::page_flip(const Buffer& buffer) const {
    drm_mode_crtc_page_flip request{crtc_, buffer.id(), DRM_MODE_PAGE_FLIP_EVENT};
    return file_.try_ioctl(DRM_IOCTL_MODE_PAGE_FLIP, &request);
}

int Kms::set_dpms(bool on) const {
    drm_mode_connector_set_property request{
        static_cast<std::uint64_t>(on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF),
        property_id(connector_.connector_id, "DPMS"), connector_.connector_id};
    return file_.try_ioctl(DRM_IOCTL_MODE_SETPROPERTY, &request);
}

FlipEvent Kms::wait_for_flip(Duration timeout) const {
    pollfd ready{file_.fd(), POLLIN};
    drm_event_vblank event{};
    if (poll(&ready, 1, static_cast<int>(timeout / 1ms)) != 1 ||
        read(file_.fd(), &event, sizeof(event)) != sizeof(event) ||
        event.base.type != DRM_EVENT_FLIP_COMPLETE)
        throw std::runtime_error("no page flip event came");
    return {std::chrono::seconds(event.tv_sec) + std::chrono::microseconds(event.tv_usec),
            event.sequence};
}

} // namespace harness
