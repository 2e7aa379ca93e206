"""Scores `glyphfield kern` against designers' kerning, by the measure that the model's fit prints."""

from pathlib import Path

import numpy as np
from conftest import find_font, run_command
from designers import LATIN, explained, kerning, open_font
from fontTools.ttLib import TTFont

from . import Table

# None of these families is in tools/kerning-fit/fonts.tsv.
FONTS = (
    "Lato-Regular.ttf",
    "Roboto-Regular.ttf",
    "Carlito-Regular.ttf",
    "Inter-Regular.otf",
    "EBGaramond12-Regular.otf",
    "Rubik-Regular.ttf",
    "Castoro-Roman.ttf",
)


def without_kerning(font: Path, out: Path) -> Path:
    with TTFont(font) as file:
        for tag in {"GPOS", "kern"} & set(file.keys()):
            del file[tag]
        file.save(out)
    return out


def shaped_kerns(font: Path) -> np.ndarray:
    return kerning(open_font(font), LATIN, LATIN)


def quality(folder: Path) -> Table:
    yield ["Font", "Score"]
    scores = []
    for name in FONTS:
        original = find_font(name)
        bare = without_kerning(original, folder / f"bare-{name}")
        run_command("glyphfield", "kern", "--font", bare, "-o", folder / name)
        scores.append(explained(shaped_kerns(original), shaped_kerns(folder / name)))
        yield [original.stem, f"{scores[-1]:.2f}"]
    yield ["Median", f"{np.median(scores):.2f}"]
