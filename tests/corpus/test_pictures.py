"""Colour glyphs against Skia, and bitmaps against FreeType and Pillow."""

import io
import json

import freetype
import glyphfield as gf
import numpy as np
import pytest
import skia
from fontTools.ttLib import TTFont
from PIL import Image


def by_skia(path, glyph, size):
    """A glyph in premultiplied colour, with its origin half an em from the left and the bottom of two ems."""
    face = skia.Font(skia.Typeface.MakeFromFile(str(path)), size)
    face.setHinting(skia.FontHinting.kNone)
    builder = skia.TextBlobBuilder()
    builder.allocRunPos(face, [glyph], [skia.Point(size / 2, 1.5 * size)])
    surface = skia.Surface(2 * size, 2 * size)
    surface.getCanvas().drawTextBlob(builder.make(), 0, 0, skia.Paint(AntiAlias=True))
    return surface.toarray(colorType=skia.kRGBA_8888_ColorType, alphaType=skia.kPremul_AlphaType).astype(
        float
    )


def by_us(font, glyph, size):
    page = gf.Image(2 * size, 2 * size, "rgba8")
    font.draw_glyph(glyph, page, size / 2, 1.5 * size, size=size, pictures="color", color=0)
    return np.asarray(page).astype(float)


def difference(found, wanted):
    return np.abs(found - wanted).sum() / max(wanted.sum(), 1)


def colored_glyphs(font):
    return [glyph for glyph in range(font.metrics.glyph_count) if font.picture_kind(glyph) == "color"]


@pytest.mark.parametrize(
    ("name", "step"),
    [("colr1-test-glyphs.ttf", 1), ("colr1-noto-part.ttf", 9), ("AmiriQuranColored.ttf", 19)],
)
def test_layers_look_as_skia_draws_them(font, name, step):
    face = gf.Font(font(name))
    glyphs = [glyph for glyph in colored_glyphs(face) if "cycle" not in glyph_name(face, glyph)][::step]
    differences = {
        glyph: difference(by_us(face, glyph, 256), by_skia(font(name), glyph, 256)) for glyph in glyphs
    }
    assert len(glyphs) > 20
    assert {glyph: share for glyph, share in differences.items() if share > 0.04} == {}


def glyph_name(face, glyph):
    try:
        return face.glyph_name(glyph)
    except gf.NotFoundError:
        return ""


def test_small_layers_are_nearer_than_skias_to_a_large_drawing_averaged_down(font):
    path = font("colr1-noto-part.ttf")
    face = gf.Font(path)
    errors = []
    for glyph in colored_glyphs(face)[::31]:
        averaged = by_skia(path, glyph, 320).reshape(40, 16, 40, 16, 4).mean(axis=(1, 3))
        errors.append(
            [difference(small, averaged) for small in (by_us(face, glyph, 20), by_skia(path, glyph, 20))]
        )
    ours, skias = np.mean(errors, axis=0)
    assert ours <= skias


def test_colour_bitmaps_are_pillows_at_their_size_and_when_scaled(font):
    face, file = gf.Font(font("NotoColorEmoji.ttf")), TTFont(font("NotoColorEmoji.ttf"))
    for glyph in colored_glyphs(face)[::97]:
        stored = file["CBDT"].strikeData[0][file.getGlyphName(glyph)]
        wanted = np.asarray(Image.open(io.BytesIO(stored.imageData)).convert("RGBA").convert("RGBa"))
        image = face.render_glyph(glyph, size=109, pictures="color")
        assert (image.left, -image.top) == (stored.metrics.BearingX, stored.metrics.BearingY)
        assert np.array_equal(image, wanted)

        for size in (24, 200):
            page = Image.new("RGBa", (4 * 109, 4 * 109))
            page.paste(
                Image.frombytes("RGBa", (image.width, image.height), wanted.tobytes()),
                (109 + image.left, 218 + image.top),
            )
            scaled = np.asarray(page.resize((4 * size, 4 * size), Image.Resampling.BICUBIC)).astype(float)
            ours = gf.Image(4 * size, 4 * size, "rgba8")
            face.draw_glyph(glyph, ours, size, 2 * size, size=size, pictures="color")
            assert difference(np.asarray(ours), scaled) < 0.01


def test_a_bitmap_font_has_freetypes_pixels_advances_and_lines(font):
    face, peer = gf.Font(font("terminus-normal.otb")), freetype.Face(str(font("terminus-normal.otb")))
    assert face.strike_sizes == [size.y_ppem // 64 for size in peer.available_sizes]
    for index, size in enumerate(face.strike_sizes):
        peer.select_size(index)
        for character in "A gЖ┼":
            peer.load_char(character)
            bitmap = peer.glyph.bitmap
            bits = np.unpackbits(np.array(bitmap.buffer, np.uint8).reshape(bitmap.rows, -1), axis=1)
            image = face.render_glyph(character, size=size, pictures="color")
            assert (image.left, -image.top) == (peer.glyph.bitmap_left, peer.glyph.bitmap_top)
            assert np.array_equal(image, 255 * bits[:, : bitmap.width])
        layout = gf.Layout("A A", face, size=size)
        assert (layout.width, layout.height) == pytest.approx(
            (3 * peer.glyph.advance.x / 64, peer.size.height / 64)
        )
        cache = gf.GlyphCache()
        drawn = layout.render(cache=cache)
        assert gf.Font(cache.to_bytes(face)).render("A A", size=size).data == drawn.data
    doubled = np.asarray(face.render_glyph("g", size=32, pictures="color")).repeat(2, 0).repeat(2, 1)
    assert np.array_equal(face.render_glyph("g", size=64, pictures="color"), doubled)


def test_a_space_is_blank_in_a_font_without_outlines(font):
    assert gf.Font(font("terminus-normal.otb")).render_glyph(" ").width == 0
    emoji = gf.Font(font("NotoColorEmoji.ttf"))
    assert emoji.render_glyph(" ", pictures="color").width == 0
    assert gf.Layout("😀 😀", emoji).missing == ""


@pytest.mark.parametrize("emoji", ["😀", "❤️", "1️⃣", "🇯🇵", "👍🏽", "☝🏽", "👨‍👩‍👧‍👦", "🏳️‍🌈", "🏴󠁧󠁢󠁳󠁣󠁴󠁿", "⛹‍♀️"])
def test_an_emoji_stays_whole_behind_a_text_font(font, emoji):
    fonts = [gf.Font(font("DejaVuSans.ttf")), gf.Font(font("NotoColorEmoji.ttf"))]
    layout = gf.Layout(f"1❤ {emoji}{emoji} 😀\ufe0e", fonts)
    shown = [glyph for glyph in layout.lines[0].glyphs if glyph.advance > 0]
    assert [glyph.font for glyph in shown] == [0, 0, 0, 1, 1, 0, 0] and layout.missing == ""


def test_the_commands_write_colour(font, run, tmp_path):
    emoji = font("NotoColorEmoji.ttf")
    run("glyphfield", "render", "a😀", "--fallback", emoji, "--strict", "-o", tmp_path / "text.png")
    run(
        "glyphfield",
        "atlas",
        "--font",
        emoji,
        "--chars",
        "😀 ",
        "--type",
        "color",
        "--strict",
        "--json",
        tmp_path / "atlas.json",
        "-o",
        tmp_path / "atlas.png",
    )
    for name in ("text.png", "atlas.png"):
        red, _, blue = np.asarray(Image.open(tmp_path / name)).astype(int).transpose(2, 0, 1)[:3]
        assert (red > blue + 150).sum() > 500
    assert [glyph.get("color") for glyph in json.loads((tmp_path / "atlas.json").read_text())["glyphs"]] == [
        None,
        True,
    ]
    refused = run(
        "glyphfield", "atlas", "--font", emoji, "--chars", "😀", "-o", tmp_path / "no.png", status=1
    )
    assert "--type color" in refused.stderr
