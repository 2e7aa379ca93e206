"""Lays out and draws text through the C ABI, with fonts and caches as bare handles.

`Font.render` and `Layout` both build on this module, so it imports neither.
"""

import ctypes as c
import functools
from collections.abc import Iterable, Mapping
from typing import Any

from . import _abi
from ._arguments import array, instance, utf8
from ._image import Box, Color, Format, Image, packed_color
from ._library import Handle, call, listed, options, output, values_of
from ._render import LayoutOptions, render_options, take
from ._surface import drawing_on

_SHADOW_ON_CANVAS: Color = (0, 0, 0, 128)
_SHADOW_IN_COVERAGE: Color = 128
_INVERTED = bytes(range(255, -1, -1))


class _DefaultCache(Handle):
    _noun = "cache"


@functools.cache
def _shared_cache() -> Handle:
    """The cache of all text that is drawn without one."""
    return _DefaultCache._made_by("cache_new", None)


def _with_shadow_color(decoration: Mapping[str, Any], color: Color) -> dict[str, Any]:
    """Any shadow option turns the shadow on, in `color` unless it has its own."""
    given = {name: value for name, value in decoration.items() if value is not None}
    if any(name.startswith("shadow") for name in given):
        given.setdefault("shadow_color", color)
    return given


def _decoration(decoration: Mapping[str, Any]) -> _abi.gfld_decoration:
    given = _with_shadow_color(decoration, _SHADOW_ON_CANVAS)
    if "shadow_color" in given:
        given["shadow_color"] = packed_color(given["shadow_color"], "shadow_color")
    return options(_abi.gfld_decoration, given)


def _layout_options(given: dict[str, Any]) -> _abi.gfld_layout_options:
    buffers = []
    for name in ("features", "language"):
        data, length = utf8(given.get(name) or "", name)
        buffers.append(c.create_string_buffer(data))
        given = {**given, name: c.addressof(buffers[-1]), f"{name}_length": length}
    settings = options(
        _abi.gfld_layout_options, given, align="align", direction="direction", kerning="kerning"
    )
    # The struct holds only the strings' addresses, so it must keep them alive.
    settings.buffers = buffers
    return settings


class ShapedText(Handle):
    """A text that the library has laid out."""

    _noun = "layout"

    def __init__(self, text: str, fonts: Iterable[Handle], style: Mapping[str, Any]) -> None:
        encoded = utf8(instance(text, str, "text"), "text")
        rendering = dict(style)
        settings = _layout_options(take(rendering, LayoutOptions))
        handles = array(c.POINTER(_abi.gfld_font), fonts, "fonts")
        self._construct("layout_new", *handles, *encoded, render_options(rendering), settings)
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
            call("layout_draw", self, cache, _decoration(decoration), *place, surface.paint, surface.canvas)

    def _render(self, cache: Handle | None, decoration: Mapping[str, Any]) -> Image:
        cache = cache or _shared_cache()
        page = output("layout_get_page_box", _abi.gfld_box, self, cache, _decoration(decoration))
        image = Image(page.width, page.height, self._format, left=page.left, top=page.top)
        style = _with_shadow_color(decoration, _SHADOW_IN_COVERAGE)
        if not any(
            glyph.is_picture
            for glyph in listed("layout_get_glyphs", _abi.gfld_layout_glyph, self, strided=True)
        ):
            self._draw(image, -page.left, -page.top, cache, style)
            return image
        # A colour glyph's ink is what darkens paper, so it is drawn on white and the page is then inverted.
        if "shadow_color" in style:
            inverted = packed_color(style["shadow_color"], "shadow_color") ^ 0xFFFFFF00
            style["shadow_color"] = tuple(inverted.to_bytes(4))
        image.fill(color=255)
        self._draw(image, -page.left, -page.top, cache, {**style, "color": 0})
        image.data = image.data.translate(_INVERTED)
        return image
