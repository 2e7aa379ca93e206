"""`glyphfield trace` against fontTools' reader of UFO sources."""

import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.ufoLib import UFOReader
from PIL import Image, ImageDraw, ImageFont


@pytest.mark.parametrize("curves", ["cubic", "quadratic"])
def test_a_traced_glyph_is_valid_and_has_the_ink_of_its_image(curves, font, run, tmp_path):
    image = Image.new("L", (300, 300), 255)
    ImageDraw.Draw(image).text((20, 0), "g", 0, ImageFont.truetype(font("LiberationSerif-Regular.ttf"), 250))
    image.save(tmp_path / "g.png")
    run(
        "glyphfield",
        "trace",
        tmp_path / "g.png",
        "--curves",
        curves,
        "--height",
        300,
        "-o",
        tmp_path / "f.ufo",
    )
    pen = AreaPen()
    UFOReader(tmp_path / "f.ufo", validate=True).getGlyphSet()["g"].draw(pen)
    assert pen.value == pytest.approx(sum(255 - level for level in image.tobytes()) / 255, rel=0.005)
