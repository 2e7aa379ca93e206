"""Shaped text. Lengths are in pixels with y down, and offsets are indices into the Python string."""

import ctypes as c
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple, Unpack

from . import _abi
from ._arguments import integer
from ._atlas import Atlas
from ._cache import GlyphCache
from ._dynamic_atlas import DynamicAtlas
from ._errors import InvalidArgumentError
from ._field_buffer import FieldBuffer
from ._font import Font
from ._image import Box, Image
from ._library import convert, listed, output, record, values_of
from ._quads import FieldQuad, Quad, QuadOptions, Quads, field_quad_records, quad_records
from ._render import Decoration, TextDrawOptions, TextOptions
from ._shaping import ShapedText
from ._spans import StyledText, TextPart, font_list


class Rectangle(NamedTuple):
    """The sides of a part of a layout, in the order that Pillow takes them."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class PlacedBox:
    """The room that was left for the `InlineBox` at index `span` of the text's parts."""

    span: int
    rect: Rectangle


@dataclass(frozen=True)
class LayoutGlyph:
    """One glyph: its font's index, its id, the offset of its first character, and its origin.

    `span` is the index of its part of the text, and `direction` that of its own baseline. A hyphen at a break
    and the ellipsis are inserted.
    """

    font: int
    glyph: int
    cluster: int
    x: float
    y: float
    advance: float
    is_right_to_left: bool
    is_hidden: bool
    is_picture: bool = False
    is_inserted: bool = False
    span: int | None = None
    direction: tuple[float, float] = (1, 0)


@dataclass(frozen=True)
class Line:
    """One line: the text from `start` to `end`, and its glyphs from left to right.

    For a column, `left` and `width` give its band, `top` and `height` its writing, and `baseline` the x
    of its centre.
    """

    start: int
    end: int
    glyphs: list[LayoutGlyph]
    left: float
    width: float
    top: float
    height: float
    baseline: float


@dataclass(frozen=True)
class Caret:
    """Where a text cursor is drawn: from `x`, `top`, `width` to the right and `height` down."""

    line: int
    x: float
    top: float
    height: float
    width: float = 0


class Layout(ShapedText):
    """A text's glyphs in their places. Each grapheme takes the first of `fonts` that has it.

    The text is a string, or a list of strings, `Span`s and `InlineBox`es. `fonts` then lists the spans' too.
    """

    def __init__(
        self,
        text: TextPart | Sequence[TextPart],
        fonts: Font | Sequence[Font],
        **style: Unpack[TextOptions],
    ) -> None:
        styled = StyledText(text)
        own_fonts = font_list(fonts)
        self.text = styled.text
        self.fonts = own_fonts + styled.fonts
        super().__init__(self.text, own_fonts, style, styled.spans)
        info = record("layout_get_info", _abi.gfld_layout_info, self)
        self.width: float = info.width
        self.height: float = info.height
        self.is_truncated = bool(info.is_truncated)

    @cached_property
    def _byte_offsets(self) -> list[int]:
        return [0, *accumulate(len(character.encode()) for character in self.text)]

    def _index(self, byte_offset: int) -> int:
        return bisect_left(self._byte_offsets, byte_offset)

    def _byte_offset(self, offset: int, name: str) -> int:
        if not 0 <= integer(offset, name) <= len(self.text):
            raise InvalidArgumentError(f"{name} {offset} is outside the text")
        return self._byte_offsets[offset]

    def _glyph(self, found: _abi.gfld_layout_glyph) -> LayoutGlyph:
        span = None if found.span == _abi.GFLD_NO_SPAN else found.span
        return convert(LayoutGlyph, found, cluster=self._index(found.cluster), span=span)

    @cached_property
    def lines(self) -> list[Line]:
        """The lines, from the top, or the columns, from the right."""
        found = listed("layout_get_glyphs", _abi.gfld_layout_glyph, self, strided=True)
        glyphs = list(map(self._glyph, found))
        return [
            convert(
                Line,
                line,
                start=self._index(line.text_start),
                end=self._index(line.text_end),
                glyphs=glyphs[line.glyph_start : line.glyph_end],
            )
            for line in listed("layout_get_lines", _abi.gfld_layout_line, self, strided=True)
        ]

    @cached_property
    def inline_boxes(self) -> list[PlacedBox]:
        """The room for each `InlineBox` that was not cut off, line by line."""
        found = listed("layout_get_inline_boxes", _abi.gfld_placed_box, self, strided=True)
        return [PlacedBox(placed.span, Rectangle(*values_of(placed.rect))) for placed in found]

    def caret(self, offset: int) -> Caret:
        """The caret before the grapheme at `offset`."""
        found = record("layout_get_caret", _abi.gfld_caret, self, self._byte_offset(offset, "offset"))
        return convert(Caret, found)

    def selection(self, start: int, end: int) -> list[Rectangle]:
        """The rectangles that cover the text from `start` to `end`."""
        ends = self._byte_offset(start, "start"), self._byte_offset(end, "end")
        if start > end:
            raise InvalidArgumentError(f"the selection starts at {start}, after its end at {end}")
        return [
            Rectangle(*values_of(rect))
            for rect in listed("layout_get_selection", _abi.gfld_rect, self, *ends)
        ]

    def hit_test(self, x: float, y: float) -> int:
        """The offset of the caret position nearest to a point."""
        return self._index(output("layout_hit_test", c.c_uint32, self, x, y).value)

    def box(
        self, x: float = 0, y: float = 0, *, cache: GlyphCache | None = None, **decoration: Unpack[Decoration]
    ) -> Box:
        """The pixels that `draw` can touch."""
        return self._box(x, y, cache, decoration)

    def draw(
        self,
        pixels: Any,
        x: float = 0,
        y: float = 0,
        *,
        cache: GlyphCache | None = None,
        **style: Unpack[TextDrawOptions],
    ) -> None:
        """Draw on an `Image`, a Pillow image or a uint8 array, with the top left corner at `x`, `y`."""
        self._draw(pixels, x, y, cache, style)

    def quads(
        self, atlas: Atlas | DynamicAtlas, x: float = 0, y: float = 0, **style: Unpack[QuadOptions]
    ) -> Quads[Quad]:
        """What `draw` would show, as quads that read an atlas. A dynamic one gets any missing glyphs."""
        return Quads(Quad, quad_records(self, atlas, x, y, style), self._index)

    def field_quads(
        self, buffer: FieldBuffer, x: float = 0, y: float = 0, **style: Unpack[QuadOptions]
    ) -> Quads[FieldQuad]:
        """The same without hinting, as quads for the `field` shaders. `buffer` gets any missing fields."""
        return Quads(FieldQuad, field_quad_records(self, buffer, x, y, style), self._index)

    def render(self, *, cache: GlyphCache | None = None, **decoration: Unpack[Decoration]) -> Image:
        """The coverage of the whole text, with 255 for full ink. For colour, `draw` on a colour image."""
        return self._render(cache, decoration)
