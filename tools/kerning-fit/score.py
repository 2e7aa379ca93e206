"""Scores the library's kerning against the designers' of the test families in fonts.tsv.

Examples are the designer's kerns of the twenty usual pairs, or of two thirds of the letters. They are chosen
without a look at the font, and are left out of the score.
"""

import argparse
from pathlib import Path

import glyphfield as gf
import numpy as np
from designers import LATIN, SCORED, USUAL, by_family, explained, kerning, listed_fonts, open_font


def computed(font: gf.Font, designed: np.ndarray, given: np.ndarray) -> np.ndarray:
    """Our kerns of the pairs that the font has, with the `given` ones of the designer as examples."""
    is_set = np.isfinite(designed)
    examples = {
        LATIN[row] + LATIN[column]: designed[row, column] for row, column in np.argwhere(given & is_set)
    }
    ids = {index: font.glyph(LATIN[index]) for index in np.unique(np.argwhere(is_set))}
    pairs = gf.Kerner(font, examples=examples).pairs(ids.values())
    kerns = np.zeros_like(designed)
    for row, column in np.argwhere(is_set):
        kerns[row, column] = pairs.get((ids[row], ids[column]), 0)
    return kerns


def scores(path: Path) -> dict[str, float]:
    font = gf.Font(path)
    designed = kerning(open_font(path), LATIN, LATIN)
    unaided = computed(font, designed, np.zeros_like(USUAL))
    others = SCORED & ~USUAL
    # Every third letter stands for one that was drawn after the font was kerned.
    is_new = np.arange(len(LATIN)) % 3 == 0
    new = SCORED & (is_new[:, None] | is_new)
    followed = computed(font, designed, SCORED & ~new & (designed != 0))
    return {
        "all pairs, no examples": explained(designed, unaided),
        "all but the twenty, no examples": explained(designed, unaided, others),
        "all but the twenty, with those": explained(designed, computed(font, designed, USUAL), others),
        "new letters, no examples": explained(designed, unaided, new),
        "new letters, with the other kerns": explained(designed, followed, new),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", type=Path, help="the folder that fetch.sh filled")
    fonts = [font for font in listed_fonts(parser.parse_args().fonts) if font.role == "test"]
    every = [scores(font.path) for font in fonts]
    print("\tfamilies\tmedian\tlowest\thighest")
    for name in every[0]:
        families = list(by_family(fonts, [font[name] for font in every]).values())
        figures = (np.median(families), min(families), max(families))
        print(name, len(families), *(f"{figure:.2f}" for figure in figures), sep="\t")


if __name__ == "__main__":
    main()
