"""A layout as quads for a GPU."""

import ctypes as c
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, overload

from . import _abi
from ._arguments import wrong_type
from ._atlas import Atlas
from ._dynamic_atlas import Content, DynamicAtlas
from ._image import Color, packed_color
from ._library import Handle, call, constant_names, convert, options, values_of
from ._render import Decoration
from ._shaping import _decoration

Point = tuple[float, float]


class QuadOptions(Decoration, total=False):
    """How a layout becomes quads. The C header describes each."""

    color: Color
    selection: Literal["all", "outlines", "pictures"]
    skips_missing: bool


@dataclass(frozen=True)
class Quad:
    """Four corners as a triangle strip from the top left, and the `texels` stretched between them.

    `texels` and `uv` are left, top, right and bottom. A sampled distance, times `distance_scale` and plus
    `distance_offset`, is pixels inside the edge. `cluster` is the offset of the glyph's first character.
    """

    corners: tuple[Point, Point, Point, Point]
    texels: tuple[float, float, float, float]
    uv: tuple[float, float, float, float]
    page: int
    content: Content
    color: tuple[int, int, int, int]
    distance_scale: float
    distance_offset: float
    effect: Literal["fill", "outline", "glow", "shadow"]
    effect_size: float
    cluster: int | None


class Quads(Sequence[Quad]):
    """Quads in the order to draw them. `records` has them as C's `gfld_quad`, to upload or to give numpy."""

    def __init__(self, records: c.Array[_abi.gfld_quad], index_of: Callable[[int], int]) -> None:
        self.records = records
        self._index_of = index_of

    def __len__(self) -> int:
        return len(self.records)

    @overload
    def __getitem__(self, index: int) -> Quad: ...
    @overload
    def __getitem__(self, index: slice) -> list[Quad]: ...
    def __getitem__(self, index: int | slice) -> Quad | list[Quad]:
        if isinstance(index, slice):
            return list(map(self._quad, self.records[index]))
        return self._quad(self.records[index])

    def _quad(self, found: _abi.gfld_quad) -> Quad:
        return convert(
            Quad,
            found,
            corners=tuple(map(values_of, found.corners)),
            content=constant_names("content")[found.content],
            color=tuple(found.color.to_bytes(4)),
            effect=constant_names("effect")[found.effect],
            cluster=None if found.cluster == _abi.GFLD_NO_CLUSTER else self._index_of(found.cluster),
        )


def quad_records(
    layout: Handle, atlas: Atlas | DynamicAtlas, x: float, y: float, style: Mapping[str, Any]
) -> c.Array[_abi.gfld_quad]:
    if not isinstance(atlas, Atlas | DynamicAtlas):
        raise wrong_type("atlas", "an Atlas or a DynamicAtlas", atlas)
    rest = dict(style)
    given = {name: rest.pop(name, None) for name in ("color", "selection", "skips_missing")}
    if given["color"] is not None:
        given["color"] = packed_color(given["color"], "color")
    settings = options(_abi.gfld_quad_options, given, selection="selection")
    inputs = layout, atlas, _decoration(rest, style.get("color")), x, y, settings
    name = "layout_get_quads" if isinstance(atlas, Atlas) else "layout_get_dynamic_quads"
    stride = c.sizeof(_abi.gfld_quad)
    count = c.c_size_t()
    with atlas._lock:
        call(name, *inputs, None, stride, 0, c.byref(count))
        records = (_abi.gfld_quad * count.value)()
        call(name, *inputs, records, stride, len(records), c.byref(count))
    return records
