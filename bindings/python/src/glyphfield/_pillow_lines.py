"""One line of text as Pillow sets it: a `Row`, or a `Column` of vertical writing.

Pillow spaces glyphs by their designed advances, but draws each one hinted and on a whole pixel. A layout that
is hinted rounds its advances instead, which adds up along a line. So a row is laid out without hinting, and
its glyphs are then drawn with it.

Every caption takes this path, so a row calls the library directly, with options that are prepared once. Its
callers must keep forks away with `call_between_forks`.
"""

import ctypes as c
import functools
from array import array
from collections.abc import Callable
from itertools import groupby
from math import ceil, floor, isclose
from typing import Any, NamedTuple

from . import _abi
from ._cache import GlyphCache
from ._errors import NoOutlineError, _from_status
from ._font import Font
from ._font_files import REMEMBERED_FONTS
from ._image import Image, target
from ._library import _library, record
from ._render import render_options
from ._text import Layout
from ._text_options import layout_options

Edges = tuple[int, int, int, int]
"""Left, top, right and bottom, in pixels from the start of the baseline, with y down."""

_REMEMBERED_OPTIONS = 256
_INVERTED = bytes(range(255, -1, -1))
_WHITE = (255, 255, 255)
_BLACK = (0, 0, 0)

_CACHE = GlyphCache()
_LayoutPointer = c.POINTER(_abi.gfld_layout)
_LINE_BYTES = c.sizeof(_abi.gfld_layout_line)
_GLYPH_BYTES = c.sizeof(_abi.gfld_layout_glyph)
_PLACED_BYTES = c.sizeof(_abi.gfld_placed_glyph)


class Fonts:
    """A font and its fallbacks at one size. With `is_basic`, advances are hinted and nothing is kerned."""

    def __init__(self, fonts: tuple[Font, ...], size: float, is_basic: bool) -> None:
        self.fonts = fonts
        self.size = size
        self.is_basic = is_basic
        self.handles = (c.POINTER(_abi.gfld_font) * len(fonts))(*[font._as_parameter_ for font in fonts])
        self.spacing = _render_options(size, "fallback" if is_basic else "none", False, 0, "all")
        metrics = record("font_get_metrics_at", _abi.gfld_font_metrics, fonts[0], size)
        # FreeType rounds a font's line outwards, but takes a strike's own whole pixels.
        whole: Callable[[float], int] = round if _has_only_bitmaps(fonts[0]) else ceil
        self.ascent = whole(_in_64ths(metrics.ascender * size))
        self.descent = whole(_in_64ths(-metrics.descender * size))


shared_fonts = functools.lru_cache(REMEMBERED_FONTS)(Fonts)


def _in_64ths(length: float) -> float:
    """A length at FreeType's precision, so that it rounds to the same pixel."""
    return round(length * 64) / 64


def _has_only_bitmaps(font: Font) -> bool:
    if not font.strike_sizes:
        return False
    try:
        font.outline(0)
    except NoOutlineError:
        return True
    return False


class Ink(NamedTuple):
    """How a line is drawn. With a `color` it becomes straight RGBA, and otherwise coverage."""

    stroke_width: float
    color: tuple[int, int, int] | None


class _Run(NamedTuple):
    """Neighbours that share a font and the option `pictures`, as an array of `gfld_placed_glyph`."""

    font: Font
    pictures: str
    glyphs: bytearray


def _field_slice(kind: Any, name: str) -> slice:
    """Picks one field out of an array of structs that is seen as 32-bit values."""
    return slice(getattr(kind, name).offset // 4, None, c.sizeof(kind) // 4)


_FONTS = _field_slice(_abi.gfld_layout_glyph, "font")
_IDS = _field_slice(_abi.gfld_layout_glyph, "glyph")
_XS = _field_slice(_abi.gfld_layout_glyph, "x")
_YS = _field_slice(_abi.gfld_layout_glyph, "y")
_ADVANCES = _field_slice(_abi.gfld_layout_glyph, "advance")
_ARE_HIDDEN = _field_slice(_abi.gfld_layout_glyph, "is_hidden")
_ARE_PICTURES = _field_slice(_abi.gfld_layout_glyph, "is_picture")
_PLACED_IDS = _field_slice(_abi.gfld_placed_glyph, "glyph")
_PLACED_XS = _field_slice(_abi.gfld_placed_glyph, "x")
_PLACED_YS = _field_slice(_abi.gfld_placed_glyph, "y")


def _check(status: int) -> None:
    if status:
        raise _from_status(status, _library.gfld_last_error().decode(errors="replace"))


def _style(size: float, hinting: str, is_mono: bool, stroke_width: float, pictures: str) -> dict[str, Any]:
    mode = "mono" if is_mono else "grey"
    return {"size": size, "hinting": hinting, "mode": mode, "embolden": stroke_width, "pictures": pictures}


@functools.lru_cache(_REMEMBERED_OPTIONS)
def _render_options(size: float, hinting: str, is_mono: bool, stroke_width: float, pictures: str) -> Any:
    return c.byref(render_options(_style(size, hinting, is_mono, stroke_width, pictures)))


@functools.lru_cache(_REMEMBERED_OPTIONS)
def _shaping_options(direction: str | None, features: str, language: str | None) -> Any:
    return c.byref(layout_options({"direction": direction, "features": features, "language": language}))


@functools.lru_cache(_REMEMBERED_OPTIONS)
def _paint_and_canvas(color: tuple[int, int, int], has_alpha: bool) -> tuple[Any, _abi.gfld_canvas]:
    """A paint, and an empty canvas to copy."""
    paint, canvas = target(Image(0, 0, "rgba8_straight" if has_alpha else "grey8"), {"color": color})
    return c.byref(paint), canvas


def _shaped(fonts: Fonts, text: bytes, shaping: Any) -> tuple[_abi.gfld_layout_line, memoryview]:
    """The only line of a text, and the bytes of its glyphs."""
    layout = _LayoutPointer()
    _check(
        _library.gfld_layout_new(
            fonts.handles, len(fonts.fonts), text, len(text), fonts.spacing, shaping, c.byref(layout)
        )
    )
    try:
        line = _abi.gfld_layout_line()
        count = c.byref(c.c_size_t())
        _check(_library.gfld_layout_get_lines(layout, c.byref(line), _LINE_BYTES, 1, count))
        glyphs = bytearray(line.glyph_end * _GLYPH_BYTES)
        if glyphs:
            start = _abi.gfld_layout_glyph.from_buffer(glyphs)
            _check(_library.gfld_layout_get_glyphs(layout, start, _GLYPH_BYTES, line.glyph_end, count))
        return line, memoryview(glyphs)
    finally:
        _library.gfld_layout_free(layout)


def _moved(glyphs: bytearray, x: int, y: int) -> bytearray:
    """A moved copy of placed glyphs."""
    copy = glyphs.copy()
    floats = memoryview(copy).cast("f")
    if x:
        floats[_PLACED_XS] = array("f", [place + x for place in floats[_PLACED_XS].tolist()])
    if y:
        floats[_PLACED_YS] = array("f", [place + y for place in floats[_PLACED_YS].tolist()])
    return copy


def _listed(glyphs: bytearray) -> tuple[_abi.gfld_placed_glyph, int]:
    """Placed glyphs as the library takes them: the first, which ctypes passes by reference, and the count."""
    return _abi.gfld_placed_glyph.from_buffer(glyphs), len(glyphs) // _PLACED_BYTES


class Row:
    """A horizontal line. `place` must come before `draw`."""

    def __init__(
        self, fonts: Fonts, text: str, direction: str | None, features: str, language: str | None
    ) -> None:
        encoded = text.encode(errors="surrogatepass")
        line, glyphs = _shaped(fonts, encoded, _shaping_options(direction, features, language))
        self._fonts = fonts
        self._integers = glyphs.cast("I")
        self._floats: Any = glyphs.cast("f")
        floats = self._floats
        self._baseline: float = line.baseline
        self._left: float = line.left
        advance = sum(floats[_ADVANCES])
        self.advance = _in_64ths(advance)
        # Pillow counts trailing spaces, which hang to the left of a right-to-left line.
        hanging_left = self._left + line.width - advance
        if floats and isclose(floats[_XS.start], hanging_left, abs_tol=0.01):
            self._left = hanging_left

    def place(self, start_x: float, is_mono: bool, is_colored: bool) -> Edges:
        """Put the glyphs on whole pixels. The edges hold the ink and the pen's path."""
        self._is_mono = is_mono
        self._runs = self._split(self._placed(start_x), is_colored) if self._integers else []
        left = top = bottom = 0
        right = floor(start_x + self.advance + 0.5)
        box = _abi.gfld_box()
        for run in self._runs:
            options = _render_options(self._fonts.size, "fallback", is_mono, 0, run.pictures)
            _check(_library.gfld_cache_get_box(_CACHE, run.font, *_listed(run.glyphs), options, box))
            if box.width:
                left = min(left, box.left)
                top = min(top, box.top)
                right = max(right, box.left + box.width)
                bottom = max(bottom, box.top + box.height)
        return left, top, max(left, right), bottom

    def _placed(self, start_x: float) -> bytearray:
        """Every glyph, from the start of the baseline. Rounding here keeps a stroke and its fill together."""
        xs = self._floats[_XS].tolist()
        ys = self._floats[_YS].tolist()
        glyphs = bytearray(len(xs) * _PLACED_BYTES)
        view = memoryview(glyphs)
        view.cast("I")[_PLACED_IDS] = self._integers[_IDS]
        floats = view.cast("f")
        to_x = start_x - self._left + 0.5
        floats[_PLACED_XS] = array("f", [floor(x + to_x) for x in xs])
        if ys.count(self._baseline) < len(ys):
            # Pillow's y runs up while it rounds, so a half goes to the row above.
            floats[_PLACED_YS] = array("f", [ceil(y - self._baseline - 0.5) for y in ys])
        return glyphs

    def _split(self, glyphs: bytearray, is_colored: bool) -> list[_Run]:
        integers = self._integers
        if not (any(integers[_FONTS]) or any(integers[_ARE_HIDDEN]) or any(integers[_ARE_PICTURES])):
            return [_Run(self._fonts.fonts[0], "none", glyphs)]
        sources = [self._source(at, is_colored) for at in range(len(glyphs) // _PLACED_BYTES)]
        runs = []
        start = 0
        for (font, pictures), members in groupby(sources):
            end = start + len(list(members)) * _PLACED_BYTES
            if pictures:
                runs.append(_Run(font, pictures, glyphs[start:end]))
            start = end
        return runs

    def _source(self, at: int, is_colored: bool) -> tuple[Font, str | None]:
        """A glyph's font, and the option `pictures` that draws it, if any does."""
        integers = self._integers
        font = self._fonts.fonts[integers[_FONTS][at]]
        is_hidden = integers[_ARE_HIDDEN][at]
        if not integers[_ARE_PICTURES][at]:
            return font, None if is_hidden else "none"
        # Where colour is not wanted, the outline that the designer drew in its place is best.
        if not (is_colored or is_hidden) and font.picture_kind(integers[_IDS][at]) == "color":
            return font, "none"
        return font, "all"

    def draw(self, ink: Ink, left: int, top: int, width: int, height: int) -> bytearray:
        """The pixels of an area that is not empty."""
        has_alpha = ink.color is not None
        pixels = bytearray(width * height * (4 if has_alpha else 1))
        # A colour glyph's coverage is what darkens paper, so it is drawn on white and then inverted.
        is_inverted = not has_alpha and any(run.pictures != "none" for run in self._runs)
        if is_inverted:
            pixels = pixels.translate(_INVERTED)
        paint, empty = _paint_and_canvas(ink.color or (_BLACK if is_inverted else _WHITE), has_alpha)
        canvas = _abi.gfld_canvas.from_buffer_copy(empty)
        canvas.pixels = c.addressof(c.c_char.from_buffer(pixels))
        canvas.length = len(pixels)
        canvas.width = width
        canvas.height = height
        for run in self._runs:
            options = _render_options(
                self._fonts.size, "fallback", self._is_mono, ink.stroke_width, run.pictures
            )
            glyphs = _listed(_moved(run.glyphs, -left, -top))
            _check(_library.gfld_cache_draw(_CACHE, run.font, *glyphs, options, paint, canvas))
        return pixels.translate(_INVERTED) if is_inverted else pixels


class Column:
    """A vertical line, whose baseline is its centre line. `place` must come before `draw`.

    Its layout draws it, since only that knows which glyphs lie sideways.
    """

    def __init__(self, fonts: Fonts, text: str, features: str, language: str | None) -> None:
        self._fonts = fonts
        self._text = text
        self._shaping: dict[str, Any] = {"direction": "ttb", "features": features, "language": language}
        self._layout = self._laid_out(False, 0)
        self.advance = _in_64ths(sum(glyph.advance for glyph in self._layout.lines[0].glyphs))

    def _laid_out(self, is_mono: bool, stroke_width: float) -> Layout:
        # Hinting rounds each advance, which would add up along the column unless an em is whole pixels.
        hinting = "fallback" if self._fonts.size.is_integer() else "none"
        style = _style(self._fonts.size, hinting, is_mono, stroke_width, "all")
        return Layout(self._text, self._fonts.fonts, **style | self._shaping)

    def _corner(self, layout: Layout) -> tuple[float, float]:
        line = layout.lines[0]
        return self._start_x - line.baseline, -line.top

    def place(self, start_x: float, is_mono: bool, is_colored: bool) -> Edges:
        """Put the centre line on a whole pixel. The edges hold the ink and the pen's path."""
        self._start_x = floor(start_x + 0.5)
        self._is_mono = is_mono
        if is_mono:
            self._layout = self._laid_out(is_mono, 0)
        box = self._layout.box(*self._corner(self._layout), cache=_CACHE)
        end = floor(self.advance + 0.5)
        if not box.width:
            return 0, 0, 0, end
        return min(0, box.left), min(0, box.top), max(0, box.left + box.width), max(end, box.top + box.height)

    def draw(self, ink: Ink, left: int, top: int, width: int, height: int) -> bytearray:
        """The pixels of an area that is not empty."""
        layout = self._laid_out(self._is_mono, ink.stroke_width) if ink.stroke_width else self._layout
        x, y = self._corner(layout)
        if ink.color:
            image = Image(width, height, "rgba8_straight")
            layout.draw(image, x - left, y - top, cache=_CACHE, color=ink.color)
            return image.data
        # As in a row, a colour glyph's coverage is what darkens paper.
        image = Image(width, height)
        image.fill(color=_WHITE)
        layout.draw(image, x - left, y - top, cache=_CACHE, color=_BLACK)
        return image.data.translate(_INVERTED)
