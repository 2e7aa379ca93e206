"""Auto-hinting of real fonts in many scripts, and of their small forms, signs and italics."""

import freetype
import glyphfield as gf
import numpy as np
import pytest
from figures import levelness
from fontTools.ttLib import TTFont


@pytest.mark.parametrize("script", levelness.SCRIPTS)
def test_letters_stay_about_as_level_as_under_freetype(font, script):
    name, codes = levelness.SCRIPTS[script]
    ends = levelness.designed_ends(font(name), codes)
    sides = levelness.ours(font(name)), levelness.freetypes(font(name))
    ours, theirs = (levelness.share_off_their_row(draw, ends) for draw in sides)
    assert ours <= theirs + 0.03


def rows_of(face, glyphs, size):
    def draw(glyph, size):
        image = face.render_glyph(glyph, size=size, hinting="light")
        return np.asarray(image), image.top

    return {levelness.end_rows(draw, glyph, size) for glyph in glyphs}


@pytest.mark.parametrize(
    ("name", "text", "features"),
    [
        ("Roboto-Regular.ttf", "₀₁₂₃₄₅₆₇₈₉", ""),
        ("Roboto-Regular.ttf", "0123456789", "numr"),
        ("Roboto-Regular.ttf", "abcdehosz", "smcp"),
        ("NotoSerif-Regular.ttf", "0123456789", "sups"),
        ("EBGaramond12-Regular.otf", "bcdehlo", "smcp"),
    ],
)
def test_small_forms_share_their_rows(font, name, text, features):
    face = gf.Font(font(name))
    glyphs = [glyph.glyph for glyph in gf.Layout(text, face, features=features).lines[0].glyphs]
    assert face.glyph_zones(glyphs[0]) != face.zones()
    assert [size for size in range(10, 25) if len(rows_of(face, glyphs, size)) > 1] == []


def test_glyphs_that_only_shaping_reaches_belong_to_their_script(font):
    for name, text in [("NotoSansDevanagari-Regular.ttf", "क्षत्र"), ("DejaVuSans.ttf", "ڢڢڢ")]:
        face = gf.Font(font(name))
        encoded = set(face.characters().values())
        shaped = {glyph.glyph for glyph in gf.Layout(text, face).lines[0].glyphs} - encoded
        assert shaped and all(face.glyph_zones(glyph) == face.glyph_zones(text[0]) != [] for glyph in shaped)


@pytest.mark.parametrize(
    "family", ["NotoSerif-{}.ttf", "EBGaramond12-{}.otf", "OpenSans-{}.ttf", "Lato-{}.ttf"]
)
def test_a_roman_and_its_italic_get_the_same_x_height(font, family):
    roman, italic = (gf.Font(font(family.format(style))) for style in ("Regular", "Italic"))
    assert [size for size in range(9, 25) if rows_of(roman, "o", size) != rows_of(italic, "o", size)] == []


@pytest.mark.parametrize(
    "name", ["Roboto-Regular.ttf", "Inter-ExtraBold.otf", "Rubik-Bold.ttf", "LiberationSerif-Regular.ttf"]
)
def test_a_minus_lies_on_the_bar_of_the_plus(font, name):
    draw = levelness.ours(font(name))

    def bar_rows(sign, size):
        pixels, top = draw(sign, size)
        near_end = pixels[:, 1].astype(int)
        return set(top + np.flatnonzero(near_end > 0.6 * near_end.max()))

    assert [size for size in range(11, 25) if bar_rows("+", size) != bar_rows("\N{MINUS SIGN}", size)] == []


@pytest.mark.parametrize("name", ["NotoSerifThai-Regular.ttf", "NotoSansThai-Regular.ttf"])
def test_a_thai_tone_mark_stands_well_above_its_vowel(font, name):
    face = gf.Font(font(name))

    def top(text, size):
        image = face.render(text, size=size, hinting="light")
        return levelness.end_rows(lambda *_: (np.asarray(image), image.top), text, size)[0]

    assert [size for size in range(11, 21) if top("ที", size) - top("ที่", size) < 2] == []


@pytest.mark.parametrize("name", ["LiberationMono-Regular.ttf", "NotoSansCJK-Regular.ttc", "DejaVuSans.ttf"])
def test_blocks_leave_no_seam(font, name):
    face = gf.Font(font(name))
    for size in range(9, 33):
        page = np.asarray(face.render("███\n███\n███", size=size, hinting="light"))
        assert (page[:, :-1] == 255).all(), size


def test_the_fallback_level_chooses_as_freetype_does_by_default(system_fonts):
    chosen = set()
    for path in [path for path in system_fonts if path.suffix in (".ttf", ".otf")][::7]:
        face, peer = gf.Font(path), freetype.Face(str(path))
        # Older FreeTypes count a control program that only turns on dropout control as hints.
        tables = TTFont(path).reader
        if not peer.is_scalable or ("prep" in tables and len(tables["prep"]) <= 7):
            continue
        peer.set_pixel_sizes(0, 13)

        def points(flags, peer=peer):
            for glyph in range(min(peer.num_glyphs, 40)):
                peer.load_glyph(glyph, flags | freetype.FT_LOAD_NO_BITMAP)
                yield peer.glyph.outline.points

        is_own = list(points(freetype.FT_LOAD_DEFAULT)) == list(points(freetype.FT_LOAD_NO_AUTOHINT))
        level = "font" if is_own else "full"
        chosen.add(level)
        for glyph in range(min(peer.num_glyphs, 40)):
            found, wanted = (face.render_glyph(glyph, size=13, hinting=each) for each in ("fallback", level))
            assert found.data == wanted.data, path
    assert chosen == {"font", "full"}
