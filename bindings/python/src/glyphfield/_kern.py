"""Kerning computed from the glyphs' shapes, in ems."""

import ctypes as c
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Unpack

from . import _abi
from ._arguments import instance, number_pair, unpacked
from ._font import Font, Glyph
from ._kern_options import KernOptions, kern_options
from ._library import Handle, call, constant, listed, output


@dataclass(frozen=True)
class KernClass:
    """Glyphs that kern alike on one side. A class of accented glyphs mostly follows the class `base`."""

    glyphs: list[int]
    base: int


@dataclass(frozen=True)
class KernTable:
    """The kern of each first class against each second class is `values[first][second]`."""

    firsts: list[KernClass]
    seconds: list[KernClass]
    values: list[list[float]]


class _NativeTable(Handle):
    _noun = "kern_table"

    def classes(self, side: str) -> list[KernClass]:
        members = listed("kern_table_get_members", _abi.gfld_kern_member, self, constant("kern_side", side))
        classes = groupby(members, lambda member: (member.class_index, member.base_index))
        return [KernClass([member.glyph for member in group], base) for (_, base), group in classes]


class Kerner(Handle):
    """Kerns one font from its shapes, without regard to its own kerning. `KernOptions` has the settings."""

    _noun = "kerner"

    def __init__(self, font: Font, **options: Unpack[KernOptions]) -> None:
        self._font = instance(font, Font, "font")
        self._construct("kerner_new", font, kern_options(options, font._glyph_id))

    def glyphs(self) -> list[int]:
        """The glyphs that are kerned, with those of the overrides. A monospaced font has no others."""
        return listed("kerner_get_glyphs", c.c_uint32, self)

    def pair(self, left: Glyph, right: Glyph) -> float:
        """What to add to the advance of the left glyph."""
        first = self._font._glyph_id(left, "left")
        second = self._font._glyph_id(right, "right")
        return output("kerner_get_pair", c.c_float, self, first, second).value

    def triplet(self, glyphs: Iterable[Glyph], kerns: tuple[float, float]) -> float:
        """The room to add before the last of three glyphs, whose pairs have `kerns`, to clear the first."""
        ids, _ = self._font._glyph_array(unpacked(glyphs, 3, "glyphs"))
        return output("kerner_get_triplet", c.c_float, self, *ids, *number_pair(kerns, "kerns")).value

    def run(self, glyphs: Iterable[Glyph]) -> list[float]:
        """The kern after each glyph of a left-to-right run, with triplets checked."""
        ids, count = self._font._glyph_array(glyphs)
        kerns = (c.c_float * count)()
        call("kerner_get_run", self, ids, count, kerns)
        return list(kerns)

    def pairs(self, glyphs: Iterable[Glyph]) -> dict[tuple[int, int], float]:
        """The kerned pairs among some glyphs, by pair of ids."""
        found = listed("kerner_get_pairs", _abi.gfld_kerning_pair, self, *self._font._glyph_array(glyphs))
        return {(pair.left, pair.right): pair.value for pair in found}

    def classes(self, glyphs: Iterable[Glyph] | None = None) -> KernTable:
        """Sort glyphs, by default all, into classes and kern those."""
        ids = self._font._glyph_array(self.glyphs() if glyphs is None else glyphs)
        table = _NativeTable._made_by("kern_table_new", self, *ids)
        firsts = table.classes("first")
        seconds = table.classes("second")
        values = listed("kern_table_get_values", c.c_float, table)
        width = len(seconds)
        return KernTable(
            firsts, seconds, [values[row * width : (row + 1) * width] for row in range(len(firsts))]
        )

    def sectors(self, glyph: Glyph) -> tuple[list[float], list[float]]:
        """How far a neighbour may enter the box from the left and the right, lowest sector first."""
        found = output("kerner_get_sectors", _abi.gfld_kern_sectors, self, self._font.glyph(glyph))
        return list(found.left), list(found.right)
