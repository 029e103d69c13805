// SPDX-License-Identifier: GPL-2.0
#include "device.hpp"

#include <unistd.h>

#include <stdexcept>

#include "kernel_log.hpp"

namespace harness {

std::string Device::await(const std::string& pattern) const {
    std::vector<std::string> paths;
    if (!eventually([&] { return !(paths = matching(sysfs_ + "/" + pattern)).empty(); }))
        throw std::runtime_error(sysfs_ + " has no " + pattern + "\n" + kernel_log().text());
    return paths.front();
}

namespace {

// The node follows its sysfs directory by a moment.
std::string await_node(const std::string& path) {
    if (!eventually([&] { return exists(path); }))
        throw std::runtime_error(path + " did not appear");
    return path;
}

} // namespace

std::string Device::fb() const {
    return await_node("/dev/" + base_name(await("graphics/fb*")));
}

std::string Device::card() const {
    return await_node("/dev/dri/" + base_name(await("drm/card*")));
}

std::string Device::backlight() const {
    return await("backlight/*");
}

std::string Device::debugfs() const {
    return "/sys/kernel/debug/dri/" + base_name(card()).substr(sizeof("card") - 1);
}

std::string Device::driver() const {
    const auto link = [&] {
        char target[512];
        const ssize_t size = readlink((sysfs_ + "/driver").c_str(), target, sizeof(target));
        return size < 0 ? "" : base_name(std::string(target, size));
    };
    if (link().empty())
        return "";
    // The link exists during a probe too, even one that fails. This write changes nothing, and
    // waits for the end of that probe. The driver tries again only two seconds later.
    if (const std::string control = sysfs_ + "/power/control"; exists(control))
        write_file(control, "auto");
    return link();
}

void Device::unbind() {
    last_driver_ = driver();
    write_file(sysfs_ + "/driver/unbind", base_name(sysfs_));
}

int Device::rebind() const {
    return try_write(sysfs_ + "/subsystem/drivers/" + last_driver_ + "/bind", base_name(sysfs_));
}

} // namespace harness
