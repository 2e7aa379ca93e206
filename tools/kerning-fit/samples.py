"""Grids of pairs: the library's description of each, and the designer's kern."""

import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from designers import LATIN, ListedFont, kerning, open_font

# These match src/kern/features.rs.
SIDE_INPUTS, GAP_INPUTS, STYLE_INPUTS = 85, 80, 16
GRID = len(LATIN)

PUNCTUATION = ".,:;!?-–'\"‘’“”«»()[]/\\*&@"
ACCENTED = "ÄÅÆÇÉÎÏÖØĐĽŁŤÝÞßàäåæçèëìîïðñöøüýčďęğĩīłľőřšťž"
OTHER_ALPHABETS = (
    "АБВГДЕЖЗКЛОРСТУФХЦЧЪЬЭЯабвгдежзклорстуфхцчъьэя.,",
    "ΑΒΓΔΕΘΚΛΞΟΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψω.,",
)
# A designer who kerned less than this share of a set of pairs did not work on it. Its zeros teach nothing.
LEAST_KERNED_SHARE = 0.04


@dataclass
class Grid:
    """Every pair of GRID first and GRID second glyphs of one font."""

    font: ListedFont
    unit: float
    is_latin: bool
    firsts: np.ndarray
    seconds: np.ndarray
    gaps: np.ndarray
    # In cap heights; NaN for a pair that is not to be learnt from.
    kerns: np.ndarray


def was_kerned(kerns: np.ndarray) -> bool:
    return bool((np.nan_to_num(kerns) != 0).sum() > LEAST_KERNED_SHARE * np.isfinite(kerns).sum())


def forget_neglected(kerns: np.ndarray, firsts: str, seconds: str) -> None:
    """Drops each set of glyphs that the designer passed over."""
    letters = [np.array([c.isalpha() for c in side]) for side in (firsts, seconds)]
    if not was_kerned(kerns[np.ix_(*letters)]):
        kerns[:] = np.nan
    for group in (ACCENTED, PUNCTUATION[2:], "0123456789"):
        rows, columns = (np.array([c in group for c in side]) for side in (firsts, seconds))
        cells = rows[:, None] | columns[None, :]
        if not was_kerned(kerns[cells]):
            kerns[cells] = np.nan


def grids(font: ListedFont, describe: Path) -> list[Grid]:
    """Basic Latin, a mixture with punctuation, figures and accents, and Cyrillic or Greek."""
    random = np.random.default_rng(zlib.crc32(font.path.name.encode()))

    def draw(*parts: tuple[str, int]) -> str:
        return "".join(c for pool, count in parts for c in np.resize(random.permutation(list(pool)), count))

    mixture = ((LATIN, 20), (PUNCTUATION, 17), (ACCENTED, 12), ("0123456789", 5))
    alphabet = (OTHER_ALPHABETS[int(random.random() < 0.3)], GRID)
    sides = [(LATIN, LATIN), (draw(*mixture), draw(*mixture)), (draw(alphabet), draw(alphabet))]
    request = "".join(f"{firsts}\t{seconds}\n" for firsts, seconds in sides).encode()
    answer = np.frombuffer(subprocess.check_output([describe, font.path], input=request), "<f4")
    unit, shaper, found = float(answer[0]), open_font(font.path), []
    for (firsts, seconds), numbers in zip(sides, answer[1:].reshape(len(sides), -1), strict=True):
        first_inputs, second_inputs = numbers[: 2 * GRID * SIDE_INPUTS].reshape(2, GRID, SIDE_INPUTS)
        gaps = numbers[2 * GRID * SIDE_INPUTS :].reshape(GRID, GRID, GAP_INPUTS)
        kerns = kerning(shaper, firsts, seconds) / unit
        kerns[np.isnan(gaps[:, :, 0])] = np.nan
        forget_neglected(kerns, firsts, seconds)
        if np.isfinite(kerns).any():
            left, right, between = map(np.nan_to_num, (first_inputs, second_inputs, gaps))
            found.append(Grid(font, unit, firsts == LATIN, left, right, between, kerns))
    return found
