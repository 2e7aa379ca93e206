"""Distance-field textures and atlases."""

import ctypes as c
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, Unpack

from . import _abi
from ._arguments import checked, instance
from ._field import Field
from ._font import Font, Glyph
from ._image import BY_CHANNELS, Box, Color, Image, array_interface, made_image, packed_color
from ._library import Handle, constant_names, convert, listed, options, record, values_of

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
    """An outline's field on a grid. `transform` is xx, xy, yx, yy, dx, dy from it to texels, y down."""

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


def _atlas_glyph(found: _abi.gfld_atlas_glyph) -> AtlasGlyph:
    return convert(AtlasGlyph, found, place=Box(*values_of(found.place)))


class Atlas(Handle):
    """Some glyphs on `pages` of equal size. `glyphs` gives each id's record."""

    _noun = "atlas"

    def __init__(
        self,
        font: Font,
        glyphs: Iterable[Glyph],
        *,
        size: float = 32,
        padding: int = 0,
        spacing: int = 0,
        dimensions: Literal[
            "smallest", "fixed", "square", "power_of_two", "power_of_two_square"
        ] = "smallest",
        width: int | None = None,
        height: int | None = None,
        threads: int = 1,
        **style: Unpack[TextureOptions],
    ) -> None:
        given = {"size": size, "padding": padding, "spacing": spacing, "threads": threads}
        settings = options(
            _abi.gfld_atlas_options,
            {**given, "dimensions": dimensions, "width": width, "height": height},
            dimensions="dimensions",
        )
        self._construct(
            "atlas_new",
            font,
            *instance(font, Font, "font")._glyph_array(glyphs),
            _texture_options(style),
            settings,
        )
        self.pages = [
            Texels(page) for page in listed("atlas_get_pages", _abi.gfld_texture_info, self, strided=True)
        ]
        records = listed("atlas_get_glyphs", _abi.gfld_atlas_glyph, self, strided=True)
        self.glyphs: dict[int, AtlasGlyph] = {found.glyph: _atlas_glyph(found) for found in records}
