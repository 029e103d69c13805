# SPDX-License-Identifier: GPL-2.0
"""Pictures: logos, icons and line art come out solid, and photographs dithered."""

from collections.abc import Iterable, Iterator

from PIL import Image, ImageChops, ImageFilter, ImageStat

from ..drawing import pictures
from ..drawing.pictures import Size
from .canvas import Box, Glass

_SAMPLE_SIDE = 256
# Artwork has a few flat tones. Compression spreads each a little.
_MOST_TONES, _SPREAD = 6, 6
_MOST_SHADED_SHARE = 0.12
_GLOSS = 16
_DARK = 64
_FAINTEST_LINE = 6
_FAINTEST_PART, _LEAST_FAINT_SHARE = 40, 0.05
_LEAST_CONTRAST = 48
# The share of its edges that a solid picture may lose: on a plain ground, and with none.
_MOST_LOST_OF_LOGO, _MOST_LOST_OF_SCENE = 0.2, 0.03


def _from(image: Image.Image, level: int) -> Image.Image:
    return image.point([0] * level + [255] * (256 - level))


def _range(image: Image.Image) -> tuple[int, int]:
    """Its darkest and its lightest."""
    levels = [level for level, count in enumerate(image.convert("L").histogram()) if count]
    return levels[0], levels[-1]


def _count(mask: Image.Image) -> int:
    return int(mask.histogram()[255])


def _shape(image: Image.Image) -> Image.Image | None:
    """The alpha channel, if it cuts a shape out."""
    if image.mode != "RGBA":
        return None
    alpha = image.getchannel("A")
    least, most = _range(alpha)
    return alpha.point(lambda value: min(255, value * 255 // most)) if 2 * least < most else None


def _rim(image: Image.Image) -> Image.Image:
    rim = Image.new("L", image.size, 255)
    rim.paste(0, (1, 1, max(1, image.width - 1), max(1, image.height - 1)))
    return rim


def _is_artwork(image: Image.Image) -> bool:
    """Whether next to none of it is shaded. Soft edges are too thin to count."""
    image = image.resize([min(side, _SAMPLE_SIDE) for side in image.size], Image.Resampling.NEAREST)
    shape = _shape(image)
    solid = _from(shape, 128) if shape else Image.new("L", image.size, 255)
    grey = image.convert("L")
    counts = grey.histogram(solid)
    # A slight gloss is better lost than dithered.
    if shape and ImageStat.Stat(counts).stddev[0] < _GLOSS:
        return True
    is_shaded, tones = [255] * 256, []
    for _ in range(_MOST_TONES):
        tone = max(range(256), key=counts.__getitem__)
        near = slice(max(0, tone - _SPREAD), min(256, tone + _SPREAD + 1))
        if not 0 < sum(counts[near]) <= 2 * sum(counts[max(0, tone - 1):tone + 2]):
            break
        tones.append(sum(counts[near]))
        counts[near] = is_shaded[near] = [0] * (near.stop - near.start)
    figure = _count(solid) - (tones[0] if tones and not shape else 0)
    shaded = ImageChops.darker(grey.point(is_shaded), solid).filter(ImageFilter.MinFilter(3))
    return bool(_count(shaded) < _MOST_SHADED_SHARE * figure)


def _split(counts: list[int]) -> tuple[int, int, int]:
    """The level that best parts the tones in two (Otsu's method), and the mean of each part."""
    total, moment = sum(counts), sum(level * count for level, count in enumerate(counts))
    best, below, below_moment = (0.0, 0, 0, 0), 0, 0
    for level, count in enumerate(counts):
        below, below_moment = below + count, below_moment + level * count
        if 0 < below < total:
            dark, light = below_moment // below, (moment - below_moment) // (total - below)
            spread = below * (total - below) * (light - dark) ** 2
            best = max(best, (spread, level + 1, dark, light))
    return best[1:]


def _stretched(image: Image.Image, black: int, white: int) -> Image.Image:
    return image.point(lambda value: max(0, min(255, (value - black) * 255 // (white - black))))


def _ink_of_shape(image: Image.Image, shape: Image.Image, is_blended: bool = False) -> Image.Image:
    """The shape, less whatever is drawn inside it in another tone."""
    grey, solid = image.convert("L"), _from(shape, 128)
    if is_blended:
        # An edge that is mixed with the ground has a tone of its own.
        solid = solid.filter(ImageFilter.MinFilter(5))
    level, dark, light = _split(grey.histogram(solid))
    if light - dark < _LEAST_CONTRAST:
        return shape
    counts = grey.histogram(_outline(solid))
    is_light_inside = sum(counts[level:]) < sum(counts[:level])
    inside = _stretched(grey, *((light, dark) if is_light_inside else (dark, light)))
    other = ImageChops.subtract(solid, _from(inside, 128))
    # A tone that meets the ground along much of its edge is a part of the shape.
    if 4 * min(sum(counts[level:]), sum(counts[:level])) > _count(_outline(other)):
        return shape
    return ImageChops.multiply(shape, ImageChops.lighter(inside, ImageChops.invert(solid)))


def _outline(solid: Image.Image) -> Image.Image:
    inner = ImageChops.subtract(solid.filter(ImageFilter.MinFilter(3)), _rim(solid))
    return ImageChops.subtract(solid, inner)


def _ink_on_ground(image: Image.Image) -> tuple[Image.Image, bool]:
    """How far each pixel is from the colour round the edge, and whether that colour is light."""
    ground = tuple(ImageStat.Stat(image, _rim(image)).median)
    red, green, blue = ImageChops.difference(image, Image.new("RGB", image.size, ground)).split()
    ink = ImageChops.lighter(red, ImageChops.lighter(green, blue))
    counts = ink.histogram()
    # The weakest colour that covers a fair part of the figure is full ink.
    figure = sum(counts[_LEAST_CONTRAST:])
    full = next((level for level in range(_LEAST_CONTRAST, 256)
                 if 10 * sum(counts[level:level + 3]) > figure > 0), max(_range(ink)[1], 32))
    is_light = _range(Image.new("RGB", (1, 1), ground))[0] >= 128
    return _ink_of_shape(image, _stretched(ink, _SPREAD, full), not image.getcolors(16)), is_light


def _solid(ink: Image.Image) -> Image.Image:
    """What is half covered, and the crest of each line that has become too thin for that."""
    width, height = ink.size
    left, right, up, down = (ink.crop((x, y, x + width, y + height))
                             for x, y in ((-1, 0), (1, 0), (0, -1), (0, 1)))
    lit = _from(ink, 128)
    # JPEG leaves ripples beside strong edges, which are no lines.
    noise = ink.filter(ImageFilter.MaxFilter(7)).point(lambda v: max(_FAINTEST_LINE, v // 5))
    for before, after, *along in (left, right, up, down), (up, down, left, right):
        crest = ImageChops.darker(_from(ImageChops.subtract(ink, before), 1),
                                  _from(ImageChops.subtract(ink, after, offset=1), 1))
        # Nor is the soft edge of a solid area a line.
        floor = ImageChops.lighter(noise, ImageChops.lighter(*along).point(lambda v: v * v >> 9))
        lit = ImageChops.lighter(lit, ImageChops.darker(
            crest, _from(ImageChops.subtract(ink, floor), 1)))
    return lit


def _is_lost_on_black(image: Image.Image, shape: Image.Image) -> bool:
    counts = image.convert("L").histogram(_outline(_from(shape, 128)))
    return bool(6 * sum(counts[:_DARK]) > sum(counts))


def _greyed_out(shape: Image.Image) -> int:
    """The opacity of an icon's faint part, or 0. A shadow is uneven, and a soft edge is thin."""
    counts = shape.histogram()
    tone = max(range(_FAINTEST_PART, 128), key=counts.__getitem__)
    even = shape.point(lambda value: 255 * (abs(value - tone) <= 1))
    for across, down in (1, 0), (0, 1):
        even = ImageChops.darker(even, ImageChops.offset(even, across, down))
    return tone if _count(even) > _LEAST_FAINT_SHARE * sum(counts[tone // 2:]) else 0


def _in_one_tone(image: Image.Image, shape: Image.Image | None,
                 size: Size) -> tuple[Image.Image, bool]:
    """The fitted ink, and whether its ground was light. A faint part is drawn as its outline."""
    def fitted(ink: Image.Image) -> Image.Image:
        return pictures.scaled(ink, size, True, is_pixel_art=bool(image.getcolors(16)))

    faint = _greyed_out(shape) if shape else 0
    ink, is_light = ((_ink_of_shape(image, _stretched(shape, faint, 255)), False) if shape
                     else _ink_on_ground(pictures.opaque(image)))
    ink = fitted(ink)
    lit = _solid(ink) if ink.width < image.width else _from(ink, 128)
    if shape and faint:
        lit = ImageChops.lighter(lit, _outline(_from(fitted(_stretched(shape, 0, faint)), 128)))
    return lit, is_light


def _edges(grey: Image.Image, reach: int) -> Image.Image:
    return _from(ImageChops.subtract(grey.filter(ImageFilter.MaxFilter(reach)),
                                     grey.filter(ImageFilter.MinFilter(reach))), _LEAST_CONTRAST)


def _is_scene(image: Image.Image, size: Size) -> bool:
    """Whether it has flat tones that lie on each other, so that drawing it solid loses shapes."""
    if _shape(image):
        return False
    lit = _in_one_tone(image, None, size)[0]
    grey = pictures.opaque(image).convert("L").resize(lit.size, Image.Resampling.BOX)
    edges, rim = _edges(grey, 3), grey.histogram(_rim(grey))
    ground = max(sum(rim[tone:tone + 2 * _SPREAD]) for tone in range(256))
    most_lost = _MOST_LOST_OF_LOGO if 3 * ground > 2 * sum(rim) else _MOST_LOST_OF_SCENE
    return _count(ImageChops.subtract(edges, _edges(lit, 5))) > most_lost * _count(edges)


def _rendered(image: Image.Image, size: Size, mode: str, is_art: bool, dither: str | None,
              invert: bool, is_film: bool) -> Image.Image:
    """Fitted and in the panel's shades. `image` is RGB or RGBA; a dither overrides `is_art`."""
    shape = _shape(image)
    is_solid = is_art and mode == "1" and not dither
    if is_solid:
        picture, is_light = _in_one_tone(image, shape, size)
    else:
        picture, is_light = pictures.opaque(image), False
        if shape and (_range(picture)[1] < _DARK
                      or is_art and not dither and _is_lost_on_black(image, shape)):
            picture = _ink_of_shape(image, shape)
        picture = pictures.scaled(picture, size, False, is_pixel_art=bool(image.getcolors(16)))
    # A light ground that is inverted merges with the black round it.
    if invert and (shape or is_solid and not is_light):
        picture = pictures.centred(picture, size)
    if invert != is_light:
        picture = ImageChops.invert(picture)
    picture = pictures.centred(picture, size)
    levels = pictures.LEVELS.get(mode)
    method = pictures.DITHERS[dither or ("none" if is_art else "ordered" if is_film
                                         else "diffusion")]
    return method(picture, levels) if levels else picture


def draw(frames: Iterable[tuple[Image.Image, float]], glass: Glass, dither: str | None = None,
         invert: bool = False, is_film: bool = False) -> Iterator[tuple[Image.Image, float]]:
    """A film's first frame that has anything in it decides for all, so that none flickers."""
    is_art = None
    for frame, seconds in frames:
        # What has the panel's very size was made for it.
        room = Box(0, 0, *glass.size) if frame.size == glass.size else glass.parts()[1]
        if is_art is None and not frame.getcolors(1):
            is_art = _is_artwork(frame) and not (glass.mode == "1" and _is_scene(frame, room[2:]))
        part = _rendered(frame, room[2:], glass.mode, bool(is_art), dither, invert, is_film)
        whole = Image.new(part.mode, glass.size)
        whole.paste(part, room[:2])
        yield whole, seconds
