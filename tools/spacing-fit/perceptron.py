"""The model of a side's bearing, and its training by Adam. src/spacing/model.rs evaluates the same layers."""

from itertools import pairwise

import numpy as np

UNITS = (64, 32, 1)
# Cap heights for each unit of output, and the output to start from.
OUTPUT_SCALE, USUAL_OUTPUT = 0.1, 0.6
# Weights are stored as 16-bit multiples of 1 / WEIGHT_STEPS.
WEIGHT_STEPS = 2048


class Perceptron:
    """Each layer is a row for each input, then a row of biases."""

    def __init__(self, inputs: int, random: np.random.Generator) -> None:
        self.layers = [
            np.vstack([random.normal(0, rows**-0.5, (rows, units)), np.zeros(units)]).astype(np.float32)
            for rows, units in pairwise([inputs, *UNITS])
        ]
        self.layers[-1] *= 0.1
        self.layers[-1][-1] = USUAL_OUTPUT
        self.mean_slopes = [np.zeros_like(layer) for layer in self.layers]
        self.square_slopes = [np.zeros_like(layer) for layer in self.layers]
        self.last_inputs: list[np.ndarray] = []

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """The bearings, in cap heights, of an array of sides."""
        self.last_inputs = [inputs.reshape(-1, inputs.shape[-1])]
        *hidden, last = self.layers
        for layer in hidden:
            self.last_inputs.append(np.maximum(self.last_inputs[-1] @ layer[:-1] + layer[-1], 0))
        return (self.last_inputs[-1] @ last[:-1] + last[-1]).reshape(inputs.shape[:-1]) * OUTPUT_SCALE

    def learn(self, slopes: np.ndarray, rate: float, decay: float) -> None:
        """Takes a step down a loss that has these slopes at the last predictions."""
        slopes = slopes.reshape(-1, 1)
        parts = zip(self.layers, self.last_inputs, self.mean_slopes, self.square_slopes, strict=True)
        for layer, inputs, mean, square in reversed(list(parts)):
            own = np.vstack([inputs.T @ slopes, slopes.sum(0)])
            if layer is not self.layers[0]:
                slopes = (slopes @ layer[:-1].T) * (inputs > 0)
            mean += 0.1 * (own - mean)
            square += 0.01 * (own**2 - square)
            layer[:-1] *= 1 - rate * decay
            layer -= rate * mean / (np.sqrt(square) + 1e-6)

    def take_raw_inputs(self, mean: np.ndarray, spread: np.ndarray) -> None:
        """Makes the model do to raw inputs what it did to inputs of zero mean and unit spread."""
        first = self.layers[0]
        first[:-1] /= spread[:, None]
        first[-1] -= mean @ first[:-1]

    def serialised(self) -> bytes:
        steps = np.rint(np.concatenate([layer.ravel() for layer in self.layers]) * WEIGHT_STEPS)
        if np.abs(steps).max() > np.iinfo(np.int16).max:
            raise SystemExit("a weight is too large to store")
        return steps.astype("<i2").tobytes()
