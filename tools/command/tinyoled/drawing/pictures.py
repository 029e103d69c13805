# SPDX-License-Identifier: GPL-2.0
"""Fits any Pillow image to a panel's size and shades."""

import functools

from PIL import Image, ImageChops

Size = tuple[int, int]
GREY_STEP = 17
LEVELS = {"1": 2, "L": 16}


def opaque(image: Image.Image) -> Image.Image:
    """In mode L or RGB, over black."""
    if image.mode.startswith("I"):
        # Sixteen bits a sample, which a plain conversion would clip to white.
        return image.convert("I").point(lambda value: value * (1 / 257)).convert("L")
    if image.mode in ("RGBA", "LA", "PA") or "transparency" in image.info:
        black = Image.new("RGBA", image.size, "black")
        return Image.alpha_composite(black, image.convert("RGBA")).convert("RGB")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


def fitted(image: Image.Image, size: Size) -> Image.Image:
    """Centred on black, as large as fits."""
    image = opaque(image)
    if image.size == size:
        return image
    return centred(scaled(image, size, False, bool(image.getcolors(16))), size)


def scaled(image: Image.Image, size: Size, is_solid: bool, is_pixel_art: bool) -> Image.Image:
    """Pixel art grows only by whole steps, to stay sharp. Solid art must get no ringing."""
    scale = min(size[0] / image.width, size[1] / image.height)
    method = Image.Resampling.BOX if is_solid and scale < 1 else Image.Resampling.LANCZOS
    if is_pixel_art and scale >= 1:
        scale, method = int(scale), Image.Resampling.NEAREST
    return image.resize((max(1, round(image.width * scale)), max(1, round(image.height * scale))),
                        method, reducing_gap=3)


def centred(image: Image.Image, size: Size) -> Image.Image:
    whole = Image.new(image.mode, size)
    whole.paste(image, ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
    return whole


def diffused(image: Image.Image, levels: int) -> Image.Image:
    """Floyd-Steinberg dithering: the best for a still picture."""
    grey = image.convert("L")
    if levels == 2:
        return grey.convert("1")
    palette = Image.new("P", (1, 1))
    palette.putpalette([level * GREY_STEP for level in range(levels) for _ in "RGB"])
    return grey.convert("RGB").quantize(palette=palette).convert("L")


def ordered(image: Image.Image, levels: int) -> Image.Image:
    """A pattern fixed to position, so that what stands still in a film costs no bus time."""
    step = 255 // (levels - 1)
    raised = ImageChops.add(image.convert("L"), _bayer(image.size, step))
    return raised.point(lambda value: value // step * step)


def nearest(image: Image.Image, levels: int) -> Image.Image:
    step = 255 // (levels - 1)
    return image.convert("L").point(lambda value: round(value / step) * step)


DITHERS = {"diffusion": diffused, "ordered": ordered, "none": nearest}


@functools.cache
def _bayer(size: Size, step: int) -> Image.Image:
    def rank(x: int, y: int) -> int:
        return sum((2 * ((x ^ y) >> bit & 1) + (y >> bit & 1)) << 4 - 2 * bit for bit in range(3))

    tile = [bytes((2 * rank(x, y) + 1) * step // 128 for x in range(8)) for y in range(8)]
    width, height = size
    return Image.frombytes("L", size, b"".join((tile[y % 8] * (width // 8 + 1))[:width]
                                               for y in range(height)))
