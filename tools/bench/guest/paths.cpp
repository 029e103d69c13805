// SPDX-License-Identifier: GPL-2.0-only
// The sections that leave the usual path: other formats, slow adapters, deep glass, the refresh.
#include "client.hpp"
#include "harness/fb.hpp"
#include "sections.hpp"
#include "stage.hpp"

namespace bench {

using namespace harness;

namespace {

const std::string fast = "solomon,window-addressing;";

struct Variation {
    unsigned depth = 0;
    int degrees = 0;
    std::size_t most_frames = 21;
};

void play_some(const Setup& setup, const std::string& prefix, const std::vector<std::string>& names,
               const Variation& variation = {}) {
    Stage stage(setup);
    if (variation.depth != 0)
        Fb(stage.device()).set_mode({.depth = variation.depth});
    const auto client = usual_client(stage);
    for (const std::string& name : names) {
        Scene scene = load_scene(name, setup.width, setup.height);
        if (scene.frames.size() > variation.most_frames)
            scene.frames.erase(scene.frames.begin() + std::ptrdiff_t(variation.most_frames),
                               scene.frames.end());
        play(stage.glass(), *client, scene, prefix + name, update_time, variation.degrees);
    }
}

} // namespace

// The peers' own formats come with the scenes.
void formats(Driver driver) {
    if (driver != Driver::tinyoled)
        return;
    const auto with = [](const std::string& properties) {
        return Setup{.driver = Driver::tinyoled, .properties = properties};
    };
    const std::size_t all = 61;
    play_some(with(""), "1-bit/", {"sprite", "list", "noise"}, {1, 0, all});
    play_some(with(""), "rgb565/", {"sprite"}, {16, 0, all});
    play_some({driver, Bus::spi}, "rgb565-spi/", {"sprite"}, {16, 0, all});
    play_some(with("rotation = <90>;"), "turned/", {"sprite"}, {0, 90, all});
    play_some(with(R"(solomon,dither = "blue-noise";)"), "dithered/", {"sprite"}, {0, 0, all});
    play_some(with(fast), "fast/", chosen_scenes(), {0, 0, all});
}

void adapters(Driver driver) {
    if (driver != Driver::tinyoled && driver != Driver::ssd130x)
        return;
    play_some({.driver = driver,
               .bus = Bus::spi,
               .properties = fast,
               .board = "spi-transfer-cost-ns = <60000>;",
               .spi_hz = 10'000'000},
              "slow-spi/", chosen_scenes());
    const std::string slow = "i2c-message-cost-ns = <1000000>;";
    play_some({.driver = driver, .properties = fast, .board = slow}, "slow-i2c/", chosen_scenes());
    play_some({.driver = driver, .properties = fast, .board = slow, .i2c_hz = 0}, "bridge/",
              chosen_scenes());
    play_some({.driver = driver,
               .properties = fast,
               .board = slow + "clock-frequency = <100000>;",
               .i2c_hz = 0},
              "bridge-100khz/", chosen_scenes());
    play_some({.driver = driver, .board = slow, .i2c_hz = 0}, "bridge-default/", chosen_scenes());
    play_some({.driver = driver, .i2c_hz = 100'000}, "100khz/", chosen_scenes());
}

void deep_glass(Driver driver) {
    Setup setup = {.driver = driver, .bus = Bus::spi, .width = 128, .height = 128};
    if (driver == Driver::tinyoled || driver == Driver::ssd130x) {
        setup.chip = "ssd1327";
        play_some(setup, "grey/", {"sprite", "list", "noise"});
    }
    if (driver == Driver::tinyoled || driver == Driver::fbtft) {
        setup.chip = "ssd1351";
        setup.properties = "buswidth = <8>; bgr;";
        play_some(setup, "colour/", {"sprite", "list", "noise"});
    }
}

// The sprite moves every 7 ms or so, through four refreshes, so that some updates meet each slice.
void refresh(Driver driver) {
    if (driver != Driver::tinyoled)
        return;
    Stage stage({driver});
    const auto client = usual_client(stage);
    const Scene sprite = load_scene("sprite", 128, 64);
    set_refresh_interval(1);
    for (int step = 0; step < 400; ++step) {
        const int last = static_cast<int>(sprite.frames.size()) - 1;
        const Call call = client->show(sprite.frames[std::abs(step % (2 * last) - last)]);
        Duration changed{};
        do {
            sleep_for(6ms + step % 7 * 300us);
            changed = stage.glass().last_change();
        } while (changed < call.began && now() < call.began + update_time);
        if (step > 0)
            record("refresh", {{"latency_ns", (changed - call.began).count()}});
    }
    set_refresh_interval(0);
}

} // namespace bench
