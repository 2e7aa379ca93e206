"""Fits the optical model to the designers' kerning of the fonts in fonts.tsv.

Families marked `fit` and `select` are learnt from. Those marked `test` never are, and give the published
figure. With --select, the `select` families are held out too and scored instead, to choose settings.
"""

import argparse
from collections import Counter
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
from adam import adam
from designers import SCORED, by_family, explained, listed_fonts
from network import LAYERS, Weights, initial, predict, serialised, standardising
from samples import GRID, STYLE_INPUTS, Grid, grids

STEPS = 10_000
# A step learns from a square of this many first and second glyphs in each of BATCH grids.
BATCH, SQUARE = 24, 14
LEARNING_RATE = 3e-3
WEIGHT_DECAY = 0.6
# In standard deviations. Without noise, the model would know each family by its style and recite it.
STYLE_NOISE = 3.0
# The weight of grids other than basic Latin, and of small letters before capitals, which few designers kern.
MINOR_WEIGHT = 0.35
# Inputs that hardly vary are not magnified beyond this.
LEAST_SPREAD = 0.05


def pair_weights(grid: Grid, typical_energy: float) -> np.ndarray:
    """Keeps heavily kerned fonts from drowning the others."""
    energy = np.nanmean(grid.kerns**2)
    weights = np.where(SCORED, 1, MINOR_WEIGHT) if grid.is_latin else np.ones_like(grid.kerns)
    return (weights * np.isfinite(grid.kerns) / (energy + typical_energy)).astype(np.float32)


def chances(learnt: list[Grid]) -> np.ndarray:
    """How often each grid is drawn. A family counts by the root of its number of styles."""
    styles = Counter(font.family for font in {grid.font for grid in learnt})
    shares = np.array([(1 if g.is_latin else MINOR_WEIGHT) * styles[g.font.family] ** -0.5 for g in learnt])
    return shares / shares.sum()


def fit(learnt: list[Grid]) -> Weights:
    random = np.random.default_rng(0)
    latin = [grid for grid in learnt if grid.is_latin]
    inputs = {
        "side": np.vstack([side for grid in latin for side in (grid.firsts, grid.seconds)]),
        "gap": np.vstack([grid.gaps[::5, ::5].reshape(-1, grid.gaps.shape[-1]) for grid in latin]),
    }
    moments = {name: (x.mean(0), np.maximum(x.std(0), LEAST_SPREAD)) for name, x in inputs.items()}
    noise = inputs["side"].std(0)
    noise[-STYLE_INPUTS:] *= STYLE_NOISE
    noise[:-STYLE_INPUTS] = 0
    typical_energy = float(np.median([np.nanmean(grid.kerns**2) for grid in latin]))
    importance, shares = [pair_weights(grid, typical_energy) for grid in learnt], chances(learnt)

    def draw(index: int) -> tuple[np.ndarray, ...]:
        grid, shifts = learnt[index], noise * random.standard_normal((2, SQUARE, len(noise)), np.float32)
        rows, columns = (random.permutation(GRID)[:SQUARE] for _ in range(2))
        cells = rows[:, None], columns
        sides = grid.firsts[rows] + shifts[0], grid.seconds[columns] + shifts[1]
        return *sides, grid.gaps[cells], grid.kerns[cells], importance[index][cells]

    def loss(weights: Weights, batch: list[jax.Array]) -> jax.Array:
        *described, kerns, importance = batch
        errors = predict(standardising(weights, moments), *described) - jnp.nan_to_num(kerns)
        return (importance * errors**2).mean()

    weights = initial(random)
    drawn = random.choice(len(learnt), (STEPS, BATCH), p=shares)
    batches = ([np.stack(part) for part in zip(*map(draw, chosen), strict=True)] for chosen in drawn)
    rates = (LEARNING_RATE * min((step + 1) / 200, 1 - step / STEPS) for step in range(STEPS))
    return standardising(adam(loss, weights, batches, rates, WEIGHT_DECAY), moments)


def family_scores(weights: Weights, held_out: list[Grid]) -> dict[str, float]:
    latin = [grid for grid in held_out if grid.is_latin]
    ours = [np.asarray(predict(weights, g.firsts[None], g.seconds[None], g.gaps[None]))[0] for g in latin]
    scores = [explained(grid.kerns, kerns) for grid, kerns in zip(latin, ours, strict=True)]
    return by_family([grid.font for grid in latin], scores)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", type=Path, help="the folder that fetch.sh filled")
    parser.add_argument("describe", type=Path, help="the kerning-inputs program")
    parser.add_argument("--output", type=Path, help="where to write the weights: src/kern/weights.bin")
    parser.add_argument("--select", action="store_true")
    arguments = parser.parse_args()

    learnt_roles, scored_role = (["fit"], "select") if arguments.select else (["fit", "select"], "test")
    every = [grid for font in listed_fonts(arguments.fonts) for grid in grids(font, arguments.describe)]
    weights = fit([grid for grid in every if grid.font.role in learnt_roles])
    scores = family_scores(weights, [grid for grid in every if grid.font.role == scored_role])
    for family, score in scores.items():
        print(f"{family}\t{score:.2f}")
    print(f"median of {len(scores)} {scored_role} families\t{np.median(list(scores.values())):.3f}")
    if arguments.output:
        arguments.output.write_bytes(serialised(weights, LAYERS))


if __name__ == "__main__":
    main()
