"""The correction that follows a designer's examples. src/kern/taste.rs solves the same Gaussian process."""

import jax
import jax.numpy as jnp
import numpy as np
from network import LAST_UNITS, SIDE_UNITS, Weights, layer
from samples import GRID

SHAPE_UNITS = 16
# A pair's traits: those that all of a font's pairs share a weight for, and then five scales.
SHARED_TRAITS = 11
SIDE, PAIR, NOISE, LISTING_OFFSET, LISTING_SPREAD = range(SHARED_TRAITS, SHARED_TRAITS + 5)
# The parts of the file, in order.
PARTS = ("shape", "traits", "constants")
# The least variance of an example, which keeps the equations well conditioned.
LEAST_NOISE = 2e-3


def initial(random: np.random.Generator) -> Weights:
    """For standardised inputs. The last input of the traits is the size of the network's kern."""
    traits = random.normal(0, 0.006, (LAST_UNITS + 2, SHARED_TRAITS + 5))
    traits[-2:, [0, SIDE, PAIR, NOISE]] = 0.08
    return {
        "shape": jnp.asarray(random.normal(0, 0.04, (SIDE_UNITS + 1, SHAPE_UNITS)), jnp.float32),
        "traits": jnp.asarray(traits, jnp.float32),
        "constants": jnp.array([0.5, 0.5, 0.2, 0.5]),
    }


def corrected(
    weights: Weights,
    sides: jax.Array,
    pairs: jax.Array,
    kerns: jax.Array,
    cells: jax.Array,
    examples: jax.Array,
    is_given: jax.Array,
    cutoff: jax.Array,
) -> jax.Array:
    """The network's `kerns` for a flattened grid, moved towards the `examples` in some of its `cells`.

    `sides` has the side units of the first glyphs and then of the second. `cutoff` is the size below which
    the designer seems to list no kern. Kerns are in the network's units.
    """
    side_mirror, pair_mirror, cutoff_share, distrust = weights["constants"]
    # Beyond 1 the covariance would not be positive.
    side_mirror, pair_mirror = jnp.clip(jnp.array([side_mirror, pair_mirror]), -1, 1)
    traits = layer(weights, "traits", pairs)
    shapes = layer(weights, "shape", sides)
    squares = (shapes**2).sum(1)
    likeness = 1 / (1 + jnp.maximum(squares[:, None] + squares - 2 * shapes @ shapes.T, 0))
    firsts = jax.nn.one_hot(cells // GRID, 2 * GRID)
    seconds = jax.nn.one_hot(GRID + cells % GRID, 2 * GRID)
    like_first, like_second = likeness @ firsts.T, likeness @ seconds.T

    own = traits[cells] * is_given[:, None]
    is_listed = examples != 0
    same = firsts @ like_first, seconds @ like_second
    mirrored = firsts @ like_second, seconds @ like_first
    spread = own[:, LISTING_SPREAD] * is_listed
    covariance = (
        own[:, :SHARED_TRAITS] @ own[:, :SHARED_TRAITS].T
        + jnp.outer(own[:, SIDE], own[:, SIDE])
        * (same[0] + same[1] + side_mirror * (mirrored[0] + mirrored[1]))
        + jnp.outer(own[:, PAIR], own[:, PAIR])
        * (same[0] * same[1] + pair_mirror * mirrored[0] * mirrored[1])
        + jnp.outer(spread, spread)
    )
    excess = own[:, LISTING_OFFSET] * is_listed + cutoff_share * cutoff * jnp.sign(examples)
    residuals = (examples - kerns[cells] - excess) * is_given
    noise = own[:, NOISE] ** 2 + LEAST_NOISE + (distrust * residuals) ** 2
    pulls = jnp.linalg.solve(covariance + jnp.diag(noise), residuals)

    side_pulls, pair_pulls = pulls * own[:, SIDE], pulls * own[:, PAIR]
    by_first = (like_first + side_mirror * like_second)[:GRID] @ side_pulls
    by_second = (like_second + side_mirror * like_first)[GRID:] @ side_pulls
    by_pair = (like_first[:GRID] * pair_pulls) @ like_second[GRID:].T
    by_pair += pair_mirror * (like_second[:GRID] * pair_pulls) @ like_first[GRID:].T
    return (
        kerns
        + traits[:, :SHARED_TRAITS] @ (pulls @ own[:, :SHARED_TRAITS])
        + traits[:, SIDE] * (by_first[:, None] + by_second).ravel()
        + traits[:, PAIR] * by_pair.ravel()
    )
