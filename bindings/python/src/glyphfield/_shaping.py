"""Lays out and draws text through the C ABI, with fonts and caches as bare handles.

`Font.render` and `Layout` both build on this module, so it imports neither.
"""

import ctypes as c
import functools
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from typing import Any

from . import _abi
from ._arguments import array, instance, utf8
from ._image import Box, Color, Format, Image, packed_color
from ._library import Handle, call, listed, output, values_of
from ._path import as_path
from ._render import LayoutOptions, render_options, take
from ._surface import drawing_on
from ._text_options import decoration_options, layout_options, with_defaults

_INK: Color = 255
_SHADOW_ON_CANVAS: Color = (0, 0, 0, 128)
_SHADOW_IN_COVERAGE: Color = 128
_INVERTED = bytes(range(255, -1, -1))


class _DefaultCache(Handle):
    _noun = "cache"


@functools.cache
def _shared_cache() -> Handle:
    """The cache of all text that is drawn without one."""
    return _DefaultCache._made_by("cache_new", None)


def _decoration(decoration: Mapping[str, Any], color: Color | None = None) -> _abi.gfld_decoration:
    """A stroke takes the text's `color` unless it has its own."""
    return decoration_options(with_defaults(decoration, _SHADOW_ON_CANVAS, _INK if color is None else color))


class ShapedText(Handle):
    """A text that the library has laid out."""

    _noun = "layout"

    def __init__(
        self,
        text: str,
        fonts: Iterable[Handle],
        style: Mapping[str, Any],
        spans: Sequence[_abi.gfld_span] = (),
    ) -> None:
        encoded = utf8(instance(text, str, "text"), "text")
        rendering = dict(style)
        given = take(rendering, LayoutOptions)
        if given.get("path") is not None:
            given["path"] = as_path(given["path"])
        settings = layout_options(given)
        handles = array(c.POINTER(_abi.gfld_font), fonts, "fonts")
        records = (_abi.gfld_span * len(spans))(*spans), c.sizeof(_abi.gfld_span), len(spans)
        # Another thread must not add to the path while it is read.
        with given["path"]._lock if given.get("path") else nullcontext():
            self._construct(
                "layout_new_with_spans", *handles, *encoded, *records, render_options(rendering), settings
            )
        self._format: Format = "grey8" if style.get("mode") in (None, "grey", "mono") else "rgb8"

    @property
    def missing(self) -> str:
        """The characters that no font can draw."""
        return "".join(map(chr, listed("layout_get_missing", c.c_uint32, self)))

    def _box(self, x: float, y: float, cache: Handle | None, decoration: Mapping[str, Any]) -> Box:
        cache = cache or _shared_cache()
        found = output("layout_get_box", _abi.gfld_box, self, cache, _decoration(decoration), x, y)
        return Box(*values_of(found))

    def _draw(self, pixels: Any, x: float, y: float, cache: Handle | None, style: Mapping[str, Any]) -> None:
        cache = cache or _shared_cache()
        decoration = dict(style)
        with drawing_on(pixels, decoration, lambda: self._box(x, y, cache, decoration)) as surface:
            place = surface.place(x, y)
            extras = _decoration(decoration, style.get("color"))
            call("layout_draw", self, cache, extras, *place, surface.paint, surface.canvas)

    def _render(self, cache: Handle | None, decoration: Mapping[str, Any]) -> Image:
        cache = cache or _shared_cache()
        page = output("layout_get_page_box", _abi.gfld_box, self, cache, _decoration(decoration))
        image = Image(page.width, page.height, self._format, left=page.left, top=page.top)
        style = with_defaults({**decoration, "ignore_span_colors": True}, _SHADOW_IN_COVERAGE, _INK)
        if not any(
            glyph.is_picture
            for glyph in listed("layout_get_glyphs", _abi.gfld_layout_glyph, self, strided=True)
        ):
            self._draw(image, -page.left, -page.top, cache, style)
            return image
        # A colour glyph's ink is what darkens paper, so it is drawn on white and the page is then inverted.
        for name in style.keys() & {"shadow_color", "stroke_color"}:
            style[name] = tuple((packed_color(style[name], name) ^ 0xFFFFFF00).to_bytes(4))
        image.fill(color=255)
        self._draw(image, -page.left, -page.top, cache, {**style, "color": 0})
        image.data = image.data.translate(_INVERTED)
        return image
