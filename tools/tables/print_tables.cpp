// SPDX-License-Identifier: GPL-2.0-only
// Prints the driver's tables as JSON. The tests hold every other list of names against this.
#include <cstdio>

#include "core/config/settings.hpp"

using namespace tinyoled;

namespace {

void print_text(const char* key, const char* text) {
    std::printf(text ? R"("%s": "%s", )" : R"("%s": null, )", key, text);
}

void print_row(u32 index) {
    static constexpr const char* types[] = {"flag",   "number", "word",    "chip", "kind",
                                            "scroll", "fade",   "trigger", "line", "other"};
    const Row& row = row_at(index);
    std::printf("%s\n  {", index ? "," : "");
    print_text("file", row.file);
    print_text("property", row.property);
    print_text("type", types[u32(row.range.type)]);
    std::printf(R"("setting": %d, "mainline": %d, "ignored": %d, "mode": %u, )",
                index < setting_count, bool(row.traits & mainline), row.needs == Needs::never,
                row.mode());
    std::printf(R"("least": %d, "most": %d, "usual": %d, "words": [)",
                row.traits & zero_is_absent ? 0 : row.range.least, row.range.most, row.range.usual);
    for (const char* const& word : row.range.words)
        std::printf(R"(%s"%s")", &word == row.range.words.first ? "" : ", ", word);
    std::printf("]}");
}

void print_chip(const Chip& chip, bool first) {
    std::printf("%s\n  \"%s\": {", first ? "" : ",", chip.name);
    print_text("kind", chip.kind());
    std::printf(R"("spi_hz": %u, "files": [)", chip.max_spi_hz);
    const Description any_node;
    for (u32 row = 0, count = 0; row < file_count; row++) {
        if (!why_not(row_at(row), any_node, chip))
            std::printf(R"(%s"%s")", count++ ? ", " : "", row_at(row).file);
    }
    std::printf(R"(], "glass": [)");
    for (const Glass& glass : chip.glass) {
        std::printf("%s{", &glass == chip.glass.first ? "" : ", ");
        print_text("name", glass.name);
        std::printf(R"("width": %u, "height": %u})", glass.width, glass.height);
    }
    std::printf("]}");
}

} // namespace

int main() {
    std::printf(R"({"rows": [)");
    for (u32 index = 0; index < row_count; index++)
        print_row(index);
    std::printf("],\n \"chips\": {");
    u32 count = 0;
    first_chip([&](const Chip& chip) {
        print_chip(chip, !count++);
        return false;
    });
    std::printf("}}\n");
}
