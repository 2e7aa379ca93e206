"""The optical model. src/kern/model.rs evaluates the same layers."""

from collections.abc import Iterable

import jax
import jax.numpy as jnp
import numpy as np
from samples import GAP_INPUTS, SIDE_INPUTS

SIDE_UNITS, PAIR_UNITS, LAST_UNITS = 64, 64, 32
# In the order of the weights file. Each layer is a row for each input, then a row of biases.
LAYERS = {
    "side": (SIDE_INPUTS, SIDE_UNITS),
    "first": (SIDE_UNITS, PAIR_UNITS),
    "second": (SIDE_UNITS, PAIR_UNITS),
    "gap": (GAP_INPUTS, PAIR_UNITS),
    "mix": (PAIR_UNITS, LAST_UNITS),
    "out": (LAST_UNITS, 1),
}
# Cap heights for each unit of output.
OUTPUT_SCALE = 0.1
# Weights are stored as 16-bit multiples of 1 / WEIGHT_STEPS.
WEIGHT_STEPS = 1024

Weights = dict[str, jax.Array]


def initial(random: np.random.Generator) -> Weights:
    return {
        name: jnp.asarray(random.normal(0, inputs**-0.5, (inputs + 1, outputs)), jnp.float32)
        for name, (inputs, outputs) in LAYERS.items()
    }


def layer(weights: Weights, name: str, inputs: jax.Array) -> jax.Array:
    return inputs @ weights[name][:-1] + weights[name][-1]


def side_units(weights: Weights, sides: jax.Array) -> jax.Array:
    return jax.nn.relu(layer(weights, "side", sides))


def last_units(weights: Weights, firsts: jax.Array, seconds: jax.Array, gaps: jax.Array) -> jax.Array:
    """The last hidden layer, for a batch of grids."""
    first = layer(weights, "first", side_units(weights, firsts))
    second = layer(weights, "second", side_units(weights, seconds))
    pair = jax.nn.relu(first[:, :, None] + second[:, None, :] + layer(weights, "gap", gaps))
    return jax.nn.relu(layer(weights, "mix", pair))


def predict(weights: Weights, firsts: jax.Array, seconds: jax.Array, gaps: jax.Array) -> jax.Array:
    """The kerns, in cap heights, of a batch of grids."""
    return layer(weights, "out", last_units(weights, firsts, seconds, gaps))[..., 0] * OUTPUT_SCALE


def standardising(weights: Weights, moments: dict[str, tuple[np.ndarray, np.ndarray]]) -> Weights:
    """The weights that do to raw inputs what `weights` do to inputs of zero mean and unit spread."""
    folded = dict(weights)
    for name, (mean, spread) in moments.items():
        rows = weights[name][:-1] / spread[:, None]
        folded[name] = jnp.vstack([rows, weights[name][-1] - mean @ rows])
    return folded


def serialised(weights: Weights, order: Iterable[str]) -> bytes:
    steps = np.rint(np.concatenate([np.ravel(weights[name]) for name in order]) * WEIGHT_STEPS)
    if np.abs(steps).max() > np.iinfo(np.int16).max:
        raise SystemExit("a weight is too large to store")
    return steps.astype("<i2").tobytes()


def deserialised(data: bytes) -> Weights:
    """The network in a weights file."""
    numbers = jnp.asarray(np.frombuffer(data, "<i2") / WEIGHT_STEPS)
    ends = np.cumsum([(inputs + 1) * outputs for inputs, outputs in LAYERS.values()])
    parts = zip(LAYERS.items(), jnp.split(numbers, ends[:-1]), strict=True)
    return {name: part.reshape(-1, outputs) for (name, (_, outputs)), part in parts}
