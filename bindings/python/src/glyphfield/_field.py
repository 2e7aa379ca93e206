"""Signed distance fields: positive inside the ink, with y up."""

import ctypes as c
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, is_dataclass
from typing import Any, Literal, NamedTuple, Unpack

from . import _abi
from ._arguments import array, each, wrong_type
from ._hints import Stem, StemWidth, Zone
from ._image import Box, Image, made_image
from ._library import Handle, call, constant, convert, listed, options, output, record, values_of
from ._path import Path, Point, as_path
from ._render import DrawOptions, RenderOptions, render_options
from ._surface import drawing_on


@dataclass(frozen=True)
class FieldInfo:
    """What a field promises. `bounds` is x_min, y_min, x_max, y_max."""

    bounds: tuple[float, float, float, float]
    error: float
    range: float
    stroke_width: float
    is_bound: bool


class Sample(NamedTuple):
    """A field's value at one point. The gradient points into the ink."""

    distance: float
    gradient: Point


def _tuples(records: Iterable[Any], kind: type, name: str) -> Iterator[tuple[Any, ...]]:
    """The fields of each dataclass, which should be a `kind`."""
    for entry in each(records, name):
        if not is_dataclass(entry) or isinstance(entry, type):
            raise wrong_type(f"each of {name}", f"a {kind.__name__}", entry)
        yield astuple(entry)


class Field(Handle):
    """A distance field. The constructor cleans a path and makes its exact field."""

    _noun = "field"

    def __init__(self, path: Path | str, fill: Literal["non_zero", "even_odd"] = "non_zero") -> None:
        path = as_path(path)
        with path._lock:
            self._construct("field_new", path, constant("fill", fill))

    @property
    def info(self) -> FieldInfo:
        """The bounds, error and range."""
        return convert(FieldInfo, record("field_get_info", _abi.gfld_field_info, self))

    def adf(self, *, error: float | None = None, range: float | None = None) -> "Field":
        """An adaptive field, which is much quicker to read and draw. The defaults are 1/1024 and 1/48."""
        return Field._made_by(
            "field_new_adf", self, options(_abi.gfld_adf_options, {"error": error, "range": range})
        )

    def hinted(self, zones: Iterable[Zone] = (), widths: Iterable[StemWidth] = ()) -> "Field":
        """The field analysed once for auto-hinting. The first top zone is taken for the x-height."""
        records, count = array(_abi.gfld_zone, _tuples(zones, Zone, "zones"), "zones")
        standards = array(_abi.gfld_stem_width, _tuples(widths, StemWidth, "widths"), "widths")
        return Field._made_by("field_new_hinted", self, records, c.sizeof(_abi.gfld_zone), count, *standards)

    def stems(self) -> list[Stem]:
        """The stems that auto-hinting finds."""
        return [convert(Stem, stem) for stem in listed("field_get_stems", _abi.gfld_stem, self, strided=True)]

    def outline(self) -> Path:
        """An exact field's clean outline, without overlaps."""
        return Path._made_by("path_new_from_field", self)

    def sample(self, points: Iterable[Point]) -> list[Sample]:
        """The distance and gradient at each point."""
        places, count = array(_abi.gfld_point, points, "points")
        samples = (_abi.gfld_sample * count)()
        call("field_sample", self, places, count, samples)
        return [Sample(sample.distance, values_of(sample.gradient)) for sample in samples]

    def box(self, x: float = 0, y: float = 0, **style: Unpack[RenderOptions]) -> Box:
        """The pixels that `draw` can touch."""
        return Box(*values_of(output("field_get_box", _abi.gfld_box, self, render_options(style), x, y)))

    def draw(self, pixels: Any, x: float, y: float, **style: Unpack[DrawOptions]) -> None:
        """Draw on an `Image`, a Pillow image or a uint8 array, with the field's origin at `x`, `y`."""
        rest: dict[str, Any] = dict(style)
        with drawing_on(pixels, rest, lambda: self.box(x, y, **rest)) as surface:
            place = surface.place(x, y)
            call("field_draw", self, render_options(rest), *place, surface.paint, surface.canvas)

    def render(self, x: float = 0, y: float = 0, **style: Unpack[RenderOptions]) -> Image:
        """The coverage, in an image that just holds it."""
        return made_image("image_new_from_field", self, render_options(style), x, y)
