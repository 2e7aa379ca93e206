"""The report of hint-transfer: its pixels against FreeType's, and its controls in a browser."""

import base64
import ctypes
import html
import io
import json
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import freetype
import numpy as np
import pytest
from hinted import interpreter_version, strip
from PIL import Image

HINTED = freetype.FT_LOAD_NO_AUTOHINT | freetype.FT_LOAD_NO_BITMAP
# What the scripts of these tests call, in the page.
HELPERS = """
const visible = (query) => [...document.querySelectorAll(query)].filter((each) => each.checkVisibility());
const names = () => visible("summary b").map((name) => name.textContent);
const click = (name, value) => document.querySelector(`[name="${name}"][value="${value}"]`).click();
const enter = (name, value) => {
  const control = document.querySelector(`#glyphs [name="${name}"]`);
  control.value = value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
};
"""


@dataclass
class Report:
    source: Path
    hinted: Path
    page: str
    facts: dict


def make_report(run, source, target, folder):
    bare = strip(target, folder / "bare.ttf")
    hinted = folder / "out.ttf"
    page = folder / "report.html"
    printed = run("hint-transfer", source, bare, "-o", hinted, "--report", page, "--json").stdout
    return Report(source, hinted, page.read_text(), json.loads(printed))


@pytest.fixture(scope="module")
def ubuntu(run, font, tmp_path_factory):
    return make_report(run, font("Ubuntu-R.ttf"), font("Ubuntu-B.ttf"), tmp_path_factory.mktemp("ubuntu"))


def in_browser(report, script, folder):
    """What `script` returns, when it runs in the page after the page's own."""
    probe = f"{HELPERS} document.body.textContent = 'RESULT:' + JSON.stringify((() => {{ {script} }})());"
    page = folder / "probed.html"
    page.write_text(f'{report.page}<script type="module">{probe}</script>')
    flags = "--headless --disable-gpu --no-first-run --disable-quic --disable-background-networking"
    flags += " --disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    browser = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert browser, "install chromium or set CHROMIUM"
    command = [browser, *flags.split(), f"--user-data-dir={folder / 'profile'}", page.as_uri()]
    dump = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    found = re.search(r"<body>RESULT:(.*)</body>", dump)
    assert found, dump[-400:]
    return json.loads(html.unescape(found[1]))


def trimmed(ink):
    rows, columns = np.nonzero(ink > 0.25)
    return ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def waterfall_line(report, script, rendering, face, size):
    """The text of one line, and its ink from 0 to 1."""
    sheet = report.page.split(f'data-script="{script}" data-rendering="{rendering}"')[1]
    found = re.search(rf'<th>{size}<th>{face}<td><img alt="(.*?)".*?base64,(.*?)"', sheet)
    picture = Image.open(io.BytesIO(base64.b64decode(found[2]))).convert("L")
    return html.unescape(found[1]), 1 - np.asarray(picture) / 255


def freetype_line(path, text, size, flags, mode):
    face = freetype.Face(str(path))
    face.set_pixel_sizes(0, size)
    ink = np.zeros((3 * size, size * (len(text) + 2)))
    pen = size
    for character in text:
        face.load_char(character, flags)
        face.glyph.render(mode)
        bitmap = face.glyph.bitmap
        raw = np.frombuffer(ctypes.string_at(bitmap._FT_Bitmap.buffer, bitmap.rows * bitmap.pitch), np.uint8)
        raw = raw.reshape(bitmap.rows, bitmap.pitch)
        glyph = np.unpackbits(raw, axis=1) if mode == freetype.FT_RENDER_MODE_MONO else raw / 255
        area = ink[2 * size - face.glyph.bitmap_top :, pen + face.glyph.bitmap_left :]
        area = area[: bitmap.rows, : bitmap.width]
        area += (1 - area) * glyph[:, : bitmap.width]
        pen += (face.glyph.advance.x + 32) // 64
    return ink


def difference(ours, theirs):
    """The ink that differs, as a share of all of it, where the two pictures fit best."""
    ours = trimmed(ours)
    rows, columns = np.nonzero(theirs > 0.25)
    top, left = rows.min(), columns.min()
    shares = []
    for down in (-1, 0, 1):
        for across in (-1, 0, 1):
            rest = theirs.copy()
            rest[top + down :, left + across :][: ours.shape[0], : ours.shape[1]] -= ours
            shares.append(np.abs(rest).sum() / theirs.sum())
    return min(shares)


@pytest.mark.parametrize("script", ["Latin", "Greek", "Cyrillic"])
@pytest.mark.parametrize("face", ["Unhinted", "Hinted", "Source"])
@pytest.mark.parametrize(
    ("rendering", "interpreter", "mode", "tolerance"),
    [
        ("Grey", 40, freetype.FT_RENDER_MODE_NORMAL, 0.04),
        ("Black and white", 35, freetype.FT_RENDER_MODE_MONO, 0.06),
    ],
)
def test_the_waterfall_has_freetypes_pixels(ubuntu, script, face, rendering, interpreter, mode, tolerance):
    path = ubuntu.source if face == "Source" else ubuntu.hinted
    # Without this flag, FreeType takes advances from the source's hdmx table.
    flags = HINTED | freetype.FT_LOAD_COMPUTE_METRICS
    flags |= freetype.FT_LOAD_NO_HINTING * (face == "Unhinted")
    flags |= freetype.FT_LOAD_TARGET_MONO * (mode == freetype.FT_RENDER_MODE_MONO)
    # The two rasterisers flatten curves and mend dropouts a little differently.
    differences = {}
    for size in range(9, 25):
        text, ours = waterfall_line(ubuntu, script, rendering, face, size)
        with interpreter_version(interpreter):
            differences[size] = difference(ours, freetype_line(path, text, size, flags, mode))
    assert {size: share for size, share in differences.items() if share > tolerance} == {}


def test_spaces_with_a_lone_point_are_not_listed(run, font, tmp_path):
    report = make_report(run, font("Rubik-Regular.ttf"), font("Rubik-Bold.ttf"), tmp_path)
    assert {glyph["name"] for glyph in report.facts["glyphs"]} & {"a", "space", "nonmarkingreturn"} == {"a"}


def test_the_report_opens_in_a_browser(run, font, tmp_path):
    report = make_report(run, font("Rubik-Regular.ttf"), font("Selawik-VF.ttf"), tmp_path)
    script = """return {
      names: names(),
      proofs: document.querySelectorAll("details:has(img)").length,
      scripts: visible("[name=script]").map((button) => button.value),
      brokenPictures: [...document.images].filter((image) => image.complete && !image.naturalWidth).length,
    };"""
    shown = in_browser(report, script, tmp_path)
    assert shown["names"] == [glyph["name"] for glyph in report.facts["glyphs"]]
    assert shown["proofs"] == len(shown["names"]) > 300
    assert shown["scripts"] == ["Latin"]
    assert shown["brokenPictures"] == 0


def test_the_controls_choose_and_enlarge_the_text(ubuntu, tmp_path):
    script = """
    const zoom = (image) => image.getBoundingClientRect().width / image.getAttribute("width");
    const state = () => ({
      sheets: visible(".sheet").map(({ dataset }) => [dataset.script, dataset.rendering]),
      paragraphs: visible("#text figcaption").map((caption) => caption.textContent),
      lines: visible(".waterfall img").length,
      zoom: zoom(visible("#text img")[0]),
    });
    const first = state();
    click("script", "Greek");
    click("rendering", "Black and white");
    click("face", "Unhinted");
    click("size", 15);
    click("zoom", 4);
    return [first, state()];"""
    first, second = in_browser(ubuntu, script, tmp_path)
    assert first == {
        "sheets": [["Latin", "Grey"]],
        "paragraphs": ["Unhinted, 12 ppem", "Hinted, 12 ppem", "Source, 12 ppem"],
        "lines": 3 * 16,
        "zoom": 2,
    }
    assert second == {
        "sheets": [["Greek", "Black and white"]],
        "paragraphs": ["Hinted, 15 ppem", "Source, 15 ppem"],
        "lines": 2 * 16,
        "zoom": 4,
    }


def test_glyphs_are_found_by_name_character_and_code_point(ubuntu, tmp_path):
    expected = {
        "e": ["e"],
        "é": ["eacute"],
        "u+e9": ["eacute"],
        "00C9": ["Eacute"],
        "YDIER": ["Ydieresis", "ydieresis"],
        " < g ": ["g", "less"],
        "no-such-glyph": [],
    }
    search = "(term) => { enter('search', term); return names().sort(); }"
    found = in_browser(ubuntu, f"return {json.dumps(list(expected))}.map({search});", tmp_path)
    assert dict(zip(expected, found, strict=True)) == expected


def test_glyphs_are_filtered_by_concern_and_status(ubuntu, tmp_path):
    script = """
    const shown = {};
    enter("concern", "attention");
    shown.attention = names();
    enter("concern", "repaired");
    enter("status", "transferred");
    shown.both = names();
    enter("concern", "");
    enter("status", "composite");
    shown.composite = names();
    shown.count = document.querySelector("output").textContent;
    return shown;"""
    shown = in_browser(ubuntu, script, tmp_path)
    glyphs = ubuntu.facts["glyphs"]
    repaired = [glyph for glyph in glyphs if "repaired" in glyph["attention"]]
    assert all(shown.values())
    assert shown["attention"] == [glyph["name"] for glyph in glyphs if glyph["attention"]]
    assert shown["both"] == [glyph["name"] for glyph in repaired if glyph["status"] == "transferred"]
    assert shown["composite"] == [glyph["name"] for glyph in glyphs if glyph["status"] == "composite"]
    assert shown["count"] == f"{len(shown['composite'])} of {len(glyphs)} glyphs"


def test_hints_can_be_put_away_and_a_link_reveals_its_glyph(ubuntu, tmp_path):
    script = """
    const isDrawn = (selector) => getComputedStyle(document.querySelector(selector)).display !== "none";
    click("layer", "x");
    const layers = ["details .x", "details .y", ".legend .x"].map(isDrawn);
    enter("search", "no-such-glyph");
    const link = document.querySelector("#values a");
    link.click();
    const glyph = document.querySelector(link.hash);
    return { layers, isRevealed: glyph.open && glyph.checkVisibility() };"""
    assert in_browser(ubuntu, script, tmp_path) == {"layers": [False, True, True], "isRevealed": True}
