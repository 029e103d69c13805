# SPDX-License-Identifier: GPL-2.0
"""Text in any script, through Pango, which picks fonts, shapes, orders and finds line breaks.

It is called through ctypes, since GObject introspection is slow to load on a small board.
Importing this raises OSError if Pango is not installed.
"""

import ctypes
import functools
import os
import unicodedata
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int, c_uint, c_void_p
from typing import Any

from PIL import Image

from ..errors import tell_once
from .face import LEFT_TO_RIGHT, RIGHT_TO_LEFT, Face, Mask

_UNITS_A_PIXEL = 1024
_CAIRO_A8, _NO_ANTIALIAS, _GREY_ANTIALIAS, _FULL_HINTING = 2, 1, 2, 4
_IS_LINE_BREAK, _IS_CURSOR_POSITION = 1 << 0, 1 << 4
# Unifont has these scripts' letters, but not the rules that join and reorder them.
_NEED_NOTO = ("Devanagari", "Bengali", "Gurmukhi", "Gujarati", "Oriya", "Tamil", "Telugu",
              "Kannada", "Malayalam", "Sinhala", "Tibetan", "Myanmar", "Khmer")
# Colour glyphs would be blots. Unifont's two extras have stand-ins for characters that it lacks.
_RULES = b"""<fontconfig>
<selectfont><rejectfont>
  <pattern><patelt name="color"><bool>true</bool></patelt></pattern>
  <glob>*/unifont*_sample.*</glob><glob>*/unifont_csur.*</glob>
</rejectfont></selectfont>
<match><test name="family"><string>emoji</string></test>
  <edit name="family" mode="assign_replace" binding="strong">
    <string>Unifont Upper</string><string>Unifont</string></edit></match>
</fontconfig>"""
_Rectangle = c_int * 4
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    # The result, and then the arguments.
    "FcInitLoadConfig": (c_void_p,),
    "FcConfigParseAndLoadFromMemory": (c_int, c_void_p, c_char_p, c_int),
    "FcConfigBuildFonts": (c_int, c_void_p),
    "FcConfigAppFontAddFile": (c_int, c_void_p, c_char_p),
    "cairo_create": (c_void_p, c_void_p),
    "cairo_destroy": (None, c_void_p),
    "cairo_font_options_create": (c_void_p,),
    "cairo_font_options_set_antialias": (None, c_void_p, c_int),
    "cairo_font_options_set_hint_style": (None, c_void_p, c_int),
    "cairo_format_stride_for_width": (c_int, c_int, c_int),
    "cairo_image_surface_create_for_data": (c_void_p, c_char_p, c_int, c_int, c_int, c_int),
    "cairo_move_to": (None, c_void_p, c_double, c_double),
    "cairo_surface_destroy": (None, c_void_p),
    "g_object_unref": (None, c_void_p),
    "pango_cairo_context_set_font_options": (None, c_void_p, c_void_p),
    "pango_cairo_font_map_new": (c_void_p,),
    "pango_cairo_show_layout_line": (None, c_void_p, c_void_p),
    "pango_context_load_fontset": (c_void_p, c_void_p, c_void_p, c_void_p),
    "pango_fc_font_map_set_config": (None, c_void_p, c_void_p),
    "pango_font_describe": (c_void_p, c_void_p),
    "pango_font_description_free": (None, c_void_p),
    "pango_font_description_from_string": (c_void_p, c_char_p),
    "pango_font_description_get_family": (c_char_p, c_void_p),
    "pango_font_description_set_absolute_size": (None, c_void_p, c_double),
    "pango_font_description_set_family": (None, c_void_p, c_char_p),
    "pango_font_map_create_context": (c_void_p, c_void_p),
    "pango_fontset_get_font": (c_void_p, c_void_p, c_uint),
    "pango_get_log_attrs": (None, c_char_p, c_int, c_int, c_void_p, POINTER(c_uint), c_int),
    "pango_language_get_default": (c_void_p,),
    "pango_layout_get_line_readonly": (c_void_p, c_void_p, c_int),
    "pango_layout_get_unknown_glyphs_count": (c_int, c_void_p),
    "pango_layout_line_get_pixel_extents": (None, c_void_p, _Rectangle, _Rectangle),
    "pango_layout_new": (c_void_p, c_void_p),
    "pango_layout_set_font_description": (None, c_void_p, c_void_p),
    "pango_layout_set_single_paragraph_mode": (None, c_void_p, c_int),
    "pango_layout_set_text": (None, c_void_p, c_char_p, c_int),
}


def _library() -> ctypes.CDLL:
    """It also finds the functions of the libraries that it needs."""
    library = ctypes.CDLL("libpangocairo-1.0.so.0")
    for name, (result, *arguments) in _PROTOTYPES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


_c = _library()


@functools.cache
def _context(smooth: bool, file: str | None) -> Any:
    config = _c.FcInitLoadConfig()
    _c.FcConfigParseAndLoadFromMemory(config, _RULES, 1)
    _c.FcConfigBuildFonts(config)
    if file:
        _c.FcConfigAppFontAddFile(config, os.fsencode(file))
    font_map = _c.pango_cairo_font_map_new()
    _c.pango_fc_font_map_set_config(font_map, config)
    context = _c.pango_font_map_create_context(font_map)
    options = _c.cairo_font_options_create()
    _c.cairo_font_options_set_antialias(options, _GREY_ANTIALIAS if smooth else _NO_ANTIALIAS)
    _c.cairo_font_options_set_hint_style(options, _FULL_HINTING)
    _c.pango_cairo_context_set_font_options(context, options)
    return context


def _scripts(text: str) -> list[str]:
    """Unicode starts a letter's name with its script, and Noto names its fonts the same way."""
    return sorted({unicodedata.name(letter, "?").split()[0].title()
                   for letter in set(text) if unicodedata.category(letter) == "Lo"})


class Shaped(Face):
    """Its height is that of the text that it was made for. `first` is the preferred font."""

    def __init__(self, size: int, smooth: bool, text: str, first: Any, file: str | None) -> None:
        self._context = _context(smooth, file)
        self._layout = _c.pango_layout_new(self._context)
        weakref.finalize(self, _c.g_object_unref, self._layout)
        self._scripts = _scripts(text)
        family, weight = first.getname()
        families = [family, "DejaVu Sans", *(f"Noto Sans {script}" for script in self._scripts),
                    "Unifont", "Unifont Upper"]
        font = _c.pango_font_description_from_string((weight or "").encode())
        _c.pango_font_description_set_family(font, ",".join(families).encode())
        _c.pango_font_description_set_absolute_size(font, size * _UNITS_A_PIXEL)
        _c.pango_layout_set_font_description(self._layout, font)
        _c.pango_font_description_free(font)
        _c.pango_layout_set_single_paragraph_mode(self._layout, 1)
        _, top, _, height = self._measure("Hg" + text.replace("\n", " "))[0]
        self.capital, self.descent = -top, top + height

    def width(self, text: str) -> int:
        ink, advance = self._measure(text)
        return max(ink[0] + ink[2], advance) - min(0, ink[0])

    def mask(self, text: str) -> Mask:
        self._say_what_is_lacking(text)
        left, top, width, height = self._measure(text)[0]
        # A hinted glyph may stray a pixel out of its measured box.
        x, y, size = 1 - left, 1 - top, (width + 2, height + 2)
        stride = _c.cairo_format_stride_for_width(_CAIRO_A8, size[0])
        pixels = ctypes.create_string_buffer(stride * size[1])
        surface = _c.cairo_image_surface_create_for_data(pixels, _CAIRO_A8, *size, stride)
        pen = _c.cairo_create(surface)
        _c.cairo_move_to(pen, x, y)
        _c.pango_cairo_show_layout_line(pen, self._line())
        _c.cairo_destroy(pen)
        _c.cairo_surface_destroy(surface)
        return Mask(Image.frombytes("L", size, pixels.raw, "raw", "L", stride),
                    max(0, left) - 1, -y)

    def words(self, text: str) -> list[str]:
        return _split(text, _IS_LINE_BREAK)

    def letters(self, text: str) -> list[str]:
        return _split(text, _IS_CURSOR_POSITION)

    def direction_mark(self, text: str) -> str:
        strong = (kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL"))
        return LEFT_TO_RIGHT if next(strong, "L") == "L" else RIGHT_TO_LEFT

    def _line(self) -> Any:
        return _c.pango_layout_get_line_readonly(self._layout, 0)

    def _measure(self, text: str) -> tuple[list[int], int]:
        """The ink's left, top, width and height, and the pen's advance."""
        _c.pango_layout_set_text(self._layout, text.encode(), -1)
        ink, logical = _Rectangle(), _Rectangle()
        _c.pango_layout_line_get_pixel_extents(self._line(), ink, logical)
        return list(ink), logical[2]

    def _lacks(self, text: str) -> bool:
        self._measure(text)
        return bool(_c.pango_layout_get_unknown_glyphs_count(self._layout))

    def _say_what_is_lacking(self, text: str) -> None:
        # Pango counts a mark of direction as unknown in a font that has no space.
        visible = (letter for letter in text if unicodedata.category(letter) != "Cf")
        if self._lacks(text) and (letter := next(filter(self._lacks, visible), "")):
            tell_once(f"no installed font has the character U+{ord(letter):04X}; install the "
                      "package fonts-unifont or fonts-noto, or name a font that has it", "glyph")
        elif unjoined := [script for script in self._scripts
                          if script in _NEED_NOTO and not _can_shape(self._context, script)]:
            tell_once(f"no installed font can join {unjoined[0]} letters; install the package "
                      "fonts-noto-core", "glyph")


@functools.cache
def _can_shape(context: int, script: str) -> bool:
    """Whether the script's letter KA comes from some other font than Unifont."""
    wanted = _c.pango_font_description_from_string(f"Noto Sans {script},".encode())
    fonts = _c.pango_context_load_fontset(context, wanted, _c.pango_language_get_default())
    name = "ALPAPRAANA KAYANNA" if script == "Sinhala" else "KA"
    font = _c.pango_fontset_get_font(fonts, ord(unicodedata.lookup(f"{script} LETTER {name}")))
    return b"Unifont" not in _c.pango_font_description_get_family(_c.pango_font_describe(font))


def _split(text: str, flag: int) -> list[str]:
    flags = (c_uint * (len(text) + 1))()
    _c.pango_get_log_attrs(text.encode(), -1, -1, _c.pango_language_get_default(), flags,
                           len(flags))
    starts = [at for at in range(len(text)) if not at or flags[at] & flag]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], None])]
