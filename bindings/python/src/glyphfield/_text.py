"""Shaped text. Lengths are in pixels with y down, and offsets are indices into the Python string."""

import ctypes as c
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from typing import Any, Unpack

from . import _abi
from ._cache import GlyphCache
from ._errors import InvalidArgumentError
from ._font import Font
from ._image import Box, Color, Format, Image, packed_color, target
from ._library import Handle, array, call, convert, listed, options, output, record, utf8, values_of
from ._render import Decoration, LayoutOptions, TextDrawOptions, TextOptions, render_options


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


@cache
def _shared_cache() -> GlyphCache:
    return GlyphCache()


def take(given: dict[str, Any], names: type) -> dict[str, Any]:
    """Remove and return the options that a TypedDict names."""
    return {name: given.pop(name) for name in names.__annotations__ if name in given}


def _with_shadow_color(decoration: Mapping[str, Any], color: Color) -> dict[str, Any]:
    """Any shadow option turns the shadow on."""
    given = {name: value for name, value in decoration.items() if value is not None}
    return {"shadow_color": color, **given} if any(name.startswith("shadow") for name in given) else given


def _decoration(given: dict[str, Any]) -> _abi.gfld_decoration:
    given = _with_shadow_color(given, (0, 0, 0, 128))
    if "shadow_color" in given:
        given["shadow_color"] = packed_color(given["shadow_color"])
    return options(_abi.gfld_decoration, given)


class Layout(Handle):
    """A text's glyphs in their places. Each character takes the first of `fonts` that has it."""

    _noun = "layout"

    def __init__(self, text: str, fonts: Font | Sequence[Font], **style: Unpack[TextOptions]) -> None:
        if not isinstance(text, str):
            raise TypeError(f"the text must be a str, not {type(text).__name__}")
        rest = dict(style)
        flow = take(rest, LayoutOptions)
        strings = {
            name: c.create_string_buffer(utf8(flow.pop(name, None) or "")[0])
            for name in ("features", "language")
        }
        for name, string in strings.items():
            flow |= {name: c.addressof(string), f"{name}_length": len(string) - 1}
        settings = options(
            _abi.gfld_layout_options, flow, align="align", direction="direction", kerning="kerning"
        )
        self.text, self.fonts, self._mode = (
            text,
            [fonts] if isinstance(fonts, Font) else list(fonts),
            style.get("mode"),
        )
        handles = array(c.POINTER(_abi.gfld_font), self.fonts)
        self._construct("layout_new", *handles, *utf8(text), render_options(rest), settings)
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

    @property
    def missing(self) -> str:
        """The characters that no font can draw."""
        return "".join(map(chr, listed("layout_get_missing", c.c_uint32, self)))

    def caret(self, offset: int) -> Caret:
        """The caret before the character at `offset`."""
        if not 0 <= offset <= len(self.text):
            raise InvalidArgumentError(f"offset {offset} is outside the text")
        return convert(Caret, record("layout_get_caret", _abi.gfld_caret, self, self._byte_offsets[offset]))

    def hit_test(self, x: float, y: float) -> int:
        """The offset of the caret position nearest to a point."""
        return self._index(output("layout_hit_test", c.c_uint32, self, x, y).value)

    def box(
        self, x: float = 0, y: float = 0, *, cache: GlyphCache | None = None, **decoration: Unpack[Decoration]
    ) -> Box:
        """The pixels that `draw` can touch."""
        found = output(
            "layout_get_box",
            _abi.gfld_box,
            self,
            cache or _shared_cache(),
            _decoration(dict(decoration)),
            x,
            y,
        )
        return Box(*values_of(found))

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
        rest = dict(style)
        paint, canvas = target(pixels, rest)
        call("layout_draw", self, cache or _shared_cache(), _decoration(rest), x, y, paint, canvas)

    def render(self, *, cache: GlyphCache | None = None, **decoration: Unpack[Decoration]) -> Image:
        """The coverage of the whole text, with 255 for full ink."""
        page = output(
            "layout_get_page_box",
            _abi.gfld_box,
            self,
            cache or _shared_cache(),
            _decoration(dict(decoration)),
        )
        format: Format = "grey8" if self._mode in (None, "grey", "mono") else "rgb8"
        image = Image(page.width, page.height, format, left=page.left, top=page.top)
        self.draw(image, -page.left, -page.top, cache=cache, **_with_shadow_color(decoration, 128))
        return image
