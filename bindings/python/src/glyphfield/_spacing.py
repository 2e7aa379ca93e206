"""Side bearings computed from the glyphs' shapes, in ems."""

import ctypes as c
from typing import NamedTuple

from . import _abi
from ._errors import NotFoundError
from ._font import Font, Glyph
from ._library import Handle, listed, options, output


class Bearings(NamedTuple):
    """The white from a glyph's origin to its leftmost ink, and from its rightmost ink to its advance."""

    left: float
    right: float


class Spacer(Handle):
    """Finds one font's side bearings from its shapes. The font does not change.

    `tightness` is from 0 to 2, and larger is tighter. `ignore_widths` spaces monospaced letters, tabular
    figures and connected handwriting like any others.
    """

    _noun = "spacer"

    def __init__(self, font: Font, *, tightness: float | None = None, ignore_widths: bool = False) -> None:
        given = {"tightness": tightness, "ignore_widths": ignore_widths}
        self._font = font
        self._construct("spacer_new", font, options(_abi.gfld_spacing_options, given))

    def glyphs(self) -> list[int]:
        """The glyphs that are spaced, in ascending order."""
        return listed("spacer_get_glyphs", c.c_uint32, self)

    def bearings(self, glyph: Glyph) -> Bearings | None:
        """A glyph's new bearings, or None if it is left alone."""
        glyph_id = self._font.glyph(glyph)
        try:
            found = output("spacer_get_bearings", _abi.gfld_bearings, self, glyph_id)
        except NotFoundError:
            return None
        return Bearings(found.left, found.right)

    def word_space(self) -> float | None:
        """The advance that suits the word space, or None if the font is monospaced or is left alone."""
        try:
            return output("spacer_get_word_space", c.c_float, self).value
        except NotFoundError:
            return None
