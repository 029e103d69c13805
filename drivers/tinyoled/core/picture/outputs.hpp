// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "outputs.h"
#include "placement.hpp"

namespace tinyoled {

// As `chip` would have them. False unless both chips are mono ones, with glass of this size.
bool find_outputs(const Config& config, const Settings& settings, Orientation plane,
                  const Chip& chip, tinyoled_outputs& outputs);

// The real chip's nearest to what a program has asked for; off if it has none.
Scroll scroll_for(const Config& config, const tinyoled_standin_scroll& wanted);

} // namespace tinyoled
