"""An atlas that is filled while a program runs."""

from typing import Unpack

from . import _abi
from ._arguments import instance
from ._atlas import AtlasGlyph, Texels, TextureOptions, _atlas_glyph, _texture_options
from ._font import Font, Glyph
from ._image import Box
from ._library import Handle, call, listed, options, record, values_of


class DynamicAtlas(Handle):
    """One texture that glyphs are added to on demand. When full it grows up to `max_side`, then evicts."""

    _noun = "dynamic_atlas"

    def __init__(
        self,
        width: int = 512,
        height: int = 512,
        *,
        size: float = 32,
        padding: int = 0,
        max_side: int = 0,
        evicts: bool = True,
        **style: Unpack[TextureOptions],
    ) -> None:
        given = {
            "width": width,
            "height": height,
            "size": size,
            "padding": padding,
            "max_side": max_side,
            "evicts": evicts,
        }
        self._construct(
            "dynamic_atlas_new", _texture_options(style), options(_abi.gfld_dynamic_atlas_options, given)
        )

    def add(self, font: Font, glyph: Glyph) -> AtlasGlyph:
        """A glyph's record, after adding it if it is not there. It holds until the next frame begins."""
        with self._lock:
            return _atlas_glyph(
                record(
                    "dynamic_atlas_add",
                    _abi.gfld_atlas_glyph,
                    self,
                    font,
                    instance(font, Font, "font").glyph(glyph),
                )
            )

    def remove(self, font: Font, glyph: Glyph) -> None:
        """Free a glyph's room."""
        with self._lock:
            call("dynamic_atlas_remove", self, font, instance(font, Font, "font").glyph(glyph))

    def begin_frame(self) -> None:
        """Let the glyphs used so far be evicted, until they are added again."""
        with self._lock:
            call("dynamic_atlas_begin_frame", self)

    def texels(self) -> Texels:
        """A copy of the texture as it is."""
        with self._lock:
            return Texels(record("dynamic_atlas_get_texture", _abi.gfld_texture_info, self))

    def take_dirty(self) -> list[Box]:
        """The rectangles that changed since the last call."""
        with self._lock:
            boxes = listed("dynamic_atlas_get_dirty", _abi.gfld_box, self)
            call("dynamic_atlas_clear_dirty", self)
        return [Box(*values_of(box)) for box in boxes]
