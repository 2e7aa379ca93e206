"""msdf-atlas-gen's layouts against fontTools' outlines, its images in Pillow, and glyphs past a limit."""

import json
import math

import glyphfield as gf
import numpy as np
import pytest
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from PIL import Image


def quad_along(low, high, is_aligned):
    """The centres of the outermost texels of the least box round a span, by that program's rule."""
    if is_aligned:
        return math.floor(low - 0.5 + 1e-3) + 0.5, math.ceil(high + 0.5 - 1e-3) - 0.5
    spare = math.ceil(high - low - 1e-3) - (high - low)
    return low - spare / 2, high + spare / 2


@pytest.mark.parametrize("name", ["OpenSans-Regular.ttf", "Inter-Regular.otf"])
def test_bounds_follow_the_outlines_at_a_fitted_size(font, run, tmp_path, name):
    options = "-fontscale 1 -and -fontscale 1.5 -dimensions 500 300 -aemrange -0.1 0.02 -pxpadding 0.3"
    run("glyphfield", "msdf-atlas-gen", "-font", font(name), *options.split(), "-json", tmp_path / "a.json")
    layout = json.loads((tmp_path / "a.json").read_text())
    size = layout["atlas"]["size"]
    assert layout["atlas"]["distanceRangeMiddle"] == pytest.approx(-0.04 * size)
    face = TTFont(font(name))
    drawings = face.getGlyphSet()
    filled = 0
    for variant, scale in zip(layout["variants"], [1, 1.5], strict=True):
        assert len(variant["glyphs"]) == 95
        unit = scale * size / face["head"].unitsPerEm
        for glyph in variant["glyphs"][1:]:
            drawing = drawings[face.getBestCmap()[glyph["unicode"]]]
            pen = BoundsPen(drawings)
            drawing.draw(pen)
            margin = (0.1 * size + 0.3) * np.array([-1, -1, 1, 1])
            left, bottom, right, top = unit * np.array(pen.bounds) + margin
            wanted = [*quad_along(left, right, False), *quad_along(bottom, top, True)]
            found = [size * glyph["planeBounds"][side] for side in ("left", "right", "bottom", "top")]
            assert found == pytest.approx(wanted, abs=0.002), glyph
            assert size * glyph["advance"] == pytest.approx(unit * drawing.width, abs=0.001)
            filled += (found[1] - found[0] + 1) * (found[3] - found[2] + 1)
    assert filled > 0.94 * 500 * 300


@pytest.mark.parametrize("kind", ["sdf", "msdf"])
def test_pillow_reads_a_bmp_as_it_does_the_png(font, run, tmp_path, kind):
    for name in ("a.png", "a.bmp"):
        options = ["-type", kind, "-dimensions", 131, 90, "-imageout", tmp_path / name]
        run("glyphfield", "msdf-atlas-gen", "-font", font("OpenSans-Regular.ttf"), *options)
    png, bmp = (np.asarray(Image.open(tmp_path / name).convert("RGB")) for name in ("a.png", "a.bmp"))
    assert png.any() and (png == bmp).all()


def test_write_atlas_takes_further_fonts_and_lists_of_numbers(font, tmp_path):
    further = [{"font": font("OpenSans-Bold.ttf"), "fontname": "bold"}, {"chars": "-1", "fontscale": 2}]
    gf.write_atlas(
        font("OpenSans-Regular.ttf"),
        tmp_path / "a.png",
        json=tmp_path / "a.json",
        chars="abc",
        further_fonts=further,
        apxrange=(-3, 1),
        padding=(0, -0.5, 1, 2),
        uniformcell=(64, 80),
    )
    layout = json.loads((tmp_path / "a.json").read_text())
    assert [(each.get("name"), len(each["glyphs"])) for each in layout["variants"]] == [
        (None, 3),
        ("bold", 3),
        (None, 2),
    ]
    assert (layout["atlas"]["distanceRangeMiddle"], layout["atlas"]["grid"]["cellHeight"]) == (-1, 80)


def test_a_glyph_past_a_limit_is_named_and_the_others_are_kept(font, run, tmp_path):
    face = TTFont(font("OpenSans-Regular.ttf"))
    # Nearly every two edges of this star cross, which is eight million times.
    points = [(1000 + 1000 * math.cos(turn), 1000 * math.sin(turn)) for turn in np.arange(4001) * 3.1408]
    pen = TTGlyphPen(None)
    pen.moveTo(points[0])
    for point in points[1:]:
        pen.lineTo(point)
    pen.closePath()
    face["glyf"]["asterisk"] = pen.glyph()
    face.save(tmp_path / "star.ttf")
    job = ["--font", tmp_path / "star.ttf", "--chars", "a*b", "-o"]

    done = run("glyphfield", "atlas", *job, tmp_path / "a.png", "--json", tmp_path / "a.json")
    assert "glyph 13 (U+002A *, asterisk) is left out" in done.stderr
    assert [glyph["unicode"] for glyph in json.loads((tmp_path / "a.json").read_text())["glyphs"]] == [97, 98]
    assert "asterisk) is left out" in run("glyphfield", "pack", *job, tmp_path / "a.gfld").stderr
    assert np.asarray(gf.Font(tmp_path / "a.gfld").render("ab")).any()
    assert "asterisk" in run("glyphfield", "pack", *job, tmp_path / "b.gfld", "--strict", status=1).stderr
    assert not (tmp_path / "b.gfld").exists()
