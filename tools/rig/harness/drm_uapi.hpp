// SPDX-License-Identifier: GPL-2.0
// Debian ships the DRM headers with the cross C library for some machines, and else with libdrm.
#pragma once

#if __has_include(<drm/drm.h>)
#include <drm/drm.h>
#include <drm/drm_fourcc.h>
#else
#include <libdrm/drm.h>
#include <libdrm/drm_fourcc.h>
#endif

#include <cstdint>

// Newer than some of those headers.
#ifndef DRM_FORMAT_R1
#define DRM_FORMAT_R1 fourcc_code('R', '1', ' ', ' ')
#endif

namespace harness {

// DRM passes every pointer as a 64-bit number.
inline std::uint64_t user_pointer(const void* pointer) {
    return reinterpret_cast<std::uintptr_t>(pointer);
}

} // namespace harness
