"""Atlases of real fonts, and the corpus's awkward shapes."""

import json
import subprocess
import sys

import numpy as np
from conftest import BUILD
from fontTools.ttLib import TTFont
from PIL import Image


def test_every_shape_is_on_the_same_side_in_all_four_types(corpus, run, tmp_path):
    shapes = sorted((corpus / "shapes").glob("*.svg"))
    assert len(shapes) > 20
    for shape in shapes:
        fields = {}
        for kind in ("sdf", "psdf", "msdf", "mtsdf"):
            run(
                "glyphfield", "field", shape, "--type", kind, "--dimensions", 64, 64, "-o", tmp_path / "f.png"
            )
            fields[kind] = np.atleast_3d(np.asarray(Image.open(tmp_path / "f.png")))
        clear = np.abs(fields["sdf"][..., 0] - 127.5) > 32
        for kind, field in fields.items():
            assert ((np.median(field[..., :3], axis=2) > 127.5) == (fields["sdf"][..., 0] > 127.5))[
                clear
            ].all(), (shape, kind)
        assert np.abs(fields["mtsdf"][..., 3].astype(int) - fields["sdf"][..., 0]).max() <= 1


def test_a_float_tiff_holds_the_pngs_values(corpus, run, tmp_path):
    for name in ("f.png", "f.tiff"):
        run("glyphfield", "field", corpus / "shapes/overlap.svg", "--type", "sdf", "-o", tmp_path / name)
    floats, bytes_ = (np.asarray(Image.open(tmp_path / name)) for name in ("f.tiff", "f.png"))
    assert np.abs(floats * 255 - bytes_).max() <= 0.51


def peak_bytes(*arguments):
    """The command's peak resident size. A fresh interpreter's children have no other peak to confuse it."""
    measure = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True)\n"
    measure += "print(resource.getrusage(-1).ru_maxrss)"
    return 1024 * int(
        subprocess.check_output([sys.executable, "-c", measure, BUILD / "glyphfield", *arguments])
    )


def test_5000_ideographs_are_small_tight_and_the_same_on_any_threads(font, run, tmp_path):
    (tmp_path / "han.txt").write_text(f"[0x4E00, {0x4E00 + 4999}]")
    job = [
        "atlas",
        "--font",
        font("NotoSansCJK-Regular.ttc"),
        "--charset",
        tmp_path / "han.txt",
        "--json",
        tmp_path / "a.json",
    ]
    peak = peak_bytes(*job, "--threads", "1", "-o", tmp_path / "a.png")
    # A debug build maps several times as much code as the released one, so the smallest atlas is taken off.
    least = peak_bytes("atlas", "--chars", "a", "--threads", "1", "-o", tmp_path / "least.png")
    run("glyphfield", *job, "--threads", 4, "-o", tmp_path / "b.png")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()
    layout = json.loads((tmp_path / "a.json").read_text())
    boxes = [glyph["atlasBounds"] for glyph in layout["glyphs"]]
    filled = sum((box["right"] - box["left"] + 1) * (box["top"] - box["bottom"] + 1) for box in boxes) / (
        layout["atlas"]["width"] * layout["atlas"]["height"]
    )
    print(f"peak {peak / 1e6:.1f} MB, least {least / 1e6:.1f} MB, filled {filled:.3f}")
    assert len(boxes) == 5000 and filled >= 0.95 and peak - least <= 45e6


def test_a_glyph_with_more_contours_than_bytes_is_named(font, run, tmp_path):
    source = TTFont(font("OpenSans-Regular.ttf"))
    glyph = source.getGlyphID("A")
    start = source.reader.tables["glyf"].offset + source["loca"][glyph]
    data = bytearray(font("OpenSans-Regular.ttf").read_bytes())
    data[start : start + 2] = b"\x7f\x00"
    (tmp_path / "damaged.ttf").write_bytes(data)
    job = [
        "glyphfield",
        "atlas",
        "--font",
        tmp_path / "damaged.ttf",
        "--chars",
        "AB",
        "-o",
        tmp_path / "a.png",
    ]
    assert f"glyph {glyph}" in run(*job).stderr
    run(*job, "--strict", status=1)


def test_bmfonts_of_one_name_get_a_warning(font, run, tmp_path):
    outputs = ["-o", tmp_path / "a.png", "--bmfont", tmp_path / "a.xml"]
    job = ["glyphfield", "atlas", *outputs, "--font", font("Inter-roman.var.ttf"), "--chars", "a"]
    job += ["--and", "--axis", "wght=900"]
    assert "--fontname" in run(*job).stderr
    assert "--fontname" not in run(*job, "--fontname", "black").stderr
