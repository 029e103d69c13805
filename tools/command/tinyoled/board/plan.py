# SPDX-License-Identifier: GPL-2.0
"""What setup has decided about one panel."""

from dataclasses import dataclass, field, replace

from .system import Place

USUAL_MODEL = "ssd1306-128x64"
USUAL_LABEL = "oled"
NOT_WIRED = "none"
FLAGS = ("mirror_x", "mirror_y", "swap_rows")
MOVES = ("move_x", "move_y")


@dataclass(frozen=True)
class Corrections:
    """Named as the driver's files in sysfs are. Directions are the picture's."""
    mirror_x: bool = False
    mirror_y: bool = False
    swap_rows: bool = False
    move_x: int = 0
    move_y: int = 0
    chip: str | None = None
    """The chip that is really there, if the driver has to be told."""

    def turned(self, degrees: int) -> "Corrections":
        """The same effect on the glass, for a picture that is rotated by so much more."""
        result = self
        for _ in range(degrees % 360 // 90):
            result = replace(result, mirror_x=result.mirror_y, mirror_y=result.mirror_x,
                             move_x=-result.move_y, move_y=result.move_x)
        return result

    def upside_down(self) -> "Corrections":
        return replace(self, mirror_x=not self.mirror_x, mirror_y=not self.mirror_y)

    def sysfs(self) -> dict[str, str]:
        """The chip comes first, since it decides which other values are allowed."""
        numbers = {name: str(int(getattr(self, name))) for name in (*FLAGS, *MOVES)}
        return {"chip": self.chip, **numbers} if self.chip else numbers


@dataclass
class Plan:
    """None leaves a choice to the driver or the bus."""
    place: Place
    model: str | None = None
    label: str = USUAL_LABEL
    corrections: Corrections = Corrections()
    rotation: int | None = None
    console: bool = False
    band: str | None = None
    """The edge at which a two-colour module has its other colour: top or bottom."""
    speed: int | None = None
    dc_pin: str | None = None
    reset_pin: str | None = None
    """A pin as the board names it, or NOT_WIRED."""
    no_ack: bool = False
    adds_to_node: bool = False
    """The board's own tree describes the panel, so only corrections are stored."""
    instead_of: str | None = None
    """A node of the board's own tree that has to give up the address."""
    glass: list[str] = field(default_factory=list)
    """The user's overlay parameters for the size and wiring, which go with the model."""
    others: list[str] = field(default_factory=list)
    """The user's other overlay parameters, which setup only passes on."""

    def choose_model(self, model: str) -> None:
        if model != self.preset:
            self.glass, self.corrections, self.band = [], Corrections(), None
        self.model = model

    @property
    def preset(self) -> str:
        """The chip and the size, in the form of a model's name."""
        chip, _, size = (self.model or USUAL_MODEL).partition("-")
        given = dict(word.partition("=")[::2] for word in self.glass)
        if not given.keys() & {"width", "height"}:
            return self.model or USUAL_MODEL
        width, _, height = (size or "128x64").partition("-")[0].partition("x")
        return f"{chip}-{given.get('width', width)}x{given.get('height', height)}"

    @property
    def chip(self) -> str:
        return self.preset.partition("-")[0]

    @property
    def needs_node(self) -> bool:
        """Whether the panel would be dark or wrong if the driver were told its model alone."""
        return (self.place.bus != "i2c" or self.no_ack or self.reset_pin not in (None, NOT_WIRED)
                or any(not word.startswith(("width=", "height=")) for word in self.glass)
                or any(word.startswith(("external_vcc", "commands")) for word in self.others))

    def sysfs(self) -> dict[str, str]:
        """What can be changed while the driver runs."""
        band = {"band": self.band} if self.band else {}
        return {**self.corrections.sysfs(), **band, "console": str(int(self.console))}
