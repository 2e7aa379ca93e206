"""Each font's glyphs: the library's description of their sides, and the designer's bearings."""

import subprocess
from dataclasses import dataclass
from pathlib import Path
from string import ascii_letters, ascii_lowercase, digits

import numpy as np
import uharfbuzz as hb
from designers import ListedFont, open_font

# These match src/spacing/features.rs and style.rs.
STYLE_INPUTS = 17
SLANT_INPUT = 2 - STYLE_INPUTS
CAPITAL, SMALL_CAPITAL, SMALL, FIGURE, PUNCTUATION, SYMBOL = range(6)

# Accented letters follow their bases, so the model never sees them.
OTHER_LETTERS = (
    "ÆÞŒŊƏßæðþœŋəﬁﬂﬀБГДЖЗИЛПУФЦЧШЩЪЫЬЭЮЯЄЉЊЂЋбвгджзиклмнптфцчшщъыьэюяєљњђћΓΔΘΛΞΠΣΦΨΩαβγδεζηθικλμξπρςστυφχψω"
)
PUNCTUATION_MARKS = ".,:;!?¡¿-–—'\"‘’‚“”„«»‹›()[]{}/\\*…·"
SYMBOLS = "&@%‰#§¶†‡•°©®™ªº|$£€¥¢+=<>×~^½¹²³"
# These are usually as wide as the figures, and then say nothing about their shapes.
TABULAR_SYMBOLS = "#$£€¥¢+=<>×~^"


@dataclass
class Sample:
    """Some glyphs of one font. The arrays have a row for each glyph, with its left and right side."""

    font: ListedFont
    # The cap height in ems, which is the unit of the lengths below.
    unit: float
    # The basic Latin letters come first.
    groups: np.ndarray
    inputs: np.ndarray
    bearings: np.ndarray

    @property
    def is_italic(self) -> bool:
        return bool(self.inputs[0, 0, SLANT_INPUT] != 0)


@dataclass(frozen=True)
class Glyph:
    group: str
    id: int
    glyph_class: int


def shaped(font: hb.Font, character: str, *features: str) -> int:
    buffer = hb.Buffer()
    buffer.add_str(character)
    buffer.guess_segment_properties()
    hb.shape(font, buffer, dict.fromkeys(features, True))
    return buffer.glyph_infos[0].codepoint if len(buffer.glyph_infos) == 1 else 0


def chosen_glyphs(font: hb.Font) -> list[Glyph]:
    def encoded(character: str) -> int:
        return font.get_nominal_glyph(ord(character)) or 0

    def widths(glyphs: list[int]) -> list[int]:
        return [font.get_glyph_h_advance(glyph) for glyph in glyphs]

    glyphs = [
        Glyph(group, encoded(letter), CAPITAL if letter.isupper() else SMALL)
        for group, letters in [("latin", ascii_letters), ("other letters", OTHER_LETTERS)]
        for letter in letters
    ]
    glyphs += [
        Glyph("small capitals", shaped(font, letter, "smcp"), SMALL_CAPITAL) for letter in ascii_lowercase
    ]
    for style in ("lnum", "onum"):
        figures = [shaped(font, digit, style, "pnum") for digit in digits]
        if len(set(widths(figures))) > 3:
            glyphs += [Glyph("figures", figure, FIGURE) for figure in figures]
    glyphs += [Glyph("punctuation", encoded(mark), PUNCTUATION) for mark in PUNCTUATION_MARKS]
    shared = widths([encoded(character) for character in "0" + TABULAR_SYMBOLS])
    for symbol in SYMBOLS:
        if symbol not in TABULAR_SYMBOLS or shared.count(font.get_glyph_h_advance(encoded(symbol))) == 1:
            glyphs.append(Glyph("symbols", encoded(symbol), SYMBOL))
    firsts = {glyph.id: glyph for glyph in reversed(glyphs)}
    return [glyph for glyph in glyphs if glyph.id and firsts[glyph.id] is glyph]


def sample(listed: ListedFont, describe: Path) -> Sample:
    font = open_font(listed.path)
    glyphs = chosen_glyphs(font)
    request = "".join(f"{glyph.id} {glyph.glyph_class}\n" for glyph in glyphs).encode()
    answer = np.frombuffer(subprocess.check_output([describe, listed.path], input=request), "<f4")
    sides = answer[1:].reshape(len(glyphs), 2, -1)
    drawn = np.isfinite(sides).all(axis=(1, 2))
    groups = np.array([glyph.group for glyph in glyphs])
    return Sample(listed, float(answer[0]), groups[drawn], sides[drawn, :, 1:], sides[drawn, :, 0])
