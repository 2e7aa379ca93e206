"""What FreeType and the VTT compiler make of a font, for the tests of hint-transfer."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import freetype
import numpy as np
import vttcompilepy
from fontTools.ttLib import TTFont

HINTED = freetype.FT_LOAD_NO_AUTOHINT | freetype.FT_LOAD_NO_BITMAP | freetype.FT_LOAD_PEDANTIC
HINT_TABLES = ["cvt ", "fpgm", "prep", "cvar", "TSI0", "TSI1", "TSI2", "TSI3", "TSI5", "TSIC"]


@contextmanager
def interpreter_version(version: int) -> Iterator[None]:
    """FreeType has one setting for the whole process, so the earlier one is put back for other tests."""
    setting = (freetype.get_handle(), b"truetype", b"interpreter-version")
    earlier = ctypes.c_uint()
    freetype.FT_Property_Get(*setting, ctypes.byref(earlier))
    freetype.FT_Property_Set(*setting, ctypes.byref(ctypes.c_uint(version)))
    try:
        yield
    finally:
        freetype.FT_Property_Set(*setting, ctypes.byref(earlier))


def points(path, size, interpreter=35, location=None, flags=HINTED, ids=None):
    """The points of each glyph, or of those with `ids`, in 1/64 pixel. A program that fails gives None."""
    with interpreter_version(interpreter):
        face = freetype.Face(str(path))
        if location:
            face.set_var_design_coords(location)
        face.set_pixel_sizes(0, size)
        glyphs = []
        for glyph in range(face.num_glyphs) if ids is None else ids:
            try:
                face.load_glyph(glyph, flags)
            except freetype.FT_Exception:
                glyphs.append(None)
                continue
            outline = face.glyph.outline._FT_Outline
            data = ctypes.string_at(outline.points, outline.n_points * ctypes.sizeof(freetype.FT_Vector))
            glyphs.append(np.frombuffer(data, ctypes.c_long).reshape(-1, 2).tolist())
    return glyphs


def differing(one, other, sizes=(9, 13, 20), interpreters=(35, 40), location=None):
    """The glyphs whose hinted points differ between two fonts."""
    found = set()
    for interpreter in interpreters:
        for size in sizes:
            ours, theirs = (points(path, size, interpreter, location) for path in (one, other))
            assert any(ours)
            found |= {glyph for glyph, (a, b) in enumerate(zip(ours, theirs, strict=True)) if a != b}
    return sorted(found)


def compile_with_vtt(path, out):
    compiler = vttcompilepy.Compiler(Path(path))
    compiler.compile_all()
    compiler.save_font(Path(out), vttcompilepy.StripLevel.STRIP_NOTHING)
    # VTT recomputes the boxes of glyphs, and a box that changes moves the glyph's origin.
    before, after = TTFont(path), TTFont(out, recalcBBoxes=False)
    for name in before.getGlyphOrder():
        if before["glyf"][name].numberOfContours:
            after["glyf"][name].xMin = before["glyf"][name].xMin
    after.save(out)
    return out


def strip(path, out):
    """Writes the font without hints or sources."""
    font = TTFont(path, recalcBBoxes=False)
    for tag in HINT_TABLES:
        if tag in font:
            del font[tag]
    font["glyf"].removeHinting()
    font.save(out)
    return out
