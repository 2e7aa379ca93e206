"""`glyphfield build` on photographs of real fonts, against those fonts' own outlines."""

import subprocess
import sys
from dataclasses import replace

import freetype
import numpy as np
import pytest
import ufoLib2
from conftest import ROOT
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont
from PIL import Image, ImageOps
from scipy import ndimage
from sheets import Camera, Hand, sheet

HAND = Hand(size=48, wobble=0.05, row_slope=0.015)
TILTED = Camera(roll=4)
LETTERS = ["HEMKRgipy", "axn;?%=ä"]
PENCIL = Camera(roll=-5, ink=(125, 125, 130), ruling=(190, 210, 235), squared=True, shadow=0.35)
SHEETS = {
    "perspective": ("Lato-Regular.ttf", LETTERS, HAND, Camera(pitch=22, roll=-3, table=(90, 60, 40))),
    "pencil": ("Lato-Regular.ttf", LETTERS, replace(HAND, grain=0.25, specks=15), PENCIL),
    "chalk": ("Lato-Bold.ttf", ["Hxй", '.,:"-'], HAND, Camera(paper=(45, 60, 50), ink=(225, 225, 220))),
    "tight": ("OpenSans-Regular.ttf", ["Hgjpqy", "bÄilÖx"], Hand(size=48, pitch=1.05), TILTED),
    "italic": ("LiberationSerif-Italic.ttf", ["HVAWTfjxy"], Hand(size=72, gap=-0.08), Camera()),
    "broken": ("Lato-Bold.ttf", ["HNUxkmi"], replace(HAND, breaks=1), TILTED),
}
ORIENTATION = 0x112


def ink(path, character):
    """A glyph with H 60 pixels tall, and the height of its centre of mass above the baseline."""
    face = freetype.Face(str(path))
    face.load_char("H", freetype.FT_LOAD_NO_SCALE)
    face.set_char_size(round(64 * 60 * face.units_per_EM / face.glyph.metrics.height))
    face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING)
    bitmap = face.glyph.bitmap
    pixels = np.zeros((160, 160))
    pixels[: bitmap.rows, : bitmap.pitch] = np.reshape(bitmap.buffer, (bitmap.rows, bitmap.pitch)) / 255
    centre = np.array(ndimage.center_of_mass(pixels))
    return ndimage.shift(pixels, 80 - centre, order=1), face.glyph.bitmap_top - centre[0]


def assert_alike(original, built, characters):
    """All ink of either font's glyph lies near the other's, and at the same height."""
    for character in characters:
        (want, wanted_height), (got, height) = ink(original, character), ink(built, character)
        for one, other in ((want, got), (got, want)):
            assert ndimage.distance_transform_edt(other < 0.3)[one > 0.7].max() <= 4.5, character
        assert abs(height - wanted_height) < 6, character


def build(run, folder, picture, rows, *options, **saving):
    picture.save(folder / "sheet.jpg", quality=85, **saving)
    run(
        "glyphfield",
        "build",
        folder / "sheet.jpg",
        "--chars",
        "\n".join(rows),
        "-o",
        folder / "out.ttf",
        *options,
    )
    return folder / "out.ttf"


@pytest.mark.parametrize("kind", SHEETS)
def test_a_photograph_gives_the_glyphs_that_were_written(run, font, tmp_path, kind):
    name, rows, hand, camera = SHEETS[kind]
    built = build(
        run, tmp_path, sheet(font(name), rows, hand, camera), rows, "--skip", "kerning,hinting", "--strict"
    )
    assert_alike(font(name), built, "".join(rows))


def test_signs_keep_their_heights_in_a_row_of_their_own(run, font, tmp_path):
    original, rows = font("NotoSerif-Regular.ttf"), ["HEx", "#$+=/[]<>"]
    built = build(
        run, tmp_path, sheet(original, rows, Hand(size=72), Camera()), rows, "--skip", "kerning,hinting"
    )
    assert_alike(original, built, rows[1])


def test_kana_of_several_parts_and_their_stops_are_told_apart(run, font, tmp_path):
    original, rows = font("NotoSansCJK-Regular.ttc"), ["HEx", "ラリニシン、。"]
    built = build(
        run, tmp_path, sheet(original, rows, Hand(size=72), Camera()), rows, "--skip", "kerning,hinting"
    )
    glyphs, names = TTFont(built)["glyf"], TTFont(built).getBestCmap()
    assert [glyphs[names[ord(kana)]].numberOfContours for kana in rows[1]] == [2, 2, 2, 3, 2, 1, 2]


def test_a_sheet_on_its_side_is_turned(run, font, tmp_path):
    picture = sheet(font("Lato-Regular.ttf"), ["HFLgx"], HAND, Camera()).transpose(Image.Transpose.ROTATE_90)
    built = build(run, tmp_path, picture, ["HFLgx"], "--skip", "kerning,hinting")
    assert_alike(font("Lato-Regular.ttf"), built, "HFLgx")


def test_two_slips_that_cancel_out_are_both_found(run, font, tmp_path):
    sheet(font("Lato-Regular.ttf"), ["AXBCDEFH"], HAND, Camera()).save(tmp_path / "sheet.png")
    done = run(
        "glyphfield",
        "build",
        tmp_path / "sheet.png",
        "--chars",
        "ABCDEFOH",
        "-o",
        tmp_path / "out.ttf",
        status=1,
    )
    assert (
        "8 shapes for 8 characters: there is a shape too many after A; O seems to be missing" in done.stderr
    )
    assert (np.asarray(Image.open(tmp_path / "out-found.png")) == (225, 0, 0)).all(axis=2).any()


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpeg_is_traced_the_way_up_that_viewers_show_it(run, tmp_path, orientation):
    stored = Image.new("L", (48, 32), 255)
    stored.paste(0, (8, 8, 16, 24) if orientation % 2 else (8, 0, 24, 8))
    stored.paste(0, (8, 8, 32, 16))
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    mode = ["L", "RGB", "CMYK"][orientation % 3]
    stored.convert(mode).save(tmp_path / "in.jpg", exif=exif, quality=95, progressive=orientation > 4)
    run(
        "glyphfield",
        "trace",
        tmp_path / "in.jpg",
        "-o",
        tmp_path / "out.ufo",
        "--height",
        48 if orientation > 4 else 32,
    )
    shown = ImageOps.exif_transpose(Image.open(tmp_path / "in.jpg")).convert("L")
    left, top, right, bottom = shown.point(lambda level: 255 * (level < 128)).getbbox()
    bounds = ufoLib2.Font.open(tmp_path / "out.ufo")["in"].getBounds()
    assert tuple(bounds) == pytest.approx((left, shown.height - bottom, right, shown.height - top), abs=0.5)


def test_a_jpeg_has_a_texture(run, tmp_path):
    picture = Image.new("L", (32, 32), 255)
    picture.paste(0, (8, 8, 24, 16))
    picture.save(tmp_path / "in.jpg", quality=95)
    run("glyphfield", "field", tmp_path / "in.jpg", "--type", "hardmask", "-o", tmp_path / "out.png")
    assert Image.open(tmp_path / "out.png").getbbox() == (16, 16, 48, 32)


def test_a_jpeg_that_was_cut_short_is_refused(run, tmp_path):
    whole = (ROOT / "docs/pictures/sheet.jpg").read_bytes()
    (tmp_path / "cut.jpg").write_bytes(whole[: len(whole) // 8])
    assert (
        "damaged"
        in run("glyphfield", "trace", tmp_path / "cut.jpg", "-o", tmp_path / "out.svg", status=1).stderr
    )


def test_other_tools_accept_the_font_and_the_ufo(run, font, tmp_path):
    rows = ["HAVxeic", "´¸ü"]
    built = build(run, tmp_path, sheet(font("Lato-Regular.ttf"), rows, HAND, Camera()), rows)
    subprocess.run([sys.executable, "-m", "ots", built], check=True, capture_output=True)
    compiled = TTFont(built)
    names, glyphs = compiled.getBestCmap(), compiled["glyf"]
    parts = {letter: [part.glyphName for part in glyphs[names[ord(letter)]].components] for letter in "éïÁç"}
    assert parts == {
        "é": ["e", "acutecomb"],
        "ï": ["dotlessi", "uni0308"],
        "Á": ["A", "acutecomb"],
        "ç": ["c", "uni0327"],
    }
    assert glyphs["H"].program.getBytecode() and ord("è") not in names
    assert glyphs["Aacute"].yMax <= compiled["OS/2"].usWinAscent

    run("glyphfield", "build", tmp_path / "sheet.jpg", "--chars", "\n".join(rows), "-o", tmp_path / "out.ufo")
    ufo = ufoLib2.Font.open(tmp_path / "out.ufo", validate=True)
    points = [point for glyph in ufo for contour in glyph for point in contour]
    assert all(point.x % 1 == 0 and point.y % 1 == 0 for point in points)
    assert sum(point.type is not None for contour in ufo["H"] for point in contour) <= 20
    assert "languagesystem latn dflt;" in ufo.features.text
    assert min(ufo.kerning.values()) < -15
    for name in ("H", "eacute"):
        pen = BoundsPen(ufo)
        ufo[name].draw(pen)
        assert pen.bounds == pytest.approx(
            [getattr(glyphs[name], side) for side in ("xMin", "yMin", "xMax", "yMax")], abs=12
        )
