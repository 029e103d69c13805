// SPDX-License-Identifier: GPL-2.0-only
// A program's contrast, and whether it is only the one that its library's set-up carries.
#pragma once

#include "api.h"
#include "dies.hpp"

namespace tinyoled::standin {

// A set-up lasts to the end of the message that switches the display on, or draws on a lit one.
class Contrast {
public:
    void set(u8 level, bool display_on) {
        value_ = {level, setting_up_};
        known_ = news_ = true;
        sent_in_the_dark_ = !display_on;
    }

    // The contrast may have come first. A whole set-up also takes over an older program's.
    void begin_set_up(bool is_whole) {
        setting_up_ = true;
        if (known_ && !value_.of_set_up && (is_whole || sent_in_the_dark_))
            value_.of_set_up = news_ = true;
    }

    void end_set_up() { setting_up_ = sent_in_the_dark_ = false; }

    void repeat() { news_ = known_; }
    bool has_news() const { return news_; }
    bool take(tinyoled_standin_contrast& contrast) {
        const bool news = news_;
        contrast = value_;
        news_ = false;
        return news;
    }

private:
    tinyoled_standin_contrast value_ = {};
    bool known_ = false, news_ = false;
    bool setting_up_ = false, sent_in_the_dark_ = false;
};

} // namespace tinyoled::standin
