"""Fonts, packs and their glyphs. Lengths are in ems unless a size is given."""

import ctypes as c
import mmap
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Any, Unpack

from . import _abi
from ._arguments import array, buffer, checked, each, instance, wrong_type
from ._errors import Error, InvalidArgumentError, NotFoundError
from ._field import Field
from ._hints import Script, Stem, StemWidth, Zone
from ._image import Box, Image, made_image
from ._kern_options import KernOptions, kern_options
from ._library import (
    Handle,
    call,
    constant,
    convert,
    listed,
    made_bytes,
    options,
    output,
    record,
    string,
    values_of,
)
from ._path import Path
from ._pictures import PICTURE_KINDS, Palette, PictureKind
from ._render import Decoration, DrawOptions, Kerning, RenderOptions, TextRenderOptions, render_options, take
from ._shaping import ShapedText
from ._surface import drawing_on
from ._text_options import feature_list, string_fields

Glyph = int | str
"""A glyph id, or one character."""

FontSource = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]


@dataclass(frozen=True)
class FontMetrics:
    """The measurements that all glyphs share, in ems with y up."""

    glyph_count: int
    units_per_em: int
    ascender: float
    descender: float
    line_gap: float
    x_height: float
    cap_height: float
    underline_position: float
    underline_thickness: float
    strike_position: float
    strike_thickness: float
    italic_angle: float
    is_monospaced: bool
    has_kerning: bool


@dataclass(frozen=True)
class GlyphMetrics:
    """A glyph's advance in pixels, and how much hinting widened its side bearings."""

    advance: float
    left_bearing_change: float
    right_bearing_change: float


@dataclass(frozen=True)
class Axis:
    """A way in which a variable font varies."""

    tag: str
    name: str
    min_value: float
    default_value: float
    max_value: float


@dataclass(frozen=True)
class NamedInstance:
    """An instance that the designer named, with its values for `Font.with_axes`."""

    name: str
    values: dict[str, float]


def read_source(source: FontSource, name: str = "source") -> bytes:
    """The bytes at a path, the rest of a binary file, or the bytes given."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return file.read()
    # A memory map has `read` too, but it is taken whole, like any other buffer.
    if hasattr(source, "read") and not isinstance(source, mmap.mmap):
        return _rest_of_file(source, name)
    if isinstance(source, bytes):
        return source
    return buffer(source, name, "a path, a binary file or bytes").tobytes()


def _rest_of_file(file: Any, name: str) -> bytes:
    # Reading nothing shows the mode of any file, where reading a font as text would fail to decode.
    if isinstance(file.read(0), str):
        raise TypeError(f'{name} must be a binary file, not a text file; open it with "rb"')
    return buffer(file.read(), f"what {name} reads", "bytes").tobytes()


def _tag(name: str) -> int:
    instance(name, str, "an axis tag")
    if not (name.isascii() and 1 <= len(name) <= 4):
        raise InvalidArgumentError(f"{name!r} is not an axis tag")
    return int.from_bytes(name.ljust(4).encode())


class Font(Handle):
    """One face of a font file, a pack or a saved cache, from a path, a file or bytes.

    Threads may share it.
    """

    _noun = "font"

    def __init__(self, source: FontSource, face: int = 0) -> None:
        data = read_source(source)
        try:
            self._construct("font_new", data, len(data), face)
        except Error as error:
            if isinstance(source, str | os.PathLike):
                error.args = (f"{os.fspath(source)}: {error}",)
            raise

    @staticmethod
    def count_faces(source: FontSource) -> int:
        """The number of faces in a file."""
        data = read_source(source)
        return output("font_count_faces", c.c_uint32, data, len(data)).value

    def with_axes(self, values: Mapping[str, float] | None = None, **more: float) -> "Font":
        """An instance, such as `with_axes(wght=700)`. Axes left out take their defaults."""
        if values and not hasattr(values, "keys"):
            raise wrong_type("values", "a dict of axis tags and numbers", values)
        given = {**(values or {}), **more}
        settings = ((_tag(name), checked(value, c.c_float, name)) for name, value in given.items())
        return Font._made_by("font_new_with_axes", self, *array(_abi.gfld_axis_value, settings, "values"))

    def with_normalized_coords(self, coords: Iterable[int]) -> "Font":
        """An instance from HarfBuzz's normalised coordinates, which run from -16384 to 16384."""
        return Font._made_by("font_new_with_normalized_coords", self, *array(c.c_int32, coords, "coords"))

    def with_kern_options(self, **options: Unpack[KernOptions]) -> "Font":
        """The same font, with these settings for its `optical` and `fallback` kerning."""
        return Font._made_by("font_new_with_kern_options", self, kern_options(options, self._glyph_id))

    @property
    def metrics(self) -> FontMetrics:
        """The measurements that all glyphs share."""
        return convert(FontMetrics, record("font_get_metrics", _abi.gfld_font_metrics, self))

    def metrics_at(self, size: float) -> FontMetrics:
        """The same when pictures are drawn at a size. A bitmap font's line is that of its strike."""
        pixels_per_em = checked(size, c.c_float, "size")
        return convert(
            FontMetrics, record("font_get_metrics_at", _abi.gfld_font_metrics, self, pixels_per_em)
        )

    @property
    def axes(self) -> list[Axis]:
        """The ways in which the font varies."""
        return [
            convert(
                Axis,
                axis,
                tag=axis.tag.to_bytes(4).decode().strip(),
                name=string("font_get_axis_name", self, index),
            )
            for index, axis in enumerate(listed("font_get_axes", _abi.gfld_axis, self, strided=True))
        ]

    @property
    def named_instances(self) -> list[NamedInstance]:
        """The instances that the designer named."""
        tags = [axis.tag for axis in self.axes]
        return [
            NamedInstance(
                string("font_get_instance_name", self, index),
                dict(zip(tags, listed("font_get_instance_values", c.c_float, self, index), strict=False)),
            )
            for index in range(record("font_get_metrics", _abi.gfld_font_metrics, self).named_instance_count)
        ]

    @property
    def palettes(self) -> list[Palette]:
        """The palettes for colour layers. The option `palette` takes an index among them."""
        return [
            convert(
                Palette,
                record("font_get_palette_info", _abi.gfld_palette_info, self, index),
                colors=[
                    tuple(color.to_bytes(4))
                    for color in listed("font_get_palette_colors", c.c_uint32, self, index)
                ],
            )
            for index in range(output("font_count_palettes", c.c_uint32, self).value)
        ]

    @property
    def strike_sizes(self) -> list[int]:
        """The sizes that the font has bitmaps for."""
        return listed("font_get_strike_sizes", c.c_uint32, self)

    def name(self, id: int = 4) -> str:
        """An entry of the name table: 1 is the family, 2 the style, 4 the full name."""
        return string("font_get_name", self, id)

    def characters(self) -> dict[str, int]:
        """Every character that has a glyph, with that glyph."""
        found = listed("font_get_characters", _abi.gfld_character, self)
        return {chr(entry.code_point): entry.glyph for entry in found}

    def glyph(self, glyph: Glyph) -> int:
        """The id of the glyph that shows a character. An id is returned as it is."""
        return self._glyph_id(glyph, "glyph")

    def _glyph_id(self, glyph: Glyph, name: str) -> int:
        if not isinstance(glyph, str):
            if not hasattr(glyph, "__index__"):
                raise wrong_type(name, "a glyph id or one character", glyph)
            return glyph
        if len(glyph) != 1:
            raise InvalidArgumentError(f"{glyph!r} is not one character")
        if found := output("font_get_glyph", c.c_uint32, self, ord(glyph)).value:
            return found
        raise NotFoundError(f"the font has no glyph for {glyph!r} (U+{ord(glyph):04X})")

    def _glyph_array(self, glyphs: Iterable[Glyph]) -> tuple[Any, int]:
        ids = (self._glyph_id(glyph, "each of glyphs") for glyph in each(glyphs, "glyphs"))
        return array(c.c_uint32, ids, "glyphs")

    def glyph_name(self, glyph: Glyph) -> str:
        """A glyph's PostScript name."""
        return string("glyph_get_name", self, self.glyph(glyph))

    def picture_kind(self, glyph: Glyph) -> PictureKind | None:
        """Whether the font has a glyph in colour, or as a black-and-white or grey bitmap."""
        return PICTURE_KINDS.get(output("glyph_get_picture_kind", c.c_uint32, self, self.glyph(glyph)).value)

    def glyph_metrics(self, glyph: Glyph, **style: Unpack[RenderOptions]) -> GlyphMetrics:
        """A glyph's advance at a size. A size of 1 gives ems."""
        found = record(
            "glyph_get_metrics", _abi.gfld_glyph_metrics, self, self.glyph(glyph), render_options(style)
        )
        return convert(GlyphMetrics, found)

    def outline(self, glyph: Glyph) -> Path:
        """A glyph's outline as the font has it."""
        return Path._made_by("path_new_from_glyph", self, self.glyph(glyph))

    def field(self, glyph: Glyph) -> Field:
        """A glyph's field: the exact one from a font file, or the adaptive one from a pack."""
        return Field._made_by("field_new_from_glyph", self, self.glyph(glyph))

    def kerning(self, glyphs: Iterable[Glyph], source: Kerning = "font") -> dict[tuple[int, int], float]:
        """The kerning among some glyphs, by pair of ids."""
        pairs = listed(
            "font_get_kerning",
            _abi.gfld_kerning_pair,
            self,
            *self._glyph_array(glyphs),
            constant("kerning", source),
        )
        return {(pair.left, pair.right): pair.value for pair in pairs}

    def zones(self, script: Script = "latin") -> list[Zone]:
        """The alignment zones that auto-hinting finds."""
        found = listed("font_get_zones", _abi.gfld_zone, self, constant("hint_script", script), strided=True)
        return [convert(Zone, zone) for zone in found]

    def glyph_zones(self, glyph: Glyph) -> list[Zone]:
        """The alignment zones that a glyph is fitted to, whatever its script."""
        found = listed("glyph_get_zones", _abi.gfld_zone, self, self.glyph(glyph), strided=True)
        return [convert(Zone, zone) for zone in found]

    def stem_widths(self, script: Script = "latin") -> list[StemWidth]:
        """The standard widths that auto-hinting finds."""
        found = listed("font_get_stem_widths", _abi.gfld_stem_width, self, constant("hint_script", script))
        return [convert(StemWidth, width) for width in found]

    def stems(self, glyph: Glyph) -> list[Stem]:
        """The stems that auto-hinting finds in a glyph."""
        found = listed("glyph_get_stems", _abi.gfld_stem, self, self.glyph(glyph), strided=True)
        return [convert(Stem, stem) for stem in found]

    def glyph_box(self, glyph: Glyph, x: float = 0, y: float = 0, **style: Unpack[RenderOptions]) -> Box:
        """The pixels that `draw_glyph` can touch."""
        found = output("glyph_get_box", _abi.gfld_box, self, self.glyph(glyph), render_options(style), x, y)
        return Box(*values_of(found))

    def draw_glyph(self, glyph: Glyph, pixels: Any, x: float, y: float, **style: Unpack[DrawOptions]) -> None:
        """Draw on an `Image`, a Pillow image or a uint8 array, with the glyph's origin at `x`, `y`."""
        rest: dict[str, Any] = dict(style)
        with drawing_on(pixels, rest, lambda: self.glyph_box(glyph, x, y, **rest)) as surface:
            settings = render_options(rest)
            place = surface.place(x, y)
            call("glyph_draw", self, self.glyph(glyph), settings, *place, surface.paint, surface.canvas)

    def render_glyph(self, glyph: Glyph, x: float = 0, y: float = 0, **style: Unpack[RenderOptions]) -> Image:
        """A glyph's coverage, in an image that just holds it. With `pictures`, colour comes as `rgba8`."""
        return made_image("image_new_from_glyph", self, self.glyph(glyph), render_options(style), x, y)

    def render(
        self, text: str, *, fallbacks: Iterable["Font"] = (), **style: Unpack[TextRenderOptions]
    ) -> Image:
        """A text's coverage, with 255 for full ink. It warns of characters that no font has."""
        rest = dict(style)
        decoration = take(rest, Decoration)
        others = [instance(font, Font, "each of fallbacks") for font in each(fallbacks, "fallbacks")]
        layout = ShapedText(text, [self, *others], rest)
        if layout.missing:
            warnings.warn(f"no font has {layout.missing!r}", stacklevel=2)
        return layout._render(None, decoration)

    def pack(
        self,
        glyphs: Iterable[Glyph],
        *,
        error: float | None = None,
        range: float | None = None,
        hints: bool = True,
        kerning: Kerning = "font",
        skips_faulty_glyphs: bool = False,
        compact: bool = False,
        shares_components: bool = True,
        format_version: int | None = None,
        features: str | Sequence[str] = "",
    ) -> bytes:
        """A `.gfld` pack of a text or of some glyphs, which `Font` opens.

        A `compact` one holds outlines. Any other holds fields, and effects need their reach as `range`.
        The first release reads only `format_version=1`.

        It shapes any text of those characters as the font does. `features` are kept besides those that apply
        unasked, or left out: `"smcp,-locl"`.
        """
        given = {
            "error": error,
            "range": range,
            "hints": hints,
            "kerning": kerning,
            "skips_faulty_glyphs": skips_faulty_glyphs,
            "compact": compact,
            "shares_components": shares_components,
            "format_version": format_version,
        }
        settings = options(_abi.gfld_pack_options, given, kerning="kerning")
        kept: list[Any] = []
        fields = string_fields("features", feature_list(features), kept)
        if isinstance(glyphs, str):
            fields |= string_fields("text", glyphs, kept)
        else:
            ids, count = self._glyph_array(glyphs)
            fields |= {"glyphs": c.addressof(ids), "glyph_count": count}
        return made_bytes("font_pack_selection", self, options(_abi.gfld_pack_selection, fields), settings)
