"""An atlas that is filled while a program runs."""

from dataclasses import dataclass
from typing import Any, Literal, Unpack

from . import _abi
from ._arguments import instance
from ._atlas import AtlasGlyph, Texels, TextureOptions, _atlas_glyph, _texture_options
from ._errors import NotFoundError
from ._font import Font, Glyph
from ._image import Box, NativeImage
from ._library import Handle, call, constant_names, convert, listed, options, record, values_of
from ._render import RenderOptions, render_options

Content = Literal["coverage", "lcd", "color", "distance", "solid"]


@dataclass(frozen=True)
class AtlasBitmap:
    """The `place` of a bitmap or an image in the atlas, and the `pixels` that its texels go on."""

    place: Box
    pixels: Box
    content: Content


@dataclass(frozen=True)
class AtlasMove:
    """Texels that an atlas has moved. `id` is the glyph's id, or the image's key."""

    id: int
    is_image: bool
    old_place: Box
    new_place: Box


def _with_boxes(found: Any, *names: str) -> dict[str, Box]:
    return {name: Box(*values_of(getattr(found, name))) for name in names}


class DynamicAtlas(Handle):
    """One texture that glyphs, bitmaps and images are added to on demand.

    When full it grows up to `max_side`, and then evicts or moves what this frame has not used. If it
    `compacts`, it also moves the rest, which `take_moves` then lists.
    """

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
        compacts: bool = False,
        phases: int = 4,
        **style: Unpack[TextureOptions],
    ) -> None:
        given = {
            "width": width,
            "height": height,
            "size": size,
            "padding": padding,
            "max_side": max_side,
            "evicts": evicts,
            "compacts": compacts,
            "phases": phases,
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

    def _bitmap(self, name: str, *arguments: Any) -> AtlasBitmap:
        with self._lock:
            found = record(f"dynamic_atlas_{name}", _abi.gfld_atlas_bitmap, self, *arguments)
        content = constant_names("content")[found.content]
        return convert(AtlasBitmap, found, content=content, **_with_boxes(found, "place", "pixels"))

    def add_bitmap(
        self, font: Font, glyph: Glyph, x: float = 0, y: float = 0, **style: Unpack[RenderOptions]
    ) -> AtlasBitmap:
        """The same for a glyph as a cache draws it at `x`, `y`. The kind must be "coverage" or "color"."""
        glyph_id = instance(font, Font, "font").glyph(glyph)
        return self._bitmap("add_bitmap", font, glyph_id, render_options(style), x, y)

    def add_image(self, key: int, image: Any) -> AtlasBitmap:
        """Copy in an `Image`, a Pillow image or a uint8 array, in place of any that has this key."""
        return self._bitmap("add_image", key, NativeImage(image, "image"))

    def find_image(self, key: int) -> AtlasBitmap | None:
        """An image's record, unless it must be added. This counts as using it in this frame."""
        try:
            return self._bitmap("find_image", key)
        except NotFoundError:
            return None

    def remove_image(self, key: int) -> None:
        """Free an image's room."""
        with self._lock:
            call("dynamic_atlas_remove_image", self, key)

    def clear(self) -> None:
        """Free the room of every glyph, bitmap and image."""
        with self._lock:
            call("dynamic_atlas_clear", self)

    def remove(self, font: Font, glyph: Glyph) -> None:
        """Free the room of a glyph that `add` gave."""
        with self._lock:
            call("dynamic_atlas_remove", self, font, instance(font, Font, "font").glyph(glyph))

    def begin_frame(self) -> None:
        """Let all that was used so far be evicted or moved, until it is used again."""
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

    def take_moves(self) -> list[AtlasMove]:
        """What moved since the last call, each once. Only an atlas that `compacts` needs this read."""
        with self._lock:
            moves = listed("dynamic_atlas_get_moves", _abi.gfld_atlas_move, self, strided=True)
            call("dynamic_atlas_clear_moves", self)
        return [convert(AtlasMove, move, **_with_boxes(move, "old_place", "new_place")) for move in moves]
