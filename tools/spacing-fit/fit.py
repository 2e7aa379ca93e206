"""Fits the model of side bearings to the designers' spacing of the listed fonts.

Families marked `fit` and `select` are learnt from. Those marked `test` never are, and give the published
figures. With --select, the `select` families are held out too and scored instead, to choose settings.
"""

import argparse
from collections import defaultdict
from pathlib import Path
from string import ascii_letters

import numpy as np
from bearings import STYLE_INPUTS, Sample, sample
from designers import ListedFont, by_family, listed_fonts
from perceptron import Perceptron

# Fonts of these families, or with their metrics, measure the finished library.
RESERVED_FAMILIES = ("comic-neue", "times")
LATIN = len(ascii_letters)
STEPS = 8000
# A step learns from this many basic letters and other glyphs in each of BATCH fonts.
BATCH, LETTERS, OTHERS = 12, 24, 16
LEARNING_RATE = 3e-3
WEIGHT_DECAY = 0.8
# In standard deviations, and the same for a whole font. It keeps the model from reciting each family.
INPUT_NOISE, STYLE_NOISE = 0.2, 0.5
# Inputs that hardly vary are not magnified beyond this.
LEAST_SPREAD = 0.03
# In cap heights. Larger errors count by their size and not its square, since designers have their whims.
SMALL_ERROR = 0.008
# The weights of glyphs other than basic letters, and of an error that a whole font shares.
OTHER_WEIGHT, SHARED_WEIGHT = 0.6, 0.1
# In cap heights. An italic further to one side was slanted about its baseline, which no reader sees.
GREATEST_SHIFT = 0.03


def loss_slopes(errors: np.ndarray) -> np.ndarray:
    """The slope of the loss at each error, by font, glyph and side. What a font shares counts apart."""

    def pull(error: np.ndarray) -> np.ndarray:
        return np.clip(error / SMALL_ERROR, -1, 1)

    shared = errors[:, :LETTERS].mean(1, keepdims=True)
    tightness = shared.mean(2, keepdims=True)
    shift = shared - tightness
    slopes = pull(errors - shared)
    slopes[:, LETTERS:] *= OTHER_WEIGHT
    whole = (
        SHARED_WEIGHT * (LETTERS + OTHERS) * (pull(tightness) + pull(shift) * (abs(shift) < GREATEST_SHIFT))
    )
    slopes[:, :LETTERS] += (whole - slopes.sum(1, keepdims=True)) / LETTERS
    return slopes


def fit(learnt: list[Sample]) -> Perceptron:
    random = np.random.default_rng(0)
    inputs = np.concatenate([font.inputs for font in learnt])
    bearings = np.concatenate([font.bearings for font in learnt])
    mean = inputs.mean((0, 1))
    spread = np.maximum(inputs.std((0, 1)), LEAST_SPREAD)
    inputs = (inputs - mean) / spread
    noise = np.full_like(mean, INPUT_NOISE)
    noise[-STYLE_INPUTS:] = STYLE_NOISE
    counts = np.array([len(font.groups) for font in learnt])
    starts = np.cumsum(counts) - counts

    model = Perceptron(len(mean), random)
    for step, fonts in enumerate(random.integers(len(learnt), size=(STEPS, BATCH))):
        letters = np.argsort(random.random((BATCH, LATIN)))[:, :LETTERS]
        others = random.integers(LATIN, counts[fonts, None], (BATCH, OTHERS))
        glyphs = starts[fonts, None] + np.hstack([letters, others])
        batch = inputs[glyphs] + noise * random.standard_normal((BATCH, 1, 1, len(noise)), np.float32)
        slopes = loss_slopes(model.predict(batch) - bearings[glyphs])
        model.learn(slopes, LEARNING_RATE * min((step + 1) / 100, 1 - step / STEPS), WEIGHT_DECAY)
    model.take_raw_inputs(mean, spread)
    return model


def errors_by_group(model: Perceptron, font: Sample) -> dict[str, float]:
    """Mean errors in ems, less the font's tightness, and less an italic's shift to one side."""
    errors = (model.predict(font.inputs) - font.bearings) * font.unit
    tightness = errors[:LATIN].mean()
    errors -= errors[:LATIN].mean(0) if font.is_italic else tightness
    found = {str(group): abs(errors[font.groups == group]).mean() for group in set(font.groups)}
    found["latin, italic" if font.is_italic else "latin, upright"] = found.pop("latin")
    return found | {"tightness": abs(tightness)}


def report(model: Perceptron, held_out: list[Sample]) -> None:
    scores: dict[str, dict[ListedFont, float]] = defaultdict(dict)
    for font in held_out:
        for group, error in errors_by_group(model, font).items():
            scores[group][font.font] = error
    print("group\tfamilies\tmedian\tlowest\thighest")
    for group, errors in sorted(scores.items()):
        families = list(by_family(list(errors), list(errors.values())).values())
        print(
            f"{group}\t{len(families)}\t{np.median(families):.4f}\t{min(families):.4f}\t{max(families):.4f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", type=Path, help="the folder that kerning-fit/fetch.sh filled")
    parser.add_argument("describe", type=Path, help="the spacing-inputs program")
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("--output", type=Path, help="where to write the weights: src/spacing/weights.bin")
    goal.add_argument("--select", action="store_true")
    arguments = parser.parse_args()

    learnt_roles, scored_role = (["fit"], "select") if arguments.select else (["fit", "select"], "test")
    fonts = listed_fonts(arguments.fonts) + listed_fonts(
        arguments.fonts, Path(__file__).with_name("more-fonts.tsv")
    )
    every = [sample(font, arguments.describe) for font in fonts if font.family not in RESERVED_FAMILIES]
    model = fit([font for font in every if font.font.role in learnt_roles])
    report(model, [font for font in every if font.font.role == scored_role])
    if arguments.output:
        arguments.output.write_bytes(model.serialised())


if __name__ == "__main__":
    main()
