"""`glyphfield trace` against fontTools' reader of UFO sources."""

import math

import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import RecordingPointPen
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
        "--fractional",
        "-o",
        tmp_path / "f.ufo",
    )
    pen = AreaPen()
    UFOReader(tmp_path / "f.ufo", validate=True).getGlyphSet()["g"].draw(pen)
    assert pen.value == pytest.approx(sum(255 - level for level in image.tobytes()) / 255, rel=0.005)


@pytest.mark.parametrize("curves", ["cubic", "quadratic"])
@pytest.mark.parametrize("face", ["LiberationSerif-Regular.ttf", "LiberationSerif-Italic.ttf"])
def test_a_glyph_is_rounded_without_kinks_or_lost_extremes(curves, face, font, run, tmp_path):
    image = Image.new("L", (900, 300), 255)
    ImageDraw.Draw(image).text((20, 0), "gS&2eR", 0, ImageFont.truetype(font(face), 250))
    image.save(tmp_path / "g.png")
    arguments = ["glyphfield", "trace", tmp_path / "g.png", "--curves", curves, "-o", tmp_path / "f.ufo"]
    run(*arguments)
    run(*arguments, "--name", "exact", "--fractional")
    glyphs = UFOReader(tmp_path / "f.ufo", validate=True).getGlyphSet()

    def joints(name):
        pen = RecordingPointPen()
        glyphs[name].drawPoints(pen)
        contour = []
        for step, values, _ in pen.value:
            if step == "addPoint":
                contour.append((complex(*values[0]), values[1]))
            elif step == "endPath":
                for at, (point, kind) in enumerate(contour):
                    if kind:
                        yield point, point - contour[at - 1][0], contour[(at + 1) % len(contour)][0] - point
                contour = []

    def turn(arriving, leaving):
        return abs(math.atan2((leaving / arriving).imag, (leaving / arriving).real))

    def whole(point):
        return complex(round(point.real), round(point.imag))

    rounded = list(joints("g"))
    assert all(part == whole(part) for joint in rounded for part in joint)
    kinks, plain_kinks = [], []
    for point, arriving, leaving in joints("exact"):
        _, new_arriving, new_leaving = min(rounded, key=lambda joint: abs(joint[0] - point))
        assert leaving.real != 0 or new_leaving.real == 0
        assert leaving.imag != 0 or new_leaving.imag == 0
        if turn(arriving, leaving) < 0.005 and min(abs(arriving), abs(leaving)) > 8:
            kinks.append(turn(new_arriving, new_leaving))
            before, own, after = whole(point - arriving), whole(point), whole(point + leaving)
            plain_kinks.append(turn(own - before, after - own))
    assert len(kinks) > 30 and max(kinks) < math.radians(1) and sum(kinks) < sum(plain_kinks) / 4

    bounds, areas = BoundsPen(None), [AreaPen(), AreaPen()]
    glyphs["g"].draw(bounds)
    xs, ys = [joint[0].real for joint in rounded], [joint[0].imag for joint in rounded]
    assert bounds.bounds == pytest.approx((min(xs), min(ys), max(xs), max(ys)), abs=0.5)
    glyphs["g"].draw(areas[0])
    glyphs["exact"].draw(areas[1])
    assert areas[0].value == pytest.approx(areas[1].value, rel=0.005)
