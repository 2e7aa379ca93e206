"""Distance-field textures and atlases."""

import ctypes as c
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, NamedTuple, Self, TypedDict, Unpack

from . import _abi
from ._arguments import checked, each, instance, wrong_type
from ._errors import Error, _from_status
from ._field import Field
from ._font import Font, Glyph
from ._image import BY_CHANNELS, Box, Color, Image, array_interface, made_image, packed_color
from ._library import Handle, constant, constant_names, convert, listed, options, record, string, values_of

_FLOAT = "<f4" if sys.byteorder == "little" else ">f4"


class TextureOptions(TypedDict, total=False):
    """How a texture is made. The C header describes each."""

    kind: Literal["sdf", "psdf", "msdf", "mtsdf", "coverage", "mask", "color"]
    range: float
    range_middle: float
    is_float: bool
    corner_angle: float
    error_correction: bool
    fitting: Literal["auto", "exact", "edges"]
    palette: int
    foreground: Color


def _texture_options(given: TextureOptions) -> _abi.gfld_texture_options:
    settings: dict[str, Any] = dict(given)
    if settings.get("foreground") is not None:
        settings["foreground"] = packed_color(settings["foreground"], "foreground")
    return options(_abi.gfld_texture_options, settings, kind="texture", fitting="fitting")


class Texels:
    """A copy of a texture's values, which `numpy.asarray` takes. Rows run from the top."""

    def __init__(self, info: _abi.gfld_texture_info) -> None:
        self.width: int = info.width
        self.height: int = info.height
        self.channels: int = info.channels
        self.range: float = info.range
        self.range_middle: float = info.range_middle
        self.edge_value: float = info.edge_value
        self.is_float = bool(info.is_float)
        self.kind = constant_names("texture")[info.kind]
        self.data = c.string_at(
            info.texels, self.width * self.height * self.channels * (4 if self.is_float else 1)
        )

    @property
    def __array_interface__(self) -> dict[str, Any]:
        return array_interface(
            self.data, self.width, self.height, self.channels, _FLOAT if self.is_float else "|u1"
        )

    def tobytes(self) -> bytes:
        """The values, as Pillow's `fromarray` reads them."""
        return self.data

    def to_image(self) -> Image:
        """Byte values as an image, to save."""
        return Image(
            self.width,
            self.height,
            "rgba8" if self.kind == "color" else BY_CHANNELS[self.channels],
            self.data,
        )


@dataclass(frozen=True)
class Mismatch:
    """A texture's errors after bilinear sampling, as means over its area."""

    pixels: float
    weighted_pixels: float
    weighted_distance: float


class Texture(Handle, Texels):
    """Any field on a grid. `transform` is xx, xy, yx, yy, dx, dy from it to texels, y down."""

    _noun = "texture"

    def __init__(
        self,
        field: Field,
        width: int,
        height: int,
        transform: Iterable[float],
        **style: Unpack[TextureOptions],
    ) -> None:
        self._field = field
        self._transform = checked(transform, _abi.gfld_transform, "transform")
        self._construct("texture_new", field, width, height, self._transform, _texture_options(style))
        Texels.__init__(self, record("texture_get_info", _abi.gfld_texture_info, self))

    def preview(self, scale: float) -> Image:
        """The texture drawn as the shaders do, at `scale` pixels to a texel."""
        return made_image("image_new_from_texture", self, scale)

    def measure(self) -> Mismatch:
        """How far the sampled texture is from its outline."""
        return convert(
            Mismatch,
            record("texture_measure", _abi.gfld_texture_mismatch, self, self._field, self._transform),
        )


@dataclass(frozen=True)
class AtlasGlyph:
    """A glyph's texels, and their outer sides as x_min, y_min, x_max, y_max in ems from the pen."""

    glyph: int
    page: int
    advance: float
    place: Box
    plane: tuple[float, float, float, float]
    is_color: bool = False
    font: int = 0


def _atlas_glyph(found: _abi.gfld_atlas_glyph) -> AtlasGlyph:
    return convert(AtlasGlyph, found, place=Box(*values_of(found.place)))


Dimensions = Literal[
    "smallest", "fixed", "square", "power_of_two", "power_of_two_square", "any_square", "even_square"
]
Axes = Literal["both", "horizontal", "vertical", "none"]
Unit = Literal["texels", "ems"]


class Padding(NamedTuple):
    """Room on each side of a glyph in an atlas."""

    left: float
    bottom: float
    right: float
    top: float
    unit: Unit = "texels"


class AtlasOptions(TextureOptions, total=False):
    """How an atlas is made. The C header describes each. A padding that is a number is in texels."""

    size: float
    fits_size: bool
    range_unit: Unit
    padding: int
    inner_padding: float | Padding
    outer_padding: float | Padding
    miter_limit: float
    alignment: Axes
    spacing: int
    shares_borders: bool
    dimensions: Dimensions
    width: int | None
    height: int | None
    is_single_page: bool
    is_grid: bool
    columns: int
    cell_dimensions: Dimensions
    cell_width: int
    cell_height: int
    fixed_origin: Axes
    skips_faulty_glyphs: bool
    threads: int


def _padding(value: object, name: str) -> tuple[float | Real, ...]:
    if isinstance(value, Padding):
        return (value.left, value.bottom, value.right, value.top, constant("unit", value.unit))
    if isinstance(value, Real):
        return (value, value, value, value, _abi.GFLD_UNIT_TEXELS)
    raise wrong_type(name, "a number or a Padding", value)


def _atlas_options(given: AtlasOptions) -> tuple[_abi.gfld_texture_options, _abi.gfld_atlas_options]:
    layout: dict[str, Any] = dict(given)
    texture: Any = {name: layout.pop(name) for name in TextureOptions.__annotations__ if name in layout}
    for name in ("inner_padding", "outer_padding"):
        if layout.get(name) is not None:
            layout[name] = _padding(layout[name], name)
    groups = {"dimensions": "dimensions", "cell_dimensions": "dimensions", "range_unit": "unit"}
    settings = options(_abi.gfld_atlas_options, layout, alignment="axes", fixed_origin="axes", **groups)
    return _texture_options(texture), settings


class AtlasFont(NamedTuple):
    """One of the fonts of an atlas. It gets `scale` times the atlas's texels per em."""

    font: Font
    glyphs: Iterable[Glyph]
    scale: float = 1


@dataclass(frozen=True)
class AtlasGrid:
    """An atlas's cells. `origin` is in texels from a cell's top left, on the axes of `fixed_origin`."""

    cell_width: int
    cell_height: int
    columns: int
    rows: int
    fixed_origin: Axes
    origin: tuple[float, float]
    is_cut: bool


@dataclass(frozen=True)
class SkippedGlyph:
    """A glyph that `skips_faulty_glyphs` left out, with the index of its font."""

    font: int
    glyph: int
    error: Error


class Atlas(Handle):
    """Some glyphs on `pages` of equal size, at `size` texels per em. `glyphs` gives each id's record."""

    _noun = "atlas"

    def __init__(self, font: Font, glyphs: Iterable[Glyph], **settings: Unpack[AtlasOptions]) -> None:
        ids = instance(font, Font, "font")._glyph_array(glyphs)
        self._construct("atlas_new", font, *ids, *_atlas_options(settings))
        self._read(font_count=1)

    @classmethod
    def from_fonts(cls, fonts: Iterable[AtlasFont], **settings: Unpack[AtlasOptions]) -> Self:
        """One atlas of several fonts. `glyphs_by_font` has the records of each, and `glyphs` the first's."""
        sources = [
            instance(source, AtlasFont, "each of fonts", "an AtlasFont") for source in each(fonts, "fonts")
        ]
        entries = (_abi.gfld_atlas_font * len(sources))()
        # The entries only point at these.
        id_arrays = [instance(font, Font, "font")._glyph_array(glyphs) for font, glyphs, _ in sources]
        for entry, source, (ids, count) in zip(entries, sources, id_arrays, strict=True):
            entry.font = source.font._as_parameter_
            entry.glyphs = c.addressof(ids)
            entry.count = count
            entry.scale = checked(source.scale, c.c_float, "scale")
        stride = c.sizeof(_abi.gfld_atlas_font)
        atlas = cls._made_by("atlas_new_from_fonts", entries, stride, len(entries), *_atlas_options(settings))
        atlas._read(len(sources))
        return atlas

    def _read(self, font_count: int) -> None:
        pages = listed("atlas_get_pages", _abi.gfld_texture_info, self, strided=True)
        self.pages = [Texels(page) for page in pages]
        self.glyphs_by_font: list[dict[int, AtlasGlyph]] = [{} for _ in range(font_count)]
        for found in listed("atlas_get_glyphs", _abi.gfld_atlas_glyph, self, strided=True):
            self.glyphs_by_font[found.font].setdefault(found.glyph, _atlas_glyph(found))
        self.glyphs = self.glyphs_by_font[0]
        self.skipped: list[SkippedGlyph] = []
        for index, found in enumerate(
            listed("atlas_get_skipped", _abi.gfld_skipped_glyph, self, strided=True)
        ):
            error = _from_status(found.status, string("atlas_get_skip_reason", self, index))
            self.skipped.append(SkippedGlyph(found.font, found.glyph, error))
        info = record("atlas_get_info", _abi.gfld_atlas_info, self)
        self.size: float = info.size
        self.outer_padding = Padding(*values_of(info.outer_padding)[:4])
        grid = convert(AtlasGrid, info, fixed_origin=constant_names("axes")[info.fixed_origin])
        self.grid = grid if grid.columns else None
