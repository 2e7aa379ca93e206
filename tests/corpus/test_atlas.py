"""Atlases of real fonts, the shaders in a real browser, and the corpus's awkward shapes."""

import base64
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import glyphfield as gf
import numpy as np
import pytest
from conftest import BUILD, ROOT
from PIL import Image

SCALE = 3
TEXT, WIDTH, HEIGHT, BASELINE = "AVg&@k", 520, 140, 42


def in_browser(job, folder):
    """The page's pixels, top row first."""
    page = (Path(__file__).parent / "shader_page.html").read_text().replace("= JOB", "= " + json.dumps(job))
    (folder / "page.html").write_text(page)
    flags = "--headless --use-angle=swiftshader --enable-unsafe-swiftshader --no-first-run --disable-quic"
    flags += " --disable-background-networking --disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    browser = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert browser, "install chromium or set CHROMIUM"
    command = [
        browser,
        *flags.split(),
        f"--user-data-dir={folder / 'profile'}",
        (folder / "page.html").as_uri(),
    ]
    dump = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    found = re.search(r"<body>PIXELS:([\w+/=]+)", dump)
    assert found, dump[-400:]
    return np.frombuffer(base64.b64decode(found[1]), np.uint8).reshape(HEIGHT, WIDTH, 4)[::-1] / 255


def test_the_glsl_shaders_draw_what_the_preview_does(font, run, tmp_path):
    path = font("OpenSans-Regular.ttf")
    run(
        "glyphfield",
        "atlas",
        "--font",
        path,
        "--chars",
        TEXT,
        "--padding",
        1,
        "-o",
        tmp_path / "a.png",
        "--json",
        tmp_path / "a.json",
    )
    layout, face = json.loads((tmp_path / "a.json").read_text()), gf.Font(path)
    glyphs, size = (
        {chr(glyph["unicode"]): glyph for glyph in layout["glyphs"]},
        [layout["atlas"][side] for side in ("width", "height")] * 2,
    )
    quads, wanted, pen = [], np.zeros((HEIGHT, WIDTH)), 18
    for character in TEXT:
        plane, texels = (
            np.array(list(glyphs[character][box].values())) for box in ("planeBounds", "atlasBounds")
        )
        quads.append([*(plane * 32 * SCALE + [pen, BASELINE] * 2), *(texels / size)])
        left, bottom, right, top = np.round(plane * 32 + [-0.5, -0.5, 0.5, 0.5]).astype(int).tolist()
        preview = np.asarray(
            gf.Texture(
                face.field(character), right - left, top - bottom, (32, 0, 0, -32, -left, top)
            ).preview(SCALE)
        )
        wanted[HEIGHT - BASELINE - SCALE * top :, pen + SCALE * left :][
            : len(preview), : preview.shape[1]
        ] += preview / 255
        pen += round(glyphs[character]["advance"] * 32 * SCALE) + 6
    uniforms = {
        "distanceRange": [4],
        "fillColor": [1, 0, 0, 1],
        "outlineColor": [0, 1, 0, 1],
        "outlineWidth": [2],
    }
    job = {
        "width": WIDTH,
        "height": HEIGHT,
        "quads": quads,
        "atlas": "data:image/png;base64," + base64.b64encode((tmp_path / "a.png").read_bytes()).decode(),
        "vertex": (ROOT / "bindings/shaders/text.vert").read_text(),
        "fragment": (ROOT / "bindings/shaders/text.frag").read_text(),
        "uniforms": {**uniforms, "shadowColor": [0, 0, 1, 1], "shadowOffset": [1, -1], "shadowBlur": [1]},
    }
    fill, outline, shadow, _ = np.moveaxis(in_browser(job, tmp_path), 2, 0)
    assert np.abs(fill - wanted).max() < 0.08 and wanted.sum() > 5000
    bolder = (
        sum(np.asarray(face.render_glyph(character, size=32 * SCALE, embolden=2)).sum() for character in TEXT)
        / 255
    )
    assert (fill + outline).sum() == pytest.approx(bolder, rel=0.03)
    rows = np.arange(HEIGHT)
    assert np.average(rows, weights=shadow.sum(1)) > np.average(rows, weights=fill.sum(1)) + 2


def test_the_wgsl_shader_compiles():
    import wgpu

    device = wgpu.gpu.request_adapter_sync().request_device_sync()
    assert device.create_shader_module(code=(ROOT / "bindings/shaders/text.wgsl").read_text())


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
    # A fresh interpreter's children have no other peak to be confused with.
    measure = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True)\n"
    measure += "print(resource.getrusage(-1).ru_maxrss)"
    kilobytes = int(
        subprocess.check_output(
            [
                sys.executable,
                "-c",
                measure,
                BUILD / "glyphfield",
                *job,
                "--threads",
                "1",
                "-o",
                tmp_path / "a.png",
            ]
        )
    )
    run("glyphfield", *job, "--threads", 4, "-o", tmp_path / "b.png")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()
    layout = json.loads((tmp_path / "a.json").read_text())
    boxes = [glyph["atlasBounds"] for glyph in layout["glyphs"]]
    filled = sum((box["right"] - box["left"] + 1) * (box["top"] - box["bottom"] + 1) for box in boxes) / (
        layout["atlas"]["width"] * layout["atlas"]["height"]
    )
    print(f"peak {kilobytes * 1024 / 1e6:.1f} MB, filled {filled:.3f}")
    assert len(boxes) == 5000 and filled >= 0.95 and kilobytes * 1024 <= 60e6
