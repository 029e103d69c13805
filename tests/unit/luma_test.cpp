// SPDX-License-Identifier: GPL-2.0-only
// An outside witness for the model: luma.oled's own bytes must show luma's picture. The driver's
// tests show the same glass upright. Documentation/development/witnesses.md explains each case that
// differs.
#include <cstdio>
#include <sstream>

#include "checks.hpp"

namespace unit {
namespace {

struct Case {
    const char* device;
    int width, height;
    const char* glass;
    // Where luma's picture lands, once it has been turned.
    int quarter_turns = 0;
    int right = 0, down = 0;
};

const Case cases[] = {
    {"ssd1306", 128, 64, "ssd1306-128x64"},
    {"ssd1306", 128, 32, "ssd1306-128x32"},
    {"ssd1306", 96, 16, "ssd1306-96x16", 0, 16},
    {"ssd1306", 64, 48, "ssd1306-64x48"},
    {"ssd1306", 64, 32, "ssd1306-64x32"},
    {"ssd1309", 128, 64, "ssd1309-128x64"},
    {"sh1106", 128, 64, "sh1106-128x64"},
    {"sh1106", 128, 32, "sh1106-128x32"},
    {"sh1106", 128, 128, "sh1107-128x128", 2},
    {"ssd1322", 256, 64, "ssd1322-256x64", 2},
    {"ssd1322", 256, 48, "ssd1322-256x64", 2, 0, 16},
    {"ssd1322", 256, 32, "ssd1322-256x64", 2, 0, 32},
    {"ssd1322", 128, 64, "ssd1322-256x64", 2, 64},
    {"ssd1322", 128, 48, "ssd1322-256x64", 2, 64, 16},
    {"ssd1322", 128, 32, "ssd1322-256x64", 2, 64, 32},
    {"ssd1322", 64, 64, "ssd1322-256x64", 2, 96},
    {"ssd1322", 64, 48, "ssd1322-256x64", 2, 96, 16},
    {"ssd1322", 64, 32, "ssd1322-256x64", 2, 96, 32},
    {"ssd1322_nhd", 128, 64, "ssd1322-128x64"},
    {"ssd1325", 128, 64, "ssd1325-128x64"},
    {"ssd1327", 128, 128, "ssd1327-128x128"},
    {"ssd1331", 96, 64, "ssd1331-96x64"},
    {"ssd1351", 128, 128, "ssd1351-128x128-bgr"},
    {"ssd1351", 128, 96, "ssd1351-128x128-bgr"},
    {"ssd1351", 96, 96, "ssd1351-128x128-bgr"},
    {"ssd1362", 256, 64, "ssd1362-256x64"},
};

std::string output_of(const std::string& command) {
    FILE* pipe = popen(command.c_str(), "r"); // NOLINT(cert-env33-c)
    std::string output;
    char buffer[4096];
    while (const size_t size = fread(buffer, 1, sizeof buffer, pipe))
        output.append(buffer, size);
    EXPECT_EQ(pclose(pipe), 0) << command;
    return output;
}

template <class Value>
std::vector<Value> numbers_in(const std::string& line) {
    std::istringstream words(line);
    std::vector<Value> numbers;
    for (unsigned number = 0; words >> number;)
        numbers.push_back(Value(number));
    return numbers;
}

using Luma = testing::TestWithParam<Case>;
INSTANTIATE_TEST_SUITE_P(, Luma, testing::ValuesIn(cases), [](const auto& test) {
    const Case& c = test.param;
    return c.device + ("_" + std::to_string(c.width)) + "x" + std::to_string(c.height);
});

TEST_P(Luma, ShowsItsPictureOnTheModel) {
    const Case& c = GetParam();
    std::istringstream lines(output_of("/usr/bin/python3 tests/unit/luma_bytes.py " +
                                       std::string(c.device) + " " + std::to_string(c.width) + " " +
                                       std::to_string(c.height)));
    std::string line;
    ASSERT_TRUE(std::getline(lines, line));
    const Frame frame =
        Frame{c.width, c.height, numbers_in<unsigned>(line)}.turned(c.quarter_turns);

    const auto panel = std::make_unique<vpanel::Panel>(*vpanel::find_glass(c.glass));
    vpanel::SpiPort bus(*panel);
    while (std::getline(lines, line)) {
        const Bytes bytes = numbers_in<unsigned char>(line);
        bus.write(bytes.at(0), bytes.data() + 1, bytes.size() - 1);
    }

    const int width = std::min(frame.width, panel->width() - c.right);
    const int height = std::min(frame.height, panel->height() - c.down);
    const auto seen = [&](int x, int y) { return panel->pixel(x + c.right, y + c.down); };
    const auto sent = [&](int x, int y) { return frame.at(x, y); };
    EXPECT_EQ(difference(Frame::drawn(width, height, seen), Frame::drawn(width, height, sent)), "");
}

} // namespace
} // namespace unit
