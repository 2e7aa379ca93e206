"""A layout as quads for a GPU."""

import ctypes as c
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, overload

from . import _abi
from ._arguments import instance, wrong_type
from ._atlas import Atlas
from ._dynamic_atlas import Content, DynamicAtlas
from ._field_buffer import FieldBuffer
from ._image import Color, packed_color
from ._library import Handle, Struct, call, constant_names, convert, options, values_of
from ._render import Decoration
from ._shaping import _decoration

Point = tuple[float, float]
Effect = Literal["fill", "outline", "glow", "shadow"]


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
    effect: Effect
    effect_size: float
    cluster: int | None


@dataclass(frozen=True)
class FieldQuad:
    """A field of a `FieldBuffer`, and what is drawn from it between the columns `left` and `right`.

    `transform` takes its ems to pixels. `cluster` is the offset of the glyph's first character.
    """

    transform: tuple[float, float, float, float, float, float]
    left: float
    right: float
    embolden: float
    effect_size: float
    field: int
    effect: Effect
    color: tuple[int, int, int, int]
    cluster: int | None


AnyQuad = TypeVar("AnyQuad", Quad, FieldQuad)


class Quads(Sequence[AnyQuad]):
    """Quads in the order to draw them. `records` has them as C's structs, to upload or to give numpy."""

    def __init__(self, kind: type[AnyQuad], records: c.Array[Any], index_of: Callable[[int], int]) -> None:
        self.records = records
        self._kind: type[AnyQuad] = kind
        self._index_of = index_of

    def __len__(self) -> int:
        return len(self.records)

    @overload
    def __getitem__(self, index: int) -> AnyQuad: ...
    @overload
    def __getitem__(self, index: slice) -> list[AnyQuad]: ...
    def __getitem__(self, index: int | slice) -> AnyQuad | list[AnyQuad]:
        if isinstance(index, slice):
            return list(map(self._quad, self.records[index]))
        return self._quad(self.records[index])

    def _quad(self, found: Any) -> AnyQuad:
        members: dict[str, Any] = {
            "color": tuple(found.color.to_bytes(4)),
            "effect": constant_names("effect")[found.effect],
            "cluster": None if found.cluster == _abi.GFLD_NO_CLUSTER else self._index_of(found.cluster),
        }
        if self._kind is Quad:
            members["corners"] = tuple(map(values_of, found.corners))
            members["content"] = constant_names("content")[found.content]
        return convert(self._kind, found, **members)


def quad_records(
    layout: Handle, atlas: Atlas | DynamicAtlas, x: float, y: float, style: Mapping[str, Any]
) -> c.Array[_abi.gfld_quad]:
    if not isinstance(atlas, Atlas | DynamicAtlas):
        raise wrong_type("atlas", "an Atlas or a DynamicAtlas", atlas)
    name = "layout_get_quads" if isinstance(atlas, Atlas) else "layout_get_dynamic_quads"
    return _records(name, _abi.gfld_quad, layout, atlas, x, y, style)


def field_quad_records(
    layout: Handle, buffer: FieldBuffer, x: float, y: float, style: Mapping[str, Any]
) -> c.Array[_abi.gfld_field_quad]:
    source = instance(buffer, FieldBuffer, "buffer")
    return _records("layout_get_field_quads", _abi.gfld_field_quad, layout, source, x, y, style)


def _records(
    name: str,
    kind: type[Struct],
    layout: Handle,
    source: Handle,
    x: float,
    y: float,
    style: Mapping[str, Any],
) -> c.Array[Struct]:
    rest = dict(style)
    given = {name: rest.pop(name, None) for name in ("color", "selection", "skips_missing")}
    if given["color"] is not None:
        given["color"] = packed_color(given["color"], "color")
    settings = options(_abi.gfld_quad_options, given, selection="selection")
    inputs = layout, source, _decoration(rest, style.get("color")), x, y, settings
    stride = c.sizeof(kind)
    count = c.c_size_t()
    with source._lock:
        call(name, *inputs, None, stride, 0, c.byref(count))
        records = (kind * count.value)()
        call(name, *inputs, records, stride, len(records), c.byref(count))
    return records
