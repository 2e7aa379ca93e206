"""The ink that `field` finds in SVG files is what Chromium draws.

The files in drawings/ use the markup that each editor saves.
"""

import base64
from pathlib import Path

import numpy as np
import pytest
from conftest import run_command
from drivers import Array, Browser
from PIL import Image
from scipy import ndimage

DRAWINGS = Path(__file__).parent / "drawings"
SIDE = 240


def our_ink(drawing: Path, side: int, folder: Path, *options: str) -> Array:
    output = folder / "ink.png"
    size = ["--dimensions", side, side]
    done = run_command("glyphfield", "field", drawing, "--type", "hardmask", *size, *options, "-o", output)
    assert "no ink" not in done.stderr
    return np.asarray(Image.open(output)) > 127


def drawn_dark(browser: Browser, drawing: Path, side: int) -> Array:
    job = {"base64": base64.b64encode(drawing.read_bytes()).decode(), "width": side, "height": side}
    return browser.draw("svg.js", job)[..., :3] @ [0.2125, 0.7154, 0.0721] < 0.5


@pytest.mark.parametrize(
    "name", ["figma", "illustrator-classes", "illustrator-entities", "inkscape", "styled-by-hand"]
)
def test_dark_ink_is_what_chromium_draws_dark(browser: Browser, tmp_path: Path, name: str) -> None:
    drawing = DRAWINGS / f"{name}.svg"
    theirs = drawn_dark(browser, drawing, SIDE)
    differs = our_ink(drawing, SIDE, tmp_path, "--ink", "dark") != theirs
    # A pixel that an edge passes through may go either way.
    on_edge = ndimage.maximum_filter(theirs, 3) != ndimage.minimum_filter(theirs, 3)
    assert 0.1 < theirs.mean() < 0.9
    assert not (differs & ~on_edge).any()
    assert differs.sum() < 0.05 * on_edge.sum()


@pytest.mark.parametrize("form", ["rects", "path", "black and white"])
def test_the_largest_pixel_art_comes_back_exactly(tmp_path: Path, form: str) -> None:
    art = np.random.default_rng(7).random((256, 256)) < 0.8
    if form == "path":
        data = "".join(f"M{x / 10} {y / 10}h.1v.1h-.1z" for y, x in np.argwhere(art))
        body = f'<path fill-rule="evenodd" d="{data}"/>'
    else:
        body = "\n".join(
            f'<rect x="{x / 10}" y="{y / 10}" width=".1" height=".1" fill="{"#000" if ink else "#fff"}"/>'
            for (y, x), ink in np.ndenumerate(art)
            if ink or form == "black and white"
        )
    drawing = tmp_path / "art.svg"
    drawing.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 25.6 25.6">{body}</svg>')
    assert (our_ink(drawing, 256, tmp_path, "--ink", "any" if form == "rects" else "dark") == art).all()
