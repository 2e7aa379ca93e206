"""The atlas shaders, in both languages, draw what the library draws."""

import json
import math
import struct
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import glyphfield as gf
import numpy as np
import pytest
from conftest import ROOT, find_font, run_command
from drivers import (
    Array,
    Browser,
    Buffer,
    LinearSampler,
    Picture,
    draw_glsl,
    draw_wgsl,
    pixels_to_clip_space,
)
from PIL import Image

SHADERS = ROOT / "bindings/shaders"
FONT = "OpenSans-Regular.ttf"
TEXT = "AVg&@k"
WIDTH = 640
HEIGHT = 400
TEXELS_PER_EM = 32
CHANNELS = {"sdf": 1, "psdf": 1, "msdf": 3, "mtsdf": 4}
CLEAR = (0.0, 0.0, 0.0, 0.0)
RED = (1.0, 0.0, 0.0, 1.0)
GREEN = (0.0, 1.0, 0.0, 1.0)
BLUE = (0.0, 0.0, 1.0, 1.0)


@dataclass(frozen=True)
class Style:
    """The shaders' uniforms that a caller chooses."""

    fill_color: tuple[float, ...] = CLEAR
    outline_color: tuple[float, ...] = CLEAR
    shadow_color: tuple[float, ...] = CLEAR
    shadow_offset: tuple[float, float] = (0, 0)
    shadow_blur: float = 0
    outline_width: float = 0


@dataclass(frozen=True)
class Line:
    """`TEXT` with its glyphs a little apart, turned clockwise about its start."""

    size: float = 96
    degrees: float = 0

    @property
    def pens(self) -> list[float]:
        """Each glyph's distance from the start, in whole pixels."""
        return [round(index * self.size) for index in range(len(TEXT))]

    @property
    def to_pixels(self) -> Array:
        """From pixels along the line and above it to pixels of the picture."""
        cosine = math.cos(math.radians(self.degrees))
        sine = math.sin(math.radians(self.degrees))
        return np.array([[cosine, sine, 0, 30], [sine, -cosine, 0, 110], [0, 0, 1, 0], [0, 0, 0, 1]])

    def on_cpu(self, shift: tuple[float, float] = (0, 0), **options: Any) -> Array:
        """The library's coverage, from 0 to 1. `shift` is along the line and above it."""
        font = gf.Font(find_font(FONT))
        cosine, sine = self.to_pixels[0, :2]
        coverage = np.zeros((HEIGHT, WIDTH), np.uint8)
        turned = (cosine, sine, -sine, cosine, 0, 0)
        for character, pen in zip(TEXT, self.pens, strict=True):
            x, y, _, _ = self.to_pixels @ [pen + shift[0], shift[1], 0, 1]
            font.draw_glyph(character, coverage, x, y, color=255, size=self.size, transform=turned, **options)
        return coverage / 255


class Atlas:
    """What `glyphfield atlas` writes for `TEXT`, read as a program that uses the shaders would."""

    def __init__(self, folder: Path, kind: str, *options: object) -> None:
        files = ["-o", folder / "atlas.png", "--json", folder / "atlas.json", "--yorigin", "top"]
        glyphs = ["--font", find_font(FONT), "--chars", TEXT, "--size", TEXELS_PER_EM]
        run_command("glyphfield", "atlas", *glyphs, "--type", kind, *options, *files)
        layout = json.loads((folder / "atlas.json").read_text())
        self.range = layout["atlas"]["distanceRange"]
        self.channels = CHANNELS[kind]
        # One channel stays one, so that green and blue read as zero. WebGPU has no format of three.
        self.texels = np.asarray(
            Image.open(folder / "atlas.png").convert("L" if self.channels == 1 else "RGBA")
        )
        by_character = {chr(glyph["unicode"]): glyph for glyph in layout["glyphs"]}

        def boxes(name: str) -> Array:
            sides = ("left", "bottom", "right", "top")
            return np.array([[by_character[character][name][side] for side in sides] for character in TEXT])

        self.planes = boxes("planeBounds") * [1, -1, 1, -1]
        self.uvs = boxes("atlasBounds") / ([layout["atlas"]["width"], layout["atlas"]["height"]] * 2)


def draw(browser: Browser, language: str, atlas: Atlas, line: Line, style: Style) -> Picture:
    quads = atlas.planes * line.size + np.outer(line.pens, [1, 0, 1, 0])
    attributes = [quads.astype(np.float32), atlas.uvs.astype(np.float32)]
    matrix = line.to_pixels.T @ pixels_to_clip_space(WIDTH, HEIGHT).reshape(4, 4)
    if language == "wgsl":
        colors = [*style.fill_color, *style.outline_color, *style.shadow_color]
        lengths = [*style.shadow_offset, style.shadow_blur, style.outline_width, atlas.range]
        uniform = Buffer(struct.pack("<33fI8x", *matrix.ravel(), *colors, *lengths, atlas.channels))
        source = (SHADERS / "text.wgsl").read_text()
        bindings = [uniform, atlas.texels, LinearSampler()]
        return draw_wgsl(source, width=WIDTH, height=HEIGHT, attributes=attributes, bindings=bindings)
    uniforms = {
        "toClipSpace": matrix,
        "distanceRange": atlas.range,
        "channels": atlas.channels,
        "fillColor": style.fill_color,
        "outlineColor": style.outline_color,
        "outlineWidth": style.outline_width,
        "shadowColor": style.shadow_color,
        "shadowOffset": style.shadow_offset,
        "shadowBlur": style.shadow_blur,
    }
    return draw_glsl(
        browser,
        (SHADERS / "text.vert").read_text(),
        (SHADERS / "text.frag").read_text(),
        width=WIDTH,
        height=HEIGHT,
        attributes=attributes,
        uniforms=uniforms,
        textures={"atlas": atlas.texels},
    )


def ink_error(drawn: Array, wanted: Array) -> float:
    """The percent of the wanted ink that differs."""
    error = float(100 * np.abs(drawn - wanted).sum() / wanted.sum())
    print(f"ink error {error:.2f}%")
    return error


@pytest.fixture(params=["glsl", "wgsl"])
def language(request):
    return request.param


def test_a_fill_is_what_the_preview_shows(browser, language, tmp_path):
    atlas = Atlas(tmp_path, "msdf", "--padding", 1)
    line = Line()
    scale = round(line.size / TEXELS_PER_EM)
    font = gf.Font(find_font(FONT))
    wanted = np.zeros((HEIGHT, WIDTH))
    for character, plane, pen in zip(TEXT, atlas.planes, line.pens, strict=True):
        left, bottom, right, top = (
            np.round(plane * TEXELS_PER_EM + [-0.5, -0.5, 0.5, 0.5]).astype(int).tolist()
        )
        to_texels = (TEXELS_PER_EM, 0, 0, -TEXELS_PER_EM, -left, top)
        texture = gf.Texture(font.field(character), right - left, top - bottom, to_texels)
        preview = np.asarray(texture.preview(scale)) / 255
        x, y, _, _ = (line.to_pixels @ [pen + scale * left, scale * top, 0, 1]).astype(int)
        wanted[y : y + preview.shape[0], x : x + preview.shape[1]] += preview
    drawn = draw(browser, language, atlas, line, Style(fill_color=RED))
    assert wanted.sum() > 5000
    assert np.abs(drawn[..., 0] - wanted).max() < 0.08


@pytest.mark.parametrize(("kind", "most"), [("sdf", 2.2), ("psdf", 2.2), ("msdf", 1), ("mtsdf", 1)])
def test_a_fill_is_the_coverage_at_any_size_and_angle(browser, language, kind, most, tmp_path):
    atlas = Atlas(tmp_path, kind)
    for degrees in (0, 25):
        for line, limit in [(Line(96, degrees), most), (Line(32, degrees), 3)]:
            drawn = draw(browser, language, atlas, line, Style(fill_color=RED))
            assert ink_error(drawn[..., 0], line.on_cpu()) < limit, line


@pytest.mark.parametrize(("kind", "most"), [("sdf", 7), ("msdf", 4)])
def test_an_outline_lies_round_the_fill(browser, language, kind, most, tmp_path):
    line = Line(degrees=25)
    style = Style(fill_color=RED, outline_color=GREEN, outline_width=2)
    fill, outline, _, _ = np.moveaxis(draw(browser, language, Atlas(tmp_path, kind), line, style), 2, 0)
    assert ink_error(fill + outline, line.on_cpu(embolden=2)) < 1.5
    assert ink_error(outline, line.on_cpu(embolden=2) - line.on_cpu()) < most


@pytest.mark.parametrize("kind", ["sdf", "mtsdf"])
def test_a_shadow_is_that_of_the_outlined_text_moved_and_blurred(browser, language, kind, tmp_path):
    atlas = Atlas(tmp_path, kind, "--pxrange", 6, "--padding", 2)
    line = Line(degrees=25)
    style = Style(shadow_color=BLUE, shadow_offset=(2, 1), shadow_blur=4, outline_width=2)
    scale = line.size / TEXELS_PER_EM
    # The shaders add the half pixel that smooths a sharp edge to the blur. v runs down the line.
    wanted = line.on_cpu(shift=(2 * scale, -scale), effect="shadow", effect_size=4.5, embolden=2)
    assert ink_error(draw(browser, language, atlas, line, style)[..., 2], wanted) < 2


def test_translucent_layers_are_blended_in_order(browser, language, tmp_path):
    atlas = Atlas(tmp_path, "mtsdf", "--pxrange", 6, "--padding", 2)
    line = Line()
    plain = Style(shadow_offset=(2, 1), shadow_blur=4, outline_width=2)
    layers = {
        "shadow_color": (0.2, 0.4, 1.0, 0.8),
        "outline_color": (0.0, 1.0, 0.5, 0.6),
        "fill_color": (1.0, 0.5, 0.0, 0.4),
    }
    wanted = np.zeros((HEIGHT, WIDTH, 4))
    for name, (*rgb, alpha) in layers.items():
        coverage = draw(browser, language, atlas, line, replace(plain, **{name: RED}))[..., :1]
        wanted = coverage * alpha * [*rgb, 1] + (1 - coverage * alpha) * wanted
    drawn = draw(browser, language, atlas, line, replace(plain, **layers))
    assert np.abs(drawn - wanted).max() < 3 / 255


def test_effects_wider_than_the_range_do_not_fill_the_quads(browser, language, tmp_path):
    atlas = Atlas(tmp_path, "mtsdf")
    line = Line()
    style = Style(outline_color=GREEN, outline_width=100, shadow_color=BLUE, shadow_blur=100)
    reach = 0.5 * atlas.range * line.size / TEXELS_PER_EM
    drawn = draw(browser, language, atlas, line, style)
    # The last texel of the range is interpolated with clamped ones, so the edge there is ragged.
    assert ink_error(drawn[..., 3], line.on_cpu(embolden=reach - 0.5)) < 12
