"""Fits how the network's kerns are corrected by a designer's examples.

Each step hides most of some fonts' kerning, predicts it from the rest, and improves the covariance.
The families are those that the network learnt from. With --select, give a network from `fit.py --select`.
"""

import argparse
from dataclasses import dataclass
from pathlib import Path

import jax
import numpy as np
import taste
from adam import adam
from designers import SCORED, USUAL, by_family, explained, listed_fonts
from fit import LEAST_SPREAD, chances
from network import (
    OUTPUT_SCALE,
    Weights,
    deserialised,
    last_units,
    layer,
    serialised,
    side_units,
    standardising,
)
from samples import GRID, Grid, grids

STEPS = 2000
BATCH = 8
LEARNING_RATE = 5e-3
WEIGHT_DECAY = 0.02
FEWEST_EXAMPLES = 3
# src/kern/taste.rs has this as LEARNT_LENGTH.
MOST_EXAMPLES = 48
# Each font's kerning is scaled by a random factor of this spread, so that bolder tastes are followed too.
STRENGTH_SPREAD = 0.25
# As a share of a typical font's squared kerns. It keeps barely kerned fonts from drowning the others.
LEAST_ENERGY = 0.3
# The cutoff is the size of the example that has one in this many below it.
CUTOFF_RANK = 10
# How designers might choose their examples, and how often. Most of the ways favour large kerns.
WAYS = {"usual": 0.15, "usual but zeros": 0.15, "any": 0.25, "kerned": 0.15, "large": 0.2, "largest": 0.1}


@dataclass
class Seen:
    """A flattened grid as the network sees it, in the network's units."""

    grid: Grid
    sides: np.ndarray
    pairs: np.ndarray
    kerns: np.ndarray
    designed: np.ndarray
    is_scored: np.ndarray


def seen(network: Weights, grid: Grid) -> Seen:
    units = last_units(network, grid.firsts[None], grid.seconds[None], grid.gaps[None]).reshape(
        GRID * GRID, -1
    )
    kerns = np.asarray(layer(network, "out", units))
    sides = np.asarray(side_units(network, np.vstack([grid.firsts, grid.seconds])))
    is_scored = np.isfinite(grid.kerns) & (SCORED | (not grid.is_latin))
    designed = np.nan_to_num(grid.kerns).ravel() / OUTPUT_SCALE
    return Seen(grid, sides, np.hstack([units, np.abs(kerns)]), kerns.ravel(), designed, is_scored.ravel())


def chosen_cells(font: Seen, way: str, random: np.random.Generator) -> np.ndarray:
    if way.startswith("usual") and font.grid.is_latin:
        return np.flatnonzero(USUAL.ravel() & font.is_scored & ((font.designed != 0) | (way == "usual")))
    sizes = np.abs(font.designed)
    appeals = {"kerned": np.sign(sizes), "large": sizes, "largest": sizes**2}
    appeal = appeals.get(way, np.abs(font.kerns) + 0.05) * font.is_scored
    count = min(random.integers(FEWEST_EXAMPLES, MOST_EXAMPLES + 1), np.count_nonzero(appeal) // 2)
    return np.argsort(-appeal / random.exponential(size=len(appeal)))[:count]


def arguments_for(font: Seen, designed: np.ndarray, cells: np.ndarray, room: int) -> list[np.ndarray]:
    """What `taste.corrected` takes after its weights, with the examples padded to `room`."""
    sizes = np.sort(np.abs(designed[cells]))
    cutoff = np.array(sizes[len(cells) // CUTOFF_RANK] if len(cells) else 0, np.float32)
    padded = np.pad(cells, (0, room - len(cells)))
    return [
        font.sides,
        font.pairs,
        font.kerns,
        padded,
        designed[padded],
        np.arange(room) < len(cells),
        cutoff,
    ]


def fit(learnt: list[Seen]) -> Weights:
    random = np.random.default_rng(0)
    inputs = {
        "shape": np.vstack([font.sides for font in learnt]),
        "traits": np.vstack([font.pairs[::25] for font in learnt]),
    }
    moments = {name: (x.mean(0), np.maximum(x.std(0), LEAST_SPREAD)) for name, x in inputs.items()}
    least_energy = LEAST_ENERGY * np.median([font.designed**2 @ font.is_scored for font in learnt])

    def draw(index: int) -> list[np.ndarray]:
        font = learnt[index]
        cells = chosen_cells(font, random.choice(list(WAYS), p=list(WAYS.values())), random)
        designed = font.designed * np.float32(random.lognormal(0, STRENGTH_SPREAD))
        is_hidden = font.is_scored.copy()
        is_hidden[cells] = False
        return [*arguments_for(font, designed, cells, MOST_EXAMPLES), designed, is_hidden]

    def loss(weights: Weights, batch: list[jax.Array]) -> jax.Array:
        *given, designed, is_hidden = batch
        folded = standardising(weights, moments)
        errors = jax.vmap(lambda *font: taste.corrected(folded, *font))(*given) - designed
        return ((errors**2 * is_hidden).sum(1) / ((designed**2 * is_hidden).sum(1) + least_energy)).mean()

    weights = taste.initial(random)
    drawn = random.choice(len(learnt), (STEPS, BATCH), p=chances([font.grid for font in learnt]))
    batches = ([np.stack(part) for part in zip(*map(draw, chosen), strict=True)] for chosen in drawn)
    rates = (LEARNING_RATE * min((step + 1) / 50, 1 - step / STEPS) for step in range(STEPS))
    return standardising(adam(loss, weights, batches, rates, WEIGHT_DECAY), moments)


def print_scores(weights: Weights, held_out: list[Seen]) -> None:
    latin = [font for font in held_out if font.grid.is_latin]
    corrected = jax.jit(taste.corrected)
    print("examples\twithout\twith")
    for way in WAYS:
        random = np.random.default_rng(0)
        scores = []
        for font in latin:
            cells = chosen_cells(font, way, random)
            is_hidden = font.is_scored.copy()
            is_hidden[cells] = False
            ours = np.asarray(corrected(weights, *arguments_for(font, font.designed, cells, MOST_EXAMPLES)))
            scores.append([explained(font.designed, kerns, is_hidden) for kerns in (font.kerns, ours)])
        families = [by_family([font.grid.font for font in latin], column) for column in np.transpose(scores)]
        print(way, *(f"{np.median(list(column.values())):.3f}" for column in families), sep="\t")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", type=Path, help="the folder that fetch.sh filled")
    parser.add_argument("describe", type=Path, help="the kerning-inputs program")
    parser.add_argument("network", type=Path, help="what fit.py wrote: src/kern/weights.bin")
    parser.add_argument("--output", type=Path, help="where to write the weights: src/kern/taste.bin")
    parser.add_argument("--select", action="store_true", help="hold out the select families, and score them")
    arguments = parser.parse_args()

    network = deserialised(arguments.network.read_bytes())
    fonts = [font for font in listed_fonts(arguments.fonts) if font.role != "test"]
    every = [seen(network, grid) for font in fonts for grid in grids(font, arguments.describe)]
    weights = fit([font for font in every if not (arguments.select and font.grid.font.role == "select")])
    if arguments.select:
        print_scores(weights, [font for font in every if font.grid.font.role == "select"])
    if arguments.output:
        arguments.output.write_bytes(serialised(weights, taste.PARTS))


if __name__ == "__main__":
    main()
