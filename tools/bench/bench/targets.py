# SPDX-License-Identifier: GPL-2.0
"""What tinyoled must achieve, on a 128x64 SSD1306 on I2C at 400 kHz unless a target says so."""

from collections.abc import Callable
from dataclasses import dataclass

from .results import OURS, RIVAL, NotMeasured, Results
from .scenes import SCENES
from .traces import PATHS

_DEFAULT_MESSAGE_CLOCKS = 1300
_CLOCKS_A_MILLISECOND = 400


@dataclass(frozen=True)
class Target:
    title: str
    limit: float
    figure: Callable[[], float]
    decimals: int = 0
    at_least: bool = False

    def measured(self) -> float | None:
        try:
            return self.figure()
        except NotMeasured:
            return None

    def verdict(self) -> str:
        figure = self.measured()
        if figure is None:
            return "not run"
        met = figure >= self.limit if self.at_least else figure <= self.limit
        return "met" if met else "MISSED"


def of(results: Results) -> list[Target]:
    def mean(series: str, field: str) -> Callable[[], float]:
        return lambda: results.mean(OURS, series, field)

    def worst(series: str, field: str, unit: float = 1) -> Callable[[], float]:
        return lambda: results.worst(OURS, series, field) / unit

    def share(series: str, field: str) -> Callable[[], float]:
        return lambda: results.mean(OURS, series, field) / results.mean(RIVAL, series, field)

    def growth(scene: str) -> Callable[[], float]:
        return lambda: (results.instructions_a_pixel("320x132", scene)
                        / results.instructions_a_pixel("128x32", scene))

    def instructions(ours: str, driver: str, theirs: str) -> Callable[[], float]:
        return lambda: results.times(ours, driver, theirs, "instructions")

    def worst_scene(ours: str, driver: str, theirs: str, field: str) -> Callable[[], float]:
        return lambda: max(results.times(f"{ours}/{scene}", driver, f"{theirs}/{scene}", field)
                           for scene in SCENES if scene != "still")

    def off_the_wire(series: str) -> Callable[[], float]:
        return lambda: (results.mean(OURS, series, "latency_ns")
                        - results.mean(OURS, series, "clocks") * 1e6 / _CLOCKS_A_MILLISECOND)

    def wrong_pictures() -> float:
        return sum(results.total(driver, "pictures", "wrong") for driver in results.drivers())

    return [
        Target("Wrong pictures, all drivers", 0, wrong_pictures),
        Target("Boards on which tinyoled broke a datasheet rule", 0,
               lambda: results.total(OURS, "violations", "count")),
        Target("Times fewer clocks than ssd130x, six moving scenes", 9,
               lambda: results.saving("i2c", OURS, RIVAL), 2, at_least=True),
        Target("The same with window addressing", 10,
               lambda: results.saving("fast", OURS, RIVAL, "i2c"), 2, at_least=True),
        Target("Clocks with window addressing, against the default, worst scene", 1,
               worst_scene("fast", OURS, "i2c", "clocks"), 3),
        Target("Clocks on noise, against ssd130x", 1.06, share("i2c/noise", "clocks"), 3),
        Target("Clocks for a still picture", 0, worst("i2c/still", "clocks")),
        Target("Clocks a typed character", 130, mean("i2c/typed", "clocks")),
        Target("Clocks a scrolled line of a listing", 1800, mean("i2c/listing", "clocks")),
        Target("Clocks a scrolled line of a log", 1800, mean("i2c/log", "clocks")),
        Target("Worst ms to glass by write, sprite", 4, worst("i2c/sprite", "latency_ns", 1e6), 2),
        Target("Worst ms to glass by flip, sprite", 4, worst("flip/i2c", "latency_ns", 1e6), 2),
        Target("Worst ms to glass by mmap, sprite", 8, worst("mmap/i2c", "latency_ns", 1e6), 2),
        Target("Clocks for a program that wipes first, against one that does not", 1.1,
               lambda: results.times("wipe/i2c", OURS, "mmap/i2c", "clocks"), 2),
        Target("Worst ms to glass during a refresh", 6, worst("refresh", "latency_ns", 1e6), 2),
        *(Target(f"Time to glass on {title}, against ssd130x, worst scene", 1.1,
                 worst_scene(series, RIVAL, series, "latency_ns"), 2)
          for series, title in (("slow-spi", "slow SPI"), ("slow-i2c", "slow I2C"),
                                ("bridge", "a bridge"), ("bridge-100khz", "a 100 kHz bridge"))),
        *(Target(f"Instructions at 1 bit, against ssd1307fb, {scene}", limit,
                 instructions(f"1-bit/{scene}", "ssd1307fb", f"i2c/{scene}"), 2)
          for scene, limit in (("sprite", 0.5), ("list", 1), ("noise", 1))),
        *(Target(f"Instructions on sprite, {title}, against plain XRGB8888", 1.5,
                 instructions(f"{series}/sprite", OURS, "i2c/sprite"), 2)
          for series, title in (("rgb565", "RGB565"), ("turned", "turned 90 degrees"),
                                ("dithered", "blue noise"))),
        Target("Instructions on sprite, RGB565 on SPI, against fbtft", 1,
               instructions("rgb565-spi/sprite", "fbtft", "spi/sprite"), 2),
        Target("Page flips a second, sprite", 80, lambda: results.flip_rate(OURS, "i2c"), 1,
               at_least=True),
        Target("Clocks in the longest message", _DEFAULT_MESSAGE_CLOCKS,
               lambda: results.longest_i2c_message(OURS)),
        Target("Longest message, against a limit set by property", 1,
               lambda: (results.worst(OURS, "sensor/limited", "longest_message")
                        / results.worst(OURS, "sensor/limit", "clocks")), 2),
        # Less than two messages shows that the sensor gets the bus after the one under way.
        Target("Worst ms that a sensor waits", 2 * _DEFAULT_MESSAGE_CLOCKS / _CLOCKS_A_MILLISECOND,
               worst("sensor/default", "wait_ns", 1e6), 2),
        Target("Instructions on sprite, against ssd130x", 0.5,
               share("i2c/sprite", "instructions"), 3),
        # The limit is what the first release took.
        Target("Instructions from write to the last byte, sprite", 92_200,
               off_the_wire("i2c/sprite")),
        Target("Instructions on noise, against ssd130x", 1, share("i2c/noise", "instructions"), 3),
        Target("Allocations by the driver in updates", 0,
               lambda: sum(results.total(OURS, f"allocations/{path}", "driver") for path in PATHS)),
        Target("KiB that the driver allocates beside the framebuffer", 32,
               worst("own-memory", "bytes", 1024), 1),
        Target("Timers and work while idle, refresh off", 0, worst("idle", "wake_ups")),
        # Ten times the pixels would give 10 if time grew with their square. Each has four bits,
        # where the small panel's have one, so a little over 1 is still linear.
        Target("Instructions a pixel, 320x132 against 128x32, sprite", 2, growth("sprite"), 2),
        Target("Instructions a pixel, 320x132 against 128x32, noise", 2, growth("noise"), 2),
    ]
