"""Strokes, set operations, offsets, deformations and components. Angles are in radians."""

import ctypes as c
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, TypedDict, Unpack

from . import _abi
from ._arguments import array, checked, each, instance, unpacked, utf8, wrong_type
from ._errors import InvalidArgumentError
from ._field import Field
from ._library import Handle, call, constant, made_bytes, options
from ._path import Path, Point, as_path

Operation = Literal["union", "intersection", "difference", "blend"]
Rect = tuple[float, float, float, float]
"""x_min, y_min, x_max, y_max."""
Transform = tuple[float, float, float, float, float, float]
"""xx, xy, yx, yy, dx, dy."""

IDENTITY: Transform = (1, 0, 0, 1, 0, 0)


class StrokeOptions(TypedDict, total=False):
    """The nib, its thickness as a share of its width, and the share of the stroke's length that is drawn."""

    nib: Literal["round", "square"]
    thickness: float
    written: float


def _profile(values: Any, name: str) -> tuple[Any, int]:
    """One value for a whole stroke, or several along it."""
    numbers = [values] if isinstance(values, Real) else each(values, name, "a number or several")
    return array(c.c_float, numbers, name)


def stroke(
    path: Path | str,
    width: float | Sequence[float],
    angle: float | Sequence[float] = 0,
    **pen: Unpack[StrokeOptions],
) -> Field:
    """A pen stroke along a path. Several widths or angles are spread evenly along it and joined smoothly."""
    path = as_path(path)
    settings = options(_abi.gfld_stroke_options, pen, nib="nib")
    widths = _profile(width, "width")
    angles = _profile(angle, "angle")
    with path._lock:
        return Field._made_by("field_new_stroke_along", path, *widths, *angles, settings)


def _stroke_point(point: Sequence[float]) -> tuple[Point, float, float]:
    """The position, pressure and angle of a point, which may leave out the last or the last two."""
    match tuple(each(point, "each of points", "2 to 4 numbers")):
        case (x, y):
            return (x, y), 1, 0
        case (x, y, pressure):
            return (x, y), pressure, 0
        case (x, y, pressure, angle):
            return (x, y), pressure, angle
        case numbers:
            raise TypeError(f"each of points must be 2 to 4 numbers, not {len(numbers)}")


def stroke_through(
    points: Iterable[Sequence[float]], width: float, *, tolerance: float = 0, **pen: Unpack[StrokeOptions]
) -> Field:
    """A smooth stroke through points of x, y and perhaps a pressure, which scales `width`, and an angle.

    With a `tolerance`, it has few curves and passes that near to each point, as in `fit_curves`.
    """
    samples = array(_abi.gfld_stroke_point, map(_stroke_point, each(points, "points")), "points")
    settings = options(_abi.gfld_stroke_options, {**pen, "tolerance": tolerance}, nib="nib")
    return Field._made_by("field_new_stroke_through", *samples, width, settings)


def _combined(first: Field, second: Field, operation: Operation, radius: float = 0) -> Field:
    return Field._made_by("field_new_combined", first, second, constant("operation", operation), radius)


def union(*fields: Field) -> Field:
    """The ink of any of the fields, with no seam where they meet."""
    whole = Components()
    whole.define("union", fields)
    return whole.build("union")


def intersection(first: Field, second: Field) -> Field:
    """The ink of both."""
    return _combined(first, second, "intersection")


def difference(first: Field, second: Field) -> Field:
    """The ink of the first where the second has none."""
    return _combined(first, second, "difference")


def blend(first: Field, second: Field, radius: float) -> Field:
    """A union with fillets, which reach about `radius` from where the two meet."""
    return _combined(first, second, "blend", radius)


def offset(field: Field, distance: float) -> Field:
    """The field with every edge moved outwards, or inwards if the distance is negative."""
    return Field._made_by("field_new_offset", field, distance)


def transform(field: Field, matrix: Transform) -> Field:
    """The field moved by any transform that can be inverted."""
    return Field._made_by("field_new_transformed", field, checked(matrix, _abi.gfld_transform, "matrix"))


def deform(field: Field, offsets: Sequence[Sequence[Point]], area: Rect | None = None) -> Field:
    """The field bent by moving a lattice over its bounds or `area`. Rows run from the bottom."""
    rows = [list(each(row, "each of offsets", "a row of points")) for row in each(offsets, "offsets")]
    if len({len(row) for row in rows}) != 1:
        raise InvalidArgumentError("the offsets must be rows of equal length")
    points = array(_abi.gfld_point, (point for row in rows for point in row), "offsets")
    if area is None:
        area = instance(field, Field, "field").info.bounds
    rect = checked(area, _abi.gfld_rect, "area")
    return Field._made_by("field_new_deformed", field, rect, len(rows[0]), *points)


def rebuild(field: Field) -> Field:
    """The exact field of any field's traced outline, which holds true distances at any range."""
    return Field._made_by("field_new_rebuilt", field)


def _designed_glyph(character: str, entry: tuple[Field, float]) -> tuple[object, int, object]:
    """The field, code point and advance of one item of `pack_fields`."""
    field, advance = unpacked(entry, 2, f"glyphs[{character!r}]")
    try:
        return field, ord(character), advance
    except TypeError:
        raise TypeError(f"each key of glyphs must be one character, not {character!r}") from None


def pack_fields(
    glyphs: Mapping[str, tuple[Field, float]],
    *,
    error: float | None = None,
    range: float | None = None,
    format_version: int | None = None,
) -> bytes:
    """A `.gfld` pack, which `Font` opens, from each character's field and advance in ems."""
    if not hasattr(glyphs, "items"):
        raise wrong_type("glyphs", "a dict of characters with a field and an advance each", glyphs)
    # The list keeps alive the fields of a mapping that makes them on demand.
    entries = [_designed_glyph(character, entry) for character, entry in glyphs.items()]
    given = {"error": error, "range": range, "format_version": format_version}
    settings = options(_abi.gfld_pack_options, given)
    return made_bytes("fields_pack", *array(_abi.gfld_designed_glyph, entries, "glyphs"), settings)


@dataclass(frozen=True)
class Part:
    """A field or the name of a component, where it is put, and how it changes the parts before it."""

    source: Field | str
    transform: Transform = IDENTITY
    operation: Operation = "union"
    radius: float = 0


class Components(Handle):
    """Named parts. Glyphs are components too, so defining a stem anew changes all that use it."""

    _noun = "components"

    def __init__(self) -> None:
        self._construct("components_new")

    def define(self, name: str, parts: Iterable[Part | Field | str]) -> None:
        """Define a component, or replace it. Those that it names need not be defined yet."""
        given = [part if isinstance(part, Part) else Part(part) for part in each(parts, "parts")]
        records = (_abi.gfld_component_part * len(given))()
        # The records hold only the addresses of the names, so this list keeps them alive.
        names = []
        for record, part in zip(records, given, strict=True):
            if isinstance(part.source, str):
                data, record.component_length = utf8(part.source, "a part's source")
                names.append(c.create_string_buffer(data))
                record.component = c.addressof(names[-1])
            else:
                record.field = checked(part.source, c.POINTER(_abi.gfld_field), "a part that is not a name")
            record.transform = checked(part.transform, _abi.gfld_transform, "a part's transform")
            record.radius = checked(part.radius, c.c_float, "a part's radius")
            record.operation = constant("operation", part.operation)
        with self._lock:
            call(
                "components_define",
                self,
                *utf8(name, "name"),
                records,
                c.sizeof(_abi.gfld_component_part),
                len(records),
            )

    def build(self, name: str) -> Field:
        """The field of a component as it is defined at this moment."""
        with self._lock:
            return Field._made_by("field_new_from_component", self, *utf8(name, "name"))
