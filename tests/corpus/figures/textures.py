"""Samples MSDFs as a shader does, and compares the side of the outline that they give with the true one."""

from math import ceil, floor
from pathlib import Path

import glyphfield as gf
import numpy as np
from conftest import find_font
from scipy.ndimage import zoom

from . import Table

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
TEXELS_PER_EM = 32
RANGE = 4
SAMPLES_PER_TEXEL = 16
# In texels. A wrong sample this far from the outline is a speck or a hole, not a slightly shifted edge.
ARTIFACT_DISTANCE = 0.5


def wrong_samples(field: gf.Field) -> np.ndarray:
    """The distance from the outline, in texels, of each sample that the MSDF puts on the wrong side."""
    x_min, y_min, x_max, y_max = (TEXELS_PER_EM * side for side in field.info.bounds)
    # As in an atlas, the glyph's origin lies on a corner of a texel.
    margin = (RANGE + 1) / 2
    left = floor(x_min - margin)
    top = ceil(y_max + margin)
    width = ceil(x_max + margin) - left
    height = top - floor(y_min - margin)
    place = (TEXELS_PER_EM, 0, 0, -TEXELS_PER_EM, -left, top)
    msdf = np.asarray(gf.Texture(field, width, height, place, kind="msdf", range=RANGE)) / 255
    channels = [
        zoom(msdf[..., channel], SAMPLES_PER_TEXEL, order=1, mode="nearest", grid_mode=True)
        for channel in range(3)
    ]
    is_shown_inside = np.median(channels, axis=0) > 0.5

    # A float SDF with a texel to each sample holds the exact distances.
    exact = gf.Texture(
        field,
        SAMPLES_PER_TEXEL * width,
        SAMPLES_PER_TEXEL * height,
        [SAMPLES_PER_TEXEL * value for value in place],
        kind="sdf",
        range=SAMPLES_PER_TEXEL * RANGE,
        is_float=True,
    )
    distances = (np.asarray(exact) - 0.5) * RANGE
    return np.abs(distances[is_shown_inside != (distances > 0)])


def errors(_folder: Path) -> Table:
    yield ["Face", "Glyphs", "Error", "Glyphs with an artifact"]
    for name, characters in FACES.items():
        font = gf.Font(find_font(name))
        wrong = [wrong_samples(font.field(character)) for character in characters]
        area = np.mean([len(each) for each in wrong]) / (TEXELS_PER_EM * SAMPLES_PER_TEXEL) ** 2
        artifacts = sum((each > ARTIFACT_DISTANCE).any() for each in wrong)
        yield [Path(name).stem, str(len(characters)), f"{area:.5f}", str(artifacts)]
