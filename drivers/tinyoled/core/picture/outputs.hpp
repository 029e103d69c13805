// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "outputs.h"
#include "placement.hpp"

namespace tinyoled {

// False unless the chip is a mono one.
bool find_outputs(const Config& config, const Placement& placement, tinyoled_outputs& outputs);

} // namespace tinyoled
