"""Measures how level auto-hinting leaves the letters of a script, beside FreeType's light hinting."""

import unicodedata
from collections.abc import Callable
from pathlib import Path
from statistics import mode

import freetype
import glyphfield as gf
import numpy as np
from conftest import find_font

from . import Table

SIZES = range(11, 21)
# Letters are fellows if their designs end within this many ems of each other. A height needs a few of them.
SAME_HEIGHT = 0.005
LEAST_FELLOWS = 5
SCRIPTS = {
    "Arabic": ("NotoSansArabic-Regular.ttf", range(0xFE8D, 0xFEF5)),
    "Armenian": ("NotoSerifArmenian-Regular.ttf", range(0x531, 0x587)),
    "Bengali": ("NotoSerifBengali-Regular.ttf", range(0x985, 0x9BA)),
    "Devanagari": ("NotoSansDevanagari-Regular.ttf", range(0x905, 0x93A)),
    "Ethiopic": ("NotoSansEthiopic-Regular.ttf", range(0x1200, 0x1358, 5)),
    "Georgian": ("NotoSansGeorgian-Regular.ttf", range(0x10D0, 0x10F1)),
    "Hebrew": ("NotoSansHebrew-Regular.ttf", range(0x5D0, 0x5EB)),
    "Ideographs": ("NotoSansCJK-Regular.ttc", range(0x4E00, 0x9FA5, 211)),
    "Khmer": ("NotoSansKhmer-Regular.ttf", range(0x1780, 0x17A3)),
    "Tamil": ("NotoSansTamil-Regular.ttf", range(0xB85, 0xBBA)),
    "Thai": ("NotoSerifThai-Regular.ttf", range(0xE01, 0xE2F)),
}

# A character at a size gives its pixels, and the y of their first row, which grows downwards.
Draw = Callable[[str, int], tuple[np.ndarray, int]]


def ours(path: Path) -> Draw:
    font = gf.Font(path)

    def draw(character: str, size: int) -> tuple[np.ndarray, int]:
        image = font.render_glyph(character, size=size, hinting="light")
        return np.asarray(image), image.top

    return draw


def freetypes(path: Path) -> Draw:
    face = freetype.Face(str(path))

    def draw(character: str, size: int) -> tuple[np.ndarray, int]:
        face.set_pixel_sizes(0, size)
        face.load_char(
            character,
            freetype.FT_LOAD_RENDER | freetype.FT_LOAD_FORCE_AUTOHINT | freetype.FT_LOAD_TARGET_LIGHT,
        )
        bitmap = face.glyph.bitmap
        return np.reshape(bitmap.buffer, (bitmap.rows, bitmap.pitch)), -face.glyph.bitmap_top

    return draw


def end_rows(draw: Draw, character: str, size: int) -> tuple[int, int]:
    """The first and the last row that has a pixel a third as dark as the darkest."""
    pixels, top = draw(character, size)
    inked = np.flatnonzero(pixels.max(axis=1) >= pixels.max() / 3)
    return top + int(inked[0]), top + int(inked[-1])


def designed_ends(path: Path, codes: range) -> dict[str, tuple[float, float]]:
    """The top and the bottom of each letter, in ems."""
    face = freetype.Face(str(path))
    ends = {}
    for letter in map(chr, codes):
        if unicodedata.category(letter).startswith("L") and face.get_char_index(letter):
            face.load_char(letter, freetype.FT_LOAD_NO_SCALE)
            box = face.glyph.outline.get_bbox()
            ends[letter] = (box.yMax / face.units_per_EM, box.yMin / face.units_per_EM)
    return ends


def share_off_their_row(draw: Draw, ends: dict[str, tuple[float, float]]) -> float:
    """The share of letters' tops and bottoms that lie on another row than most of their fellows' do."""
    heights = np.array(list(ends.values()))
    verdicts = []
    for size in SIZES:
        rows = np.array([end_rows(draw, letter, size) for letter in ends])
        for (letter, side), height in np.ndenumerate(heights):
            fellows = rows[np.abs(heights[:, side] - height) <= SAME_HEIGHT, side]
            if len(fellows) >= LEAST_FELLOWS:
                verdicts.append(rows[letter, side] != mode(fellows))
    return float(np.mean(verdicts))


def scripts(_: Path) -> Table:
    yield ["Script", "Light", "FreeType light"]
    for script, (name, codes) in SCRIPTS.items():
        path = find_font(name)
        ends = designed_ends(path, codes)
        yield [script, *(f"{share_off_their_row(draw, ends):.1%}" for draw in (ours(path), freetypes(path)))]
