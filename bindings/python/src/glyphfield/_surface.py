"""What a `draw` method paints on: an `Image`, an array, or a Pillow image.

Pillow does not lend its memory. The part of its image that a drawing can touch is copied out, drawn on and
pasted back, so the time does not depend on the image's size.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from . import _abi
from ._arguments import checked
from ._errors import InvalidArgumentError
from ._image import Box, Format, Image, PaintOptions, is_pillow_image, target
from ._library import values_of

# The library has no format of grey with alpha, so that mode is drawn in RGBA.
_DRAWING_MODES = {"1": "1", "L": "L", "LA": "RGBA", "RGB": "RGB", "RGBA": "RGBA"}
_FORMATS: dict[str, Format] = {"1": "mono1", "L": "grey8", "RGB": "rgb8", "RGBA": "rgba8_straight"}


class Surface(NamedTuple):
    """A paint and a canvas, whose corner lies at `left`, `top` in the caller's pixels."""

    paint: _abi.gfld_paint
    canvas: _abi.gfld_canvas
    left: int = 0
    top: int = 0

    def place(self, x: float, y: float) -> tuple[float, float]:
        """A position in the caller's pixels as one on the canvas."""
        # Without arithmetic, an argument of the wrong kind reaches the check that names it.
        if self.left == self.top == 0:
            return x, y
        return x - self.left, y - self.top


@contextmanager
def drawing_on(pixels: Any, given: dict[str, Any], reach: Callable[[], Box]) -> Iterator[Surface]:
    """The surface for one drawing. It takes the paint's options out of `given`.

    `reach` gives the pixels that the drawing can touch. It is called after that, and only for a Pillow image.
    """
    if not is_pillow_image(pixels):
        yield Surface(*target(pixels, given))
        return
    mode = _drawing_mode(pixels.mode)
    paint = {name: given.pop(name) for name in PaintOptions.__annotations__ if name in given}
    area = _intersection(Box(0, 0, *pixels.size), reach())
    if (clip := paint.pop("clip", None)) is not None:
        area = _intersection(area, Box(*values_of(checked(clip, _abi.gfld_box, "clip"))))
    corners = (area.left, area.top, area.left + area.width, area.top + area.height)
    part = pixels.crop(corners).convert(mode)
    copy = Image(area.width, area.height, _FORMATS[mode], part.tobytes())
    yield Surface(*target(copy, paint), area.left, area.top)
    if copy.data:
        part.frombytes(bytes(copy.data))
        pixels.paste(part.convert(pixels.mode), corners)


def _drawing_mode(mode: str) -> str:
    if mode not in _DRAWING_MODES:
        known = ", ".join(_DRAWING_MODES)
        raise InvalidArgumentError(
            f"cannot draw on a Pillow image of mode {mode}; convert it to one of {known}"
        )
    return _DRAWING_MODES[mode]


def _intersection(first: Box, second: Box) -> Box:
    left = max(first.left, second.left)
    top = max(first.top, second.top)
    right = min(first.left + first.width, second.left + second.width)
    bottom = min(first.top + first.height, second.top + second.height)
    if right <= left or bottom <= top:
        return Box(0, 0, 0, 0)
    return Box(left, top, right - left, bottom - top)
