// SPDX-License-Identifier: GPL-2.0-only
// Reads a node: first each row of the tables however it is spelt, then the rules of its dialect.
#pragma once

#include "description.hpp"

namespace tinyoled {

// Too large for the stack.
class Properties {
public:
    Properties(const tinyoled_node& source, Description& description, const Port& port)
        : node(description), source_(source), port_(port) {}

    // Logs what is odd about the node, and returns false after logging why it cannot be used.
    [[nodiscard]] bool read();

    Given& operator[](Key<&Row::property, row_count> key) { return at(key.index); }
    bool applies(Key<&Row::property, row_count> key) const {
        return !why_not(row_at(key.index), node, node.chip());
    }
    bool has_exactly(const char* name) const { return source_.has(source_.context, name); }

    // These take the name as typed.
    Given number(const char* typed);
    u32 cells(const char* typed, u32* cells, u32 room) const {
        return source_.read_cells(source_.context, typed, cells, room);
    }
    u32 bytes(const char* typed, u8* bytes, u32 room) const {
        return source_.read_bytes(source_.context, typed, bytes, room);
    }
    const char* text(const char* typed, u32 index = 0) const {
        return source_.read_text(source_.context, typed, index);
    }

    template <class... Parts>
    void warn(Parts... parts) {
        if (may_warn())
            port_.say(TINYOLED_WARNING, parts...);
    }

    // Only the first complaint is logged, so that reading can carry on.
    template <class... Parts>
    void refuse(Parts... parts) {
        if (!refused_)
            port_.say(TINYOLED_ERROR, parts...);
        refused_ = true;
    }

    Description& node;

private:
    Given& at(u32 row) {
        return row < setting_count ? node.given[row] : others_[row - setting_count];
    }
    bool take(u32 index, const char* typed);
    void take_text(const Row& row, Given& given);
    void take_other_spelling(const char* typed);
    void merge_other_name(u32 index);
    bool may_warn();

    const tinyoled_node& source_;
    const Port& port_;
    Given others_[row_count - setting_count];
    bool refused_ = false;
    u32 warnings_ = 0;
};

// dialects.cpp, and then read_commands.cpp
void apply_dialects(Properties& in);
void read_commands(Properties& in);

} // namespace tinyoled
