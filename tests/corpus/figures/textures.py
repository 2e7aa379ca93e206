"""Samples MSDFs as a shader does, and compares the side of the outline that they give with the true one."""

from copy import copy
from math import ceil, floor
from pathlib import Path
from string import ascii_letters
from typing import Any

import glyphfield as gf
import numpy as np
from conftest import find_font
from scipy.ndimage import zoom

from . import Table
from .decomposition import decomposed

ASCII = "".join(map(chr, range(33, 127)))
# Spread over the main block, so that they do not share one radical.
IDEOGRAPHS = "".join(chr(0x4E00 + 100 * index) for index in range(200))
FACES = {
    "OpenSans-Regular.ttf": ASCII,
    "OpenSans-Light.ttf": ASCII,
    "Inter-Regular.otf": ASCII,
    "LiberationSerif-Italic.ttf": ASCII,
    "NotoSansCJK-Regular.ttc": IDEOGRAPHS,
}
IMAGE_FACES = ("OpenSans-Regular.ttf", "LiberationSerif-Italic.ttf")
IMAGE_LETTERS = ascii_letters[::2]
TEXELS_PER_EM = 32
# Of the image that a texture is made from.
PIXELS_PER_TEXEL = 4
RANGE = 4
SAMPLES_PER_TEXEL = 16
# In texels. A wrong sample this far from the outline is a speck or a hole, not a slightly shifted edge.
ARTIFACT_DISTANCE = 0.5


class Frame:
    """A glyph's texture. As in an atlas, the glyph's origin lies on a corner of a texel."""

    def __init__(self, field: gf.Field) -> None:
        x_min, y_min, x_max, y_max = (TEXELS_PER_EM * side for side in field.info.bounds)
        margin = (RANGE + 1) / 2
        left = floor(x_min - margin)
        top = ceil(y_max + margin)
        self.field = field
        self.width = ceil(x_max + margin) - left
        self.height = top - floor(y_min - margin)
        self.place: tuple[float, ...] = (TEXELS_PER_EM, 0, 0, -TEXELS_PER_EM, -left, top)

    def texture(self, kind: Any, scale: int = 1, **options: Any) -> np.ndarray:
        place = [scale * value for value in self.place]
        size = scale * self.width, scale * self.height
        return np.asarray(gf.Texture(self.field, *size, place, kind=kind, range=scale * RANGE, **options))

    def showing(self, outline: gf.Path) -> "Frame":
        """The same texture of an outline that was traced from its image."""
        other = copy(self)
        other.field = gf.Field(outline)
        other.place = (1 / PIXELS_PER_TEXEL, 0, 0, -1 / PIXELS_PER_TEXEL, 0, self.height)
        return other

    def wrong_samples(self, msdf: np.ndarray) -> np.ndarray:
        """The distance from the outline, in texels, of each sample that an MSDF puts on the wrong side."""
        channels = [
            zoom(msdf[..., channel] / 255, SAMPLES_PER_TEXEL, order=1, mode="nearest", grid_mode=True)
            for channel in range(3)
        ]
        is_shown_inside = np.median(channels, axis=0) > 0.5
        # A float SDF with a texel to each sample holds the exact distances.
        distances = (self.texture("sdf", SAMPLES_PER_TEXEL, is_float=True) - 0.5) * RANGE
        return np.abs(distances[is_shown_inside != (distances > 0)])


def mean_area(wrong: list[np.ndarray]) -> str:
    return f"{np.mean([len(each) for each in wrong]) / (TEXELS_PER_EM * SAMPLES_PER_TEXEL) ** 2:.5f}"


def errors(_folder: Path) -> Table:
    yield ["Face", "Glyphs", "Error", "Glyphs with an artifact"]
    for name, characters in FACES.items():
        font = gf.Font(find_font(name))
        frames = [Frame(font.field(character)) for character in characters]
        wrong = [frame.wrong_samples(frame.texture("msdf")) for frame in frames]
        artifacts = sum((each > ARTIFACT_DISTANCE).any() for each in wrong)
        yield [Path(name).stem, str(len(characters)), mean_area(wrong), str(artifacts)]


def by_decomposition(traced: Frame, outline: gf.Path) -> np.ndarray:
    is_ink = traced.texture("mask", SAMPLES_PER_TEXEL)[::-1] > 127
    distances = decomposed(outline, SAMPLES_PER_TEXEL / PIXELS_PER_TEXEL, is_ink)[::-1]
    # Four pixels meet at each texel's centre.
    middles = slice(SAMPLES_PER_TEXEL // 2 - 1, SAMPLES_PER_TEXEL // 2 + 1)
    blocks = distances.reshape(traced.height, SAMPLES_PER_TEXEL, traced.width, SAMPLES_PER_TEXEL, 3)
    texels = blocks[:, middles, :, middles].mean(axis=(1, 3)) / SAMPLES_PER_TEXEL
    return np.round(255 * np.clip(0.5 + texels / RANGE, 0, 1))


def errors_from_images(_folder: Path) -> Table:
    yield ["Face", "Traced", "Traced, with `--fitting exact`", "Decomposed", "From the font's outline"]
    for name in IMAGE_FACES:
        font = gf.Font(find_font(name))
        rows = []
        for frame in (Frame(font.field(character)) for character in IMAGE_LETTERS):
            outline = gf.trace_image(frame.texture("coverage", PIXELS_PER_TEXEL), invert=True)
            traced = frame.showing(outline)
            msdfs = [
                traced.texture("msdf"),
                traced.texture("msdf", fitting="exact"),
                by_decomposition(traced, outline),
                frame.texture("msdf"),
            ]
            rows.append([frame.wrong_samples(msdf) for msdf in msdfs])
        yield [Path(name).stem, *(mean_area(list(column)) for column in zip(*rows, strict=True))]
