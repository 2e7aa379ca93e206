"""The field shaders, in both languages, draw what the library draws."""

import math
import os
import struct
import subprocess
import sys
from io import BytesIO
from xml.etree import ElementTree

import glyphfield as gf
import numpy as np
import pytest
from conftest import ROOT, find_font
from drivers import Buffer, draw_glsl, draw_wgsl, pixels_to_clip_space
from PIL import Image
from test_atlas_shaders import ink_error

SHADERS = ROOT / "bindings/shaders"
WIDTH = 640
HEIGHT = 480
ASCII = "".join(map(chr, range(33, 127)))
WHITE = 0xFFFFFFFF


@pytest.fixture(params=["glsl", "wgsl"])
def draw(request, browser):
    def draw_quads(buffer, quads, view=None, embolden=0.0):
        """`quads` has a row of words for each, and `view` takes the page to the picture's pixels."""
        floats = quads.view(np.float32)
        attributes = [floats[:, 0:4], floats[:, 4:6], floats[:, 6:10], quads[:, 10:13]]
        to_clip_space = pixels_to_clip_space(WIDTH, HEIGHT).reshape(4, 4)
        matrix = (to_clip_space if view is None else np.transpose(view) @ to_clip_space).ravel()
        picture = {"width": WIDTH, "height": HEIGHT, "attributes": attributes}
        if request.param == "wgsl":
            bindings = [
                Buffer(struct.pack("<19f4x", *matrix, WIDTH, HEIGHT, embolden)),
                Buffer(buffer.words()),
            ]
            return draw_wgsl((SHADERS / "field.wgsl").read_text(), **picture, bindings=bindings)
        return draw_glsl(
            browser,
            (SHADERS / "field.vert").read_text(),
            (SHADERS / "field.frag").read_text(),
            **picture,
            uniforms={"toClipSpace": matrix, "viewportSize": [WIDTH, HEIGHT], "embolden": embolden},
            textures={
                "fields": np.frombuffer(buffer.rows(), np.uint32).reshape(-1, gf.FieldBuffer.ROW_WORDS)
            },
        )

    return draw_quads


def words_of(quads):
    return np.frombuffer(quads.records, np.uint32).reshape(len(quads), -1)


def turned(degrees, stretch=1.0, slant=0.0):
    """As the library's `transform`, with y up."""
    cosine = math.cos(math.radians(degrees))
    sine = math.sin(math.radians(degrees))
    return np.array([[cosine, -sine], [sine, cosine]]) @ [[stretch, slant], [0, 1]]


class Sheet:
    """Fields in a grid, as quads and as the library draws them."""

    def __init__(self, fields, size, matrix, pitch, effect="fill", effect_size=0.0, embolden=0.0):
        self.buffer = gf.FieldBuffer()
        # The library's effects take one sample a pixel, so they are drawn larger and averaged down.
        fine = 4 if effect_size or embolden else 1
        coverage = np.zeros((HEIGHT * fine, WIDTH * fine), np.uint8)
        style = {"effect": effect, "effect_size": fine * effect_size or 1, "embolden": fine * embolden}
        style |= {"size": fine * size, "transform": (*matrix.ravel(), 0, 0)}
        code = ["fill", "outline", "glow", "shadow"].index(effect)
        to_page = (size * matrix * [[1], [-1]]).ravel()
        quads = b""
        for index, field in enumerate(fields):
            row, column = divmod(index, WIDTH // pitch)
            left, bottom, right, top = field.info.bounds
            middle = to_page.reshape(2, 2) @ [(left + right) / 2, (bottom + top) / 2]
            x, y = (np.array([column, row]) + 0.5) * pitch - middle
            field.draw(coverage, fine * x, fine * y, color=255, **style)
            numbers = [*to_page, x, y, 0, WIDTH, embolden, effect_size]
            quads += struct.pack("<10f3I", *numbers, self.buffer.add_field(field), code, WHITE)
        self.quads = np.frombuffer(quads, np.uint32).reshape(len(fields), -1)
        self.coverage = coverage.reshape(HEIGHT, fine, WIDTH, fine).mean((1, 3)) / 255


def glyphs(name, text):
    font = gf.Font(find_font(name))
    return [font.field(character) for character in text]


@pytest.mark.parametrize(
    ("name", "text", "size", "pitch"),
    [
        ("OpenSans-Regular.ttf", ASCII, 12, 20),
        ("OpenSans-Light.ttf", ASCII, 7, 12),
        ("Lato-Hairline.ttf", "agSeW4", 48, 64),
        ("EBGaramond12-Regular.otf", ASCII, 40, 52),
        ("NotoSansCJK-Regular.ttc", "鬱龘鷹麤永", 120, 200),
        ("CabinSketch-Regular.ttf", "Sketch", 150, 200),
        ("OpenSans-Regular.ttf", "&", 400, 480),
    ],
    ids=["small", "tiny", "hairlines", "serif", "ideographs", "intricate", "large"],
)
def test_a_fill_is_the_exact_coverage(draw, name, text, size, pitch):
    fields = glyphs(name, text)
    for matrix in (turned(0), turned(30), turned(200, stretch=-0.6, slant=0.4)):
        sheet = Sheet(fields, size, matrix, pitch)
        assert ink_error(draw(sheet.buffer, sheet.quads)[..., 3], sheet.coverage) < 2, matrix


def test_shapes_that_break_generators_have_no_stray_pixel(draw, corpus):
    fields = []
    for file in sorted((corpus / "shapes").glob("*.svg")):
        path = ElementTree.parse(file).find("{*}path")
        field = gf.Field(path.get("d"), "even_odd" if path.get("fill-rule") == "evenodd" else "non_zero")
        left, bottom, right, top = field.info.bounds
        side = max(right - left, top - bottom)
        fields.append(gf.transform(field, (1 / side, 0, 0, 1 / side, 0, 0)))
    assert len(fields) > 15
    for matrix in (turned(0), turned(17)):
        sheet = Sheet(fields, 80, matrix, 106)
        drawn = draw(sheet.buffer, sheet.quads)[..., 3]
        # One sample cannot measure a sliver, but a wrong sign would flip a pixel that is plainly in or out.
        assert np.abs(drawn - sheet.coverage).max() < 0.6
        assert ink_error(drawn, sheet.coverage) < 1


def test_a_corner_stays_sharp_however_far_it_is_enlarged(draw):
    wedge = gf.Field("M0 0 L1 0.1 L1 0.9 Z")
    buffer = gf.FieldBuffer()
    size = 16_000
    numbers = [size, 0, 0, -size, 100.5, 400.25, 0, WIDTH, 0, 0]
    quad = np.frombuffer(struct.pack("<10f3I", *numbers, buffer.add_field(wedge), 0, WHITE), np.uint32)
    wanted = np.zeros((HEIGHT, WIDTH), np.uint8)
    wedge.draw(wanted, 100.5, 400.25, color=255, size=size)
    assert np.abs(draw(buffer, quad[None])[..., 3] - wanted / 255).max() < 0.3


@pytest.mark.parametrize(
    "style",
    [
        {"embolden": 3},
        {"embolden": -1.5},
        {"effect": "outline", "effect_size": 2},
        {"effect": "outline", "effect_size": 0.5, "embolden": 2},
        {"effect": "glow", "effect_size": 30},
        {"effect": "shadow", "effect_size": 5},
    ],
    ids=str,
)
def test_effects_are_the_librarys(draw, style):
    fields = glyphs("OpenSans-Regular.ttf", "A&g@k8")
    for matrix in (turned(0), turned(30)):
        sheet = Sheet(fields, 96, matrix, 200, **style)
        assert ink_error(draw(sheet.buffer, sheet.quads)[..., 3], sheet.coverage) < 2


def test_the_weight_uniform_adds_to_a_quads_own(draw):
    fields = glyphs("OpenSans-Regular.ttf", "A&g")
    sheet = Sheet(fields, 96, turned(0), 200, embolden=1)
    heavier = Sheet(fields, 96, turned(0), 200, embolden=4)
    assert ink_error(draw(sheet.buffer, sheet.quads, embolden=3)[..., 3], heavier.coverage) < 1


def test_text_in_perspective_is_the_page_seen_at_that_angle(draw):
    sheet = Sheet(glyphs("OpenSans-Regular.ttf", ASCII), 40, turned(0), 52)
    recession = 1 / 300
    view = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, recession, 0, 1]]
    drawn = draw(sheet.buffer, sheet.quads, view)[..., 3]
    # The page is drawn flat at this many times the size, and each pixel averages as many places each way.
    fine = 8
    page = np.zeros((HEIGHT * fine, WIDTH * fine), np.uint8)
    origins = sheet.quads.view(np.float32)[:, 4:6] * fine
    for field, (x, y) in zip(glyphs("OpenSans-Regular.ttf", ASCII), origins.tolist(), strict=True):
        field.draw(page, x, y, color=255, size=40 * fine)
    seen = Image.fromarray(page).transform(
        page.shape[::-1], Image.PERSPECTIVE, (1, 0, 0, 0, 1, 0, 0, -recession / fine), Image.BILINEAR
    )
    assert ink_error(drawn, np.asarray(seen.reduce(fine)) / 255) < 2


def test_a_styled_layout_is_drawn_as_the_library_draws_it(draw):
    font = gf.Font(find_font("EBGaramond12-Regular.otf"))
    text = [
        "Of",
        gf.Span("fi", color="red"),
        "ce ",
        gf.Span("bold ", synthetic_bold=True, color="green"),
        gf.Span("slanted ", synthetic_italic=True, size=40),
        gf.Span("jumpy", underline=True, strike_through=True, color="blue"),
    ]
    layout = gf.Layout(text, font, size=96, width=560, line_height=120)
    style = {"color": "black", "stroke_width": 2, "stroke_color": "gold", "shadow_color": "#00f8"}
    style |= {"shadow_offset": (6, 8)}
    wanted = gf.Image(WIDTH, HEIGHT, "rgba8")
    layout.draw(wanted, 20, 20, cache=gf.GlyphCache(phases=64), **style)
    buffer = gf.FieldBuffer()
    drawn = draw(buffer, words_of(layout.field_quads(buffer, 20, 20, **style)))
    assert ink_error(drawn, np.asarray(wanted) / 255) < 2


def test_the_page_zooms_and_turns_a_paragraph(browser, tmp_path):
    text = "Zoom </script> and turn"
    script = [
        sys.executable,
        SHADERS / "zoom.py",
        tmp_path / "zoom.html",
        find_font("OpenSans-Regular.ttf"),
        text,
    ]
    subprocess.run(script, check=True, env={**os.environ, "PYTHONPATH": str(ROOT / "bindings/python/src")})
    page = browser.page
    page.set_viewport_size({"width": 900, "height": 900})
    page.goto(browser.share(tmp_path) + "zoom.html")

    def ink():
        shot = Image.open(BytesIO(page.screenshot(clip={"x": 0, "y": 0, "width": 900, "height": 780})))
        return 1 - np.asarray(shot.convert("L")) / 255

    def spans(picture):
        return [
            np.count_nonzero(picture.any(axis)) and np.ptp(np.flatnonzero(picture.any(axis)))
            for axis in (0, 1)
        ]

    plain = ink()
    width, height = spans(plain)
    assert width > 200 > 30 > height
    page.get_by_label("Turn").fill("90")
    assert spans(ink()) == pytest.approx([height, width], abs=2)
    page.mouse.move(450, 450)
    page.mouse.wheel(0, 400)
    page.wait_for_function("document.forms[0].zoom.valueAsNumber < 0")
    assert ink().sum() == pytest.approx(plain.sum() / 4, rel=0.02)
