"""Painterly drawing of any field: contour lines, hatching and brush marks."""

import ctypes as c
import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from . import _abi
from ._arguments import each, instance
from ._field import Field
from ._image import Box, Color, packed_color
from ._library import call, options
from ._surface import drawing_on

_EVERYWHERE = Box(0, 0, 2**31 - 1, 2**31 - 1)


@dataclass(frozen=True)
class Marks:
    """One set of marks, in the field's units and in radians. The C header describes each setting.

    They fill the band of distances from `outer` to `inner`, which by default is the ink. Outside is negative.
    """

    kind: Literal["contours", "hatching", "brush"]
    _: KW_ONLY
    color: Color = 255
    outer: float = 0
    inner: float | None = None
    outer_fade: float = 0
    inner_fade: float = 0
    spacing: float = 0.025
    width: float = 0.01
    length: float = 0.12
    angle: float = 0
    phase: float = 0
    relief: float = 0
    shading: float = 0
    light: float = 0.75 * math.pi
    seed: int = 0


def _marks_struct(marks: Marks) -> _abi.gfld_marks:
    given = vars(instance(marks, Marks, "each of marks"))
    return options(_abi.gfld_marks, {**given, "color": packed_color(marks.color, "color")}, kind="mark")


def draw_marks(
    field: Field,
    pixels: Any,
    x: float,
    y: float,
    marks: Marks | Iterable[Marks],
    *,
    size: float,
    clip: tuple[int, int, int, int] | None = None,
) -> None:
    """Draw each set of marks in turn on an `Image`, a Pillow image or a uint8 array.

    The field's origin is at `x`, `y`, and `size` is the pixels in one of its units.
    """
    structs = [_marks_struct(one) for one in ([marks] if isinstance(marks, Marks) else each(marks, "marks"))]
    records = (_abi.gfld_marks * len(structs))(*structs)
    stride = c.sizeof(_abi.gfld_marks)
    with drawing_on(pixels, {"clip": clip}, lambda: _EVERYWHERE) as surface:
        call(
            "field_draw_marks",
            field,
            records,
            stride,
            len(structs),
            size,
            *surface.place(x, y),
            surface.canvas,
        )
