"""Shaped text. Lengths are in pixels with y down, and offsets are indices into the Python string."""

import ctypes as c
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Unpack

from . import _abi
from ._arguments import each, integer
from ._cache import GlyphCache
from ._errors import InvalidArgumentError
from ._font import Font
from ._image import Box, Image
from ._library import convert, listed, output, record
from ._render import Decoration, TextDrawOptions, TextOptions
from ._shaping import ShapedText


@dataclass(frozen=True)
class LayoutGlyph:
    """One glyph: its font's index, its id, the offset of its first character, and its origin."""

    font: int
    glyph: int
    cluster: int
    x: float
    y: float
    advance: float
    is_right_to_left: bool
    is_hidden: bool
    is_picture: bool = False


@dataclass(frozen=True)
class Line:
    """One line: the text from `start` to `end`, and its glyphs from left to right."""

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
    """Where a text cursor is drawn."""

    line: int
    x: float
    top: float
    height: float


class Layout(ShapedText):
    """A text's glyphs in their places. Each grapheme takes the first of `fonts` that has it."""

    def __init__(self, text: str, fonts: Font | Sequence[Font], **style: Unpack[TextOptions]) -> None:
        self.text = text
        self.fonts = [fonts] if isinstance(fonts, Font) else list(each(fonts, "fonts", "a Font or several"))
        super().__init__(text, self.fonts, style)
        info = record("layout_get_info", _abi.gfld_layout_info, self)
        self.width: float = info.width
        self.height: float = info.height

    @cached_property
    def _byte_offsets(self) -> list[int]:
        return [0, *accumulate(len(character.encode()) for character in self.text)]

    def _index(self, byte_offset: int) -> int:
        return bisect_left(self._byte_offsets, byte_offset)

    @cached_property
    def lines(self) -> list[Line]:
        """The lines, from the top."""
        found = listed("layout_get_glyphs", _abi.gfld_layout_glyph, self, strided=True)
        glyphs = [convert(LayoutGlyph, glyph, cluster=self._index(glyph.cluster)) for glyph in found]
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

    def caret(self, offset: int) -> Caret:
        """The caret before the character at `offset`."""
        if not 0 <= integer(offset, "offset") <= len(self.text):
            raise InvalidArgumentError(f"offset {offset} is outside the text")
        return convert(Caret, record("layout_get_caret", _abi.gfld_caret, self, self._byte_offsets[offset]))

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
        """Draw on an `Image` or a uint8 array, with the top left corner at `x`, `y`."""
        self._draw(pixels, x, y, cache, style)

    def render(self, *, cache: GlyphCache | None = None, **decoration: Unpack[Decoration]) -> Image:
        """The coverage of the whole text, with 255 for full ink. For colour, `draw` on a colour image."""
        return self._render(cache, decoration)
