# SPDX-License-Identifier: GPL-2.0
"""A luma device on the driver: `device = tinyoled.luma.device()`, then luma's canvas and so on."""

from typing import Any

from luma.core.device import device as luma_device
from luma.core.interface.serial import noop
from PIL import Image

from .device.display import Display
from .device.panel import Panel, find


class device(luma_device):  # type: ignore[misc]
    """Takes the size of the panel unless given one; `rotate` and `mode` are as in luma.oled."""

    def __init__(self, panel: Panel | str | None = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, mode: str | None = None,
                 **_ignored: Any) -> None:
        self.panel = panel if isinstance(panel, Panel) else find(panel)
        size = width or self.panel.width, height or self.panel.height
        self._display = Display(self.panel, size)
        # By name, since `run` lends these methods to luma.oled's own classes.
        luma_device.__init__(self, serial_interface=noop())
        self.capabilities(*size, rotate, mode or ("1" if self.panel.mode == "1" else "RGB"))
        self.clear()
        self.show()

    def display(self, image: Image.Image) -> None:
        assert image.size == self.size
        self._display.show(self.preprocess(image))

    def command(self, *words: int) -> None:
        """luma's show(), hide() and contrast() come through here too."""
        self._display.command(*words)

    def data(self, _data: Any) -> None:
        self._display.refuse("raw data")

    def cleanup(self) -> None:
        if not self.persist:
            self._display.end()
