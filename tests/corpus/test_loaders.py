"""PixiJS and three.js, from `.ci/node_modules`, draw our BMFonts as the library draws the same text."""

import json
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import glyphfield as gf
import numpy as np
import pytest
from conftest import ROOT, find_font, run_command
from drivers import Array, Browser, Picture, open_browser
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont
from PIL import Image

TEXT = 'AVATAR <To> "fjord" & Wüg=7'
TEXELS_PER_EM = 32
WIDTH = 1600
HEIGHT = 160
START = 20
BASELINE = 110


@pytest.fixture(scope="module")
def browser():
    """Where a field is flat, MSDFTextMaterial divides by zero, and SwiftShader then draws ink."""
    with open_browser("mesa") as opened:
        yield opened


@dataclass(frozen=True)
class BMFont:
    """A BMFont's file, and what it was made from."""

    path: Path
    font: Path
    text: str


def write_bmfont(
    path: Path, *options: object, font: Path | None = None, text: str = TEXT, page: str = "page.png"
) -> BMFont:
    font = font or find_font("DejaVuSans.ttf")
    glyphs = ["--font", font, "--chars", text, "--size", TEXELS_PER_EM]
    done = run_command("glyphfield", "atlas", *glyphs, *options, "-o", path.with_name(page), "--bmfont", path)
    assert "warning" not in done.stderr
    return BMFont(path, font, text)


def in_loader(
    browser: Browser,
    loader: str,
    bmfont: BMFont,
    scale: int = 1,
    color: str = "#000000",
    unmultiplied: tuple[str, ...] = (),
) -> Picture:
    """Black is the default because PixiJS thickens light text from a distance field."""
    assert (ROOT / ".ci/node_modules/pixi.js").is_dir(), "run npm ci --prefix .ci"
    folder = browser.share(bmfont.path.parent)
    job = {
        "font": folder + bmfont.path.name,
        "unmultiplied": [folder + page for page in unmultiplied],
        "text": bmfont.text,
        "size": scale * TEXELS_PER_EM,
        "color": color,
        "width": WIDTH,
        "height": HEIGHT,
        "x": START,
        "y": BASELINE,
    }
    return browser.draw(f"{loader}.js", job)


def on_cpu(bmfont: BMFont, scale: int = 1, color: str = "#000000", mode: str = "grey") -> Picture:
    """The library's drawing, with advances and kerning rounded to whole texels as the format has them."""
    font = gf.Font(bmfont.font)
    glyphs = [font.glyph(character) for character in bmfont.text]
    kerning = font.kerning(glyphs)
    image = gf.Image(WIDTH, HEIGHT, "rgba8")
    pen = 0
    for glyph, following in zip(glyphs, [*glyphs[1:], 0], strict=True):
        options = {"size": scale * TEXELS_PER_EM, "color": color, "mode": mode, "dropout_control": False}
        font.draw_glyph(glyph, image, START + scale * pen, BASELINE, pictures="color", **options)
        pen += round(font.glyph_metrics(glyph, size=TEXELS_PER_EM, pictures="color").advance)
        pen += round(kerning.get((glyph, following), 0) * TEXELS_PER_EM)
    assert START + scale * pen < WIDTH
    return np.asarray(image) / 255


def ink_error(drawn: Array, wanted: Array) -> float:
    """The percent of the wanted ink that differs, in whichever channel is worst at each pixel."""
    error = float(100 * np.abs(drawn - wanted).max(axis=2).sum() / wanted[..., 3].sum())
    print(f"ink error {error:.2f}%")
    return error


@pytest.mark.parametrize(("kind", "most"), [("sdf", 3), ("psdf", 3), ("msdf", 1.7), ("mtsdf", 1.7)])
@pytest.mark.parametrize(("loader", "form"), [("pixi", "xml"), ("three", "json"), ("three", "fnt")])
def test_a_distance_field_is_drawn_larger(browser, loader, form, kind, most, tmp_path):
    bmfont = write_bmfont(tmp_path / f"font.{form}", "--type", kind)
    unmultiplied = ("page.png",) if kind == "mtsdf" else ()
    drawn = in_loader(browser, loader, bmfont, scale=3, unmultiplied=unmultiplied)
    assert ink_error(drawn, on_cpu(bmfont, scale=3)) < most


@pytest.mark.parametrize(("kind", "most"), [("softmask", 0.5), ("hardmask", 1.5), ("color", 0.5)])
@pytest.mark.parametrize(
    ("loader", "form"), [("pixi", "xml"), ("pixi", "fnt"), ("three", "json"), ("three", "fnt")]
)
def test_a_mask_is_tinted_and_blended(browser, loader, form, kind, most, tmp_path):
    alpha = ["--alpha"] if kind != "color" and form != "xml" else []
    bmfont = write_bmfont(tmp_path / f"font.{form}", "--type", kind, *alpha)
    wanted = on_cpu(bmfont, color="#ff8040", mode="mono" if kind == "hardmask" else "grey")
    assert ink_error(in_loader(browser, loader, bmfont, color="#ff8040"), wanted) < most


@pytest.mark.parametrize("form", ["xml", "fnt"])
def test_pixi_draws_emoji_past_the_basic_plane(browser, form, tmp_path):
    emoji = find_font("NotoColorEmoji.ttf")
    bmfont = write_bmfont(tmp_path / f"font.{form}", "--type", "color", font=emoji, text="😀☕🦊🌍")
    assert ink_error(in_loader(browser, "pixi", bmfont, color="#ffffff"), on_cpu(bmfont)) < 0.5


@pytest.mark.parametrize(("form", "kind", "scale"), [("xml", "msdf", 3), ("fnt", "color", 1)])
def test_pixi_draws_from_padded_pages_with_names_like_numbers(browser, form, kind, scale, tmp_path):
    pages = ["--dimensions", 64, 64, "--padding", 2, "--spacing", 1]
    bmfont = write_bmfont(tmp_path / f"font.{form}", "--type", kind, *pages, page="32px.png")
    assert (tmp_path / "32px-2.png").exists()
    assert ink_error(in_loader(browser, "pixi", bmfont, scale), on_cpu(bmfont, scale)) < 1


@pytest.mark.parametrize("name", [None, "The <\"a\" = 'b'> & \x01é"])
@pytest.mark.parametrize(("loader", "form"), [("pixi", "xml"), ("pixi", "fnt"), ("three", "fnt")])
def test_a_font_is_found_whatever_its_name(browser, loader, form, name, tmp_path):
    renamed = TTFont(find_font("OpenSans-Bold.ttf"))
    renamed["name"].names = []
    if name:
        renamed["name"].setName(name, 4, 3, 1, 0x409)
    renamed.save(tmp_path / "renamed.ttf")
    bmfont = write_bmfont(tmp_path / f"font.{form}", "--type", "color", font=tmp_path / "renamed.ttf")
    assert ink_error(in_loader(browser, loader, bmfont), on_cpu(bmfont)) < 0.5


@pytest.mark.parametrize(
    ("options", "padding"),
    [
        (["--type", "msdf"], 2),
        (["--type", "sdf", "--pxrange", 7, "--padding", 3], 7),
        (["--type", "softmask", "--alpha"], 1),
        (["--type", "color", "--padding", 2], 3),
    ],
)
def test_padding_is_the_least_room_round_any_glyphs_ink(options, padding, tmp_path):
    bmfont = write_bmfont(tmp_path / "font.json", *options, "--spacing", 2)
    layout = json.loads(bmfont.path.read_text())
    source = TTFont(bmfont.font)
    outlines = source.getGlyphSet()
    margins = []
    for char in (char for char in layout["chars"] if char["width"]):
        pen = BoundsPen(outlines)
        outlines[source.getGlyphName(char["index"])].draw(pen)
        left, bottom, right, top = np.array(pen.bounds) * TEXELS_PER_EM / source["head"].unitsPerEm
        box_top = layout["common"]["base"] - char["yoffset"]
        box_right = char["xoffset"] + char["width"]
        margins.append(
            [box_top - top, box_right - right, bottom - box_top + char["height"], left - char["xoffset"]]
        )
    assert layout["info"]["padding"] == np.floor(np.min(margins, axis=0)).tolist() == [padding] * 4
    assert layout["info"]["spacing"] == [2, 2]


def test_a_mask_stays_grey_unless_alpha_is_asked_for(tmp_path):
    mask = ["glyphfield", "atlas", "--type", "softmask"]
    done = run_command(*mask, "-o", tmp_path / "grey.png", "--bmfont", tmp_path / "grey.fnt")
    assert "--alpha" in done.stderr
    run_command(*mask, "-o", tmp_path / "white.png", "--bmfont", tmp_path / "white.xml")
    grey = Image.open(tmp_path / "grey.png")
    white, alpha = Image.open(tmp_path / "white.png").split()
    assert grey.mode == "L" and alpha.tobytes() == grey.tobytes() and white.getextrema() == (255, 255)
    assert ElementTree.parse(tmp_path / "white.xml").find("distanceField") is None
