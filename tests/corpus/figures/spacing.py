"""Scores the library's side bearings against the designers'."""

from pathlib import Path
from string import ascii_letters

import glyphfield as gf
import numpy as np
from conftest import find_font
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont

from . import Table
from .kerning import FONTS

# The model was fitted to none of these families, and none helped to choose its settings.
UNSEEN = (*FONTS, "LiberationSerif-Regular.ttf")


def designed_bearings(path: Path, text: str) -> np.ndarray:
    """Each character's left and right bearing, in ems."""
    with TTFont(path) as font:
        glyphs = font.getGlyphSet()
        names = font.getBestCmap()
        bearings = []
        for glyph in (glyphs[names[ord(character)]] for character in text):
            pen = BoundsPen(glyphs)
            glyph.draw(pen)
            left, _, right, _ = pen.bounds
            bearings.append([left, glyph.width - right])
        return np.array(bearings) / font["head"].unitsPerEm


def scatter(differences: np.ndarray) -> float:
    """The mean size of the differences, less what they all share."""
    return float(np.abs(differences - differences.mean()).mean())


def errors(_folder: Path) -> Table:
    yield ["Font", "Error", "With equal bearings", "Tightness"]
    rows = []
    for path in map(find_font, UNSEEN):
        designed = designed_bearings(path, ascii_letters)
        spacer = gf.Spacer(gf.Font(path))
        differences = np.array([spacer.bearings(letter) for letter in ascii_letters]) - designed
        rows.append([scatter(differences), scatter(designed), abs(differences.mean())])
        yield [path.stem, *(f"{figure:.4f}" for figure in rows[-1])]
    yield ["Median", *(f"{figure:.4f}" for figure in np.median(rows, axis=0))]
