"""Run-length bitmaps and the glyph cache."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self, Unpack

from . import _abi
from ._arguments import array, buffer, each, instance, integer, unpacked
from ._font import Font, FontSource, Glyph, read_source
from ._image import Box, Image, NativeImage, PaintOptions, made_image, refuse_options
from ._library import Handle, call, constant, convert, made_bytes, options, output, record, values_of
from ._render import DrawOptions, RenderOptions, render_options
from ._surface import drawing_on

Run = Iterable[tuple[Glyph, float, float]]
"""Glyphs, each with the x and y of its origin."""


class RleBitmap(Handle):
    """Black-and-white, grey or LCD coverage from an `Image` or an array, coded without loss."""

    _noun = "rle"

    def __init__(self, pixels: Any) -> None:
        self._construct("rle_new", NativeImage(pixels, "pixels"))

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read what `to_bytes` wrote."""
        stored = buffer(data, "data", "bytes").tobytes()
        return cls._made_by("rle_new_from_bytes", stored, len(stored))

    def to_bytes(self) -> bytes:
        """The stored form."""
        return made_bytes("rle_save", self)

    @property
    def box(self) -> Box:
        """The place of the image that was coded."""
        return Box(*values_of(output("rle_get_box", _abi.gfld_box, self)))

    def decode(self) -> Image:
        """The image that was coded."""
        return made_image("image_new_from_rle", self)

    def filter(
        self,
        scale: float,
        x: float = 0,
        y: float = 0,
        *,
        filter: Literal["box", "triangle", "gaussian", "mitchell", "catmull_rom"] = "box",
        width: float = 1,
    ) -> Image:
        """A grey glyph from this master, scaled by at most 1 and then moved. `width` stretches the filter."""
        chosen = constant("filter", filter)
        return made_image("image_new_from_master_with_filter", self, scale, x, y, chosen, width)

    def draw(self, pixels: Any, x: int = 0, y: int = 0, **paint: Unpack[PaintOptions]) -> None:
        """Draw straight from the runs, with the bitmap's place moved by `x`, `y`."""
        rest = dict(paint)
        with drawing_on(pixels, rest, lambda: self._box_at(x, y)) as surface:
            refuse_options(rest)
            call("rle_draw", self, *surface.place(x, y), surface.paint, surface.canvas)

    def _box_at(self, x: int, y: int) -> Box:
        box = self.box
        return box._replace(left=box.left + integer(x, "x"), top=box.top + integer(y, "y"))


@dataclass(frozen=True)
class CacheStats:
    """What a cache holds and how well it has served."""

    hits: int
    misses: int
    evictions: int
    bitmaps: int
    fields: int
    bytes: int


def _placed(font: Font, run: Run) -> tuple[Any, int]:
    instance(font, Font, "font")
    entries = (unpacked(entry, 3, "each of run") for entry in each(run, "run"))
    return array(_abi.gfld_placed_glyph, ((font.glyph(glyph), x, y) for glyph, x, y in entries), "run")


class GlyphCache(Handle):
    """Keeps bitmaps, outlines and fields of any fonts within `budget` bytes, 16 MiB by default."""

    _noun = "cache"

    def __init__(self, budget: int | None = None, *, phases: int = 4, derive_phases: bool = False) -> None:
        given = {"budget": budget, "phases": phases, "derive_phases": derive_phases}
        self._construct("cache_new", options(_abi.gfld_cache_options, given))

    def draw(self, font: Font, run: Run, pixels: Any, **style: Unpack[DrawOptions]) -> None:
        """Draw glyphs whose positions are known, as after HarfBuzz."""
        rest = dict(style)
        glyphs, count = _placed(font, run)
        with drawing_on(pixels, rest, lambda: self._box(font, glyphs, rest)) as surface:
            if surface.left or surface.top:
                for glyph in glyphs:
                    glyph.x, glyph.y = surface.place(glyph.x, glyph.y)
            call("cache_draw", self, font, glyphs, count, render_options(rest), surface.paint, surface.canvas)

    def box(self, font: Font, run: Run, **style: Unpack[RenderOptions]) -> Box:
        """The pixels that `draw` can touch."""
        glyphs, _ = _placed(font, run)
        return self._box(font, glyphs, style)

    def _box(self, font: Font, glyphs: Any, style: Mapping[str, Any]) -> Box:
        found = output("cache_get_box", _abi.gfld_box, self, font, glyphs, len(glyphs), render_options(style))
        return Box(*values_of(found))

    @property
    def stats(self) -> CacheStats:
        """Hits, misses and contents."""
        return convert(CacheStats, record("cache_get_stats", _abi.gfld_cache_stats, self))

    def clear(self) -> None:
        """Drop everything that the cache holds."""
        call("cache_clear", self)

    def to_bytes(self, font: Font) -> bytes:
        """The bitmaps held for one font, for `load` or, without the font, for `Font`."""
        return made_bytes("cache_save", self, font)

    def load(self, font: Font, saved: FontSource) -> None:
        """Add the bitmaps that were saved for this font."""
        data = read_source(saved, "saved")
        call("cache_load", self, font, data, len(data))
