"""The optimiser that the fits share."""

from collections.abc import Callable, Iterable

import jax
import jax.numpy as jnp
import numpy as np
from network import Weights


def adam(
    loss: Callable[[Weights, list[jax.Array]], jax.Array],
    weights: Weights,
    batches: Iterable[list[np.ndarray]],
    rates: Iterable[float],
    decay: float,
) -> Weights:
    """Takes a step of Adam, with decoupled weight decay, for each batch at its rate."""

    @jax.jit
    def advance(state: tuple[Weights, ...], batch: list[jax.Array], rate: float) -> tuple[Weights, ...]:
        weights, mean, square = state
        slope = jax.grad(loss)(weights, batch)
        mean = jax.tree.map(lambda old, new: 0.9 * old + 0.1 * new, mean, slope)
        square = jax.tree.map(lambda old, new: 0.99 * old + 0.01 * new**2, square, slope)
        step = jax.tree.map(lambda w, m, s: m / (s**0.5 + 1e-8) + decay * w, weights, mean, square)
        return jax.tree.map(lambda old, change: old - rate * change, weights, step), mean, square

    state = (weights, *[jax.tree.map(jnp.zeros_like, weights)] * 2)
    for batch, rate in zip(batches, rates, strict=True):
        state = advance(state, batch, rate)
    return state[0]
