"""Paragraphs in real fonts, against HarfBuzz, ICU and fontTools."""

import io
import random
from itertools import accumulate, pairwise
from typing import NamedTuple

import glyphfield as gf
import numpy as np
import pytest
import uharfbuzz as hb
from conftest import find_font
from figures import word_breaks
from fontTools.ttLib import TTFont, newTable

CJK = "NotoSansCJK-Regular.ttc"
NASKH = "NotoNaskhArabic-Regular.ttf"
DEVANAGARI = "NotoSansDevanagari-Regular.ttf"
WORDS = {
    "Latn": """A VAT To of f office fjord staff, “Yes” way. T. P. (just) 1 2 1/2 3 x 4 10:30 - -> => != ...
        www I a the The Th Q quick naïve Élan waffles; r, 'tis 1st No. A Y W &""",
    "Cyrl": "А У Т Г. Съешь же ещё этих мягких «французских» булок, да выпей чаю. б г д п т й 1 2 - (Уж) Ф",
    "Grek": "Α Τ Υ Γ. Ξεσκεπάζω την ψυχοφθόρα βδελυγμία, «λόγος» ως ο ή σε 1 2 - (Ψ) ΆΛΦΑ και το",
}
# Inter has rules that match a space, and so has Lato under `frac`.
FONTS = [
    "Amiri-Regular.ttf",
    "Carlito-Regular.ttf",
    "CascadiaCode-VF.ttf",
    "DejaVuSans.ttf",
    "EBGaramond12-Italic.otf",
    "Inter-Regular.otf",
    "Lato-Regular.ttf",
    "LiberationSerif-Regular.ttf",
    "Montserrat-VF.ttf",
    CJK,
    "NotoSerif-Italic.ttf",
    "OpenSans-Regular.ttf",
    "Roboto-Regular.ttf",
    "Ubuntu-R.ttf",
]
FEATURES = [{}, {"smcp": 1, "onum": 1}, {"frac": 1, "dlig": 1, "ordn": 1}, {"kern": 0, "init": 1, "fina": 1}]


class Shaped(NamedTuple):
    glyph: int
    cluster: int
    advance: int


class Pair:
    """One font as we and as HarfBuzz open it. Both work in font units."""

    def __init__(self, path):
        self.ours = gf.Font(path)
        self.theirs = hb.Font(hb.Face(hb.Blob.from_file_path(str(path))))
        self.em = self.theirs.face.upem

    def layout(self, text, **style):
        return gf.Layout(text, self.ours, size=self.em, **style)

    def buffer(self, text, start=0, end=None, features=None, direction=None, like=None):
        """The part of a text from `start` to `end` after shaping, with the rest as its context."""
        buffer = hb.Buffer()
        buffer.add_codepoints(list(map(ord, text)), start, -1 if end is None else end - start)
        buffer.language = "und"
        # A part may have no letter to guess these from.
        if like is not None:
            buffer.script = like.script
            buffer.direction = like.direction
        if direction:
            buffer.direction = direction
        buffer.guess_segment_properties()
        hb.shape(self.theirs, buffer, features)
        return buffer

    def expected(self, *part, **settings):
        buffer = self.buffer(*part, **settings)
        glyphs = zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
        return [Shaped(info.codepoint, info.cluster, place.x_advance) for info, place in glyphs]

    def paragraph(self, script):
        """Words in many orders, so that one which is remembered comes back with other neighbours."""
        words = [
            word for word in WORDS[script].split() if all(map(self.theirs.get_nominal_glyph, map(ord, word)))
        ]
        has_letters = sum(word.isalpha() for word in words) > 10
        return " ".join(random.Random(1).choices(words, k=500)) if has_letters else ""


def found(line):
    return [Shaped(glyph.glyph, glyph.cluster, round(glyph.advance)) for glyph in line.glyphs]


def ids(glyphs):
    return [glyph.glyph for glyph in glyphs]


@pytest.mark.parametrize("name", FONTS)
def test_long_paragraphs_are_shaped_as_harfbuzz_shapes_them(name):
    pair = Pair(find_font(name))
    texts = list(filter(None, map(pair.paragraph, WORDS)))
    assert texts
    for text in texts:
        for features in FEATURES:
            expected = pair.expected(text, features=features)
            listed = [f"{tag}={value}" for tag, value in features.items()]
            for attempt in ("first", "remembered"):
                [line] = pair.layout(text, features=listed).lines
                assert found(line) == expected, (features, attempt)


def assert_lines_are_harfbuzzs(pair, text, ems):
    layout = pair.layout(text, width=ems * pair.em)
    whole = pair.buffer(text)
    assert len(layout.lines) > 3
    for line in layout.lines:
        expected = pair.expected(text, line.start, line.end, like=whole)
        assert found(line) == expected, text[line.start : line.end]
        assert line.width <= ems * pair.em + 0.5


@pytest.mark.parametrize("name", FONTS)
@pytest.mark.parametrize("ems", [2, 17])
def test_each_wrapped_line_is_shaped_as_it_would_be_alone(name, ems):
    pair = Pair(find_font(name))
    assert_lines_are_harfbuzzs(pair, pair.paragraph("Latn"), ems)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (NASKH, "بسم الله الرحمن الرحيم والمستشفيات لا تغلق أبوابها "),
        ("Amiri-Regular.ttf", "بسم الله الرحمن الرحيم والمستشفيات لا تغلق أبوابها "),
        (DEVANAGARI, "क्षत्रिय अंतर्राष्ट्रीय विश्वविद्यालय की किताबें "),
        ("NotoSansThai-Regular.ttf", "ภาษาไทยไม่มีช่องว่างระหว่างคำ"),
    ],
)
@pytest.mark.parametrize("ems", [2, 7])
def test_wrapped_lines_of_complex_scripts_keep_their_context(name, text, ems):
    assert_lines_are_harfbuzzs(Pair(find_font(name)), 4 * text, ems)


@pytest.mark.parametrize("features", [{}, {"vpal": 1}])
def test_a_column_has_the_fonts_vertical_metrics_and_alternates(features):
    pair = Pair(find_font(CJK))
    text = "「縦書き」は、コーヒー（小）っぽい。"
    buffer = pair.buffer(text, direction="ttb", features=features)
    [column] = pair.layout(text, direction="ttb", features=list(features)).lines
    assert ids(column.glyphs) == [info.codepoint for info in buffer.glyph_infos] != ids(pair.expected(text))
    pen = column.top
    for glyph, place in zip(column.glyphs, buffer.glyph_positions, strict=True):
        origin = (column.baseline + place.x_offset, pen - place.y_offset)
        assert (glyph.x, glyph.y) == pytest.approx(origin, abs=1)
        assert (glyph.advance, glyph.direction) == (-place.y_advance, (1, 0))
        pen -= place.y_advance


def test_latin_lies_on_its_side_in_a_column():
    pair = Pair(find_font(CJK))
    text = "縦AVATAR横"
    [column] = pair.layout(text, direction="ttb").lines
    assert found(column)[1:-1] == pair.expected(text, 1, 7)
    assert [glyph.direction for glyph in column.glyphs] == [(1, 0), *6 * [(0, 1)], (1, 0)]
    level, turned = (pair.ours.render("AVATAR", size=40, direction=way) for way in ("ltr", "ttb"))
    assert inked(turned).shape == pytest.approx(inked(level).T.shape, abs=1)


def inked(image):
    """The least rectangle of coverage that holds the ink."""
    pixels = np.asarray(image)
    rows, columns = np.nonzero(pixels)
    return pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


JOINED = [
    (NASKH, "الله"),
    (NASKH, "مستشفى"),
    ("NotoSansSyriac-Regular.ttf", "ܫܠܡܐ"),
    ("NotoSansNKo-Regular.ttf", "ߒߞߏߞߊ"),
    ("NotoSansMongolian-Regular.ttf", "ᠮᠣᠩᠭᠣᠯ"),
    (DEVANAGARI, "क्षत्रिय"),
]


@pytest.mark.parametrize(("name", "word"), JOINED)
def test_letter_spacing_leaves_a_joined_word_whole(name, word):
    pair = Pair(find_font(name))
    assert found(pair.layout(word, letter_spacing=200).lines[0]) == pair.expected(word)


@pytest.mark.parametrize(("name", "word"), JOINED)
def test_a_change_of_colour_leaves_a_joined_word_whole(name, word):
    pair = Pair(find_font(name))
    for cut in range(1, len(word)):
        parts = [word[:cut], gf.Span(word[cut:], color="red", underline=True)]
        assert found(pair.layout(parts).lines[0]) == pair.expected(word), cut


@pytest.mark.parametrize(("name", "word"), JOINED[1:5])
def test_letters_join_across_a_change_of_size(name, word):
    pair = Pair(find_font(name))
    [line] = pair.layout([word[:2], gf.Span(word[2:], size=pair.em / 2)]).lines
    in_context = pair.expected(word, 0, 2) + pair.expected(word, 2, len(word))
    apart = pair.expected(word[:2]) + pair.expected(word[2:])
    assert sorted(ids(line.glyphs)) == sorted(ids(in_context)) != sorted(ids(apart))


def test_letter_spacing_parts_latin_ligatures_beside_a_joined_word():
    pair = Pair(find_font("Amiri-Regular.ttf"))
    [line] = pair.layout("office الله", letter_spacing=50).lines
    latin = pair.expected("office ", features={"liga": 0})
    assert ids(latin) != ids(pair.expected("office "))
    assert ids(line.glyphs) == ids(latin + pair.expected("الله"))


def test_a_mongolian_suffix_keeps_its_narrow_space():
    pair = Pair(find_font("NotoSansMongolian-Regular.ttf"))
    latin = gf.Font(find_font("DejaVuSans.ttf"))
    assert "\u202f" in latin.characters()
    text = "ᠮᠣᠩᠭᠣᠯ\u202fᠤᠨ"
    [line] = gf.Layout(text, [latin, pair.ours], size=pair.em).lines
    assert {glyph.font for glyph in line.glyphs} == {1}
    assert found(line) == pair.expected(text)


@pytest.mark.parametrize(
    ("name", "graphemes"),
    [
        ("NotoSansThai-Regular.ttf", ["ที่", "น้ำ", "ก", "ปู่"]),
        ("NotoSansKhmer-Regular.ttf", ["កាំ", "ពុ", "ជា", "ក"]),
        (CJK, ["\u1112\u1161\u11ab", "\u1100\u1173\u11af", "\u1112\u119e\u11ab"]),
        (DEVANAGARI, ["क्ष", "त्रि", "य", "स्ते"]),
        ("NotoColorEmoji.ttf", ["🇯🇵", "🇫🇷", "👩‍👩‍👧", "👍🏽", "🇩🇪"]),
    ],
)
def test_carets_and_clicks_keep_to_graphemes(name, graphemes):
    layout = gf.Layout("".join(graphemes), gf.Font(find_font(name)), size=40)
    edges = [0, *accumulate(map(len, graphemes))]
    assert layout.missing == ""
    assert {layout.hit_test(x, 20) for x in range(-5, int(layout.width) + 5)} == set(edges)
    for start, end in pairwise(edges):
        assert {layout.caret(offset) for offset in range(start, end)} == {layout.caret(start)}
        assert layout.caret(start).x < layout.caret(end).x
        assert layout.selection(end - 1, end) == layout.selection(start, end)


@pytest.mark.parametrize("name", word_breaks.SCRIPTS)
def test_lines_start_where_icu_finds_words(name):
    script = word_breaks.SCRIPTS[name]
    ours, theirs, shared = word_breaks.agreement(script, word_breaks.phrases(script)[:100])
    assert shared >= 30
    assert shared / ours > 0.98
    assert shared / theirs > 0.75


@pytest.mark.parametrize(("name", "text"), [(NASKH, "مستشفى السلام"), (DEVANAGARI, "नमस्ते किताब")])
@pytest.mark.parametrize("style", [{}, {"underline": True}, {"stroke_width": 2}])
@pytest.mark.parametrize("size", [18, 90])
def test_translucent_joins_are_no_darker_than_their_colour(name, text, style, size):
    layout = gf.Layout(text, gf.Font(find_font(name)), size=size, synthetic_bold=True)
    pixels = np.zeros((200, 700, 4), np.uint8)
    layout.draw(pixels, 10, 10, color=(0, 0, 0, 128), **style)
    # Where a stroke meets its fill, both are rounded. Ink that was painted twice would reach 192.
    assert 127 <= pixels[..., 3].max() <= 130


@pytest.mark.parametrize("hinting", ["none", "light", "font"])
def test_box_drawing_joins_beside_a_taller_fallback(hinting):
    fonts = [gf.Font(find_font(name)) for name in ("DejaVuSansMono.ttf", "NotoSansMyanmar-Regular.ttf")]
    text = "│ a\n│ က\n│ b"

    def palest_row(**style):
        image = gf.Layout(text, fonts, size=20, hinting=hinting, **style).render()
        stem = inked(np.asarray(image)[:, :12]).sum(axis=1)
        return stem[1:-1].min() / np.median(stem)

    assert palest_row() == 0
    assert palest_row(line_height=23) > 0.99


def test_the_italic_angle_is_the_users_value_under_avar():
    tables = TTFont(find_font("Inter.var.ttf"))
    tables["avar"] = newTable("avar")
    straight = {-1: -1, 0: 0, 1: 1}
    tables["avar"].segments = {"wght": straight, "slnt": straight | {-0.5: -0.2, -0.25: -0.125}}
    bent = io.BytesIO()
    tables.save(bent)
    face = gf.Font(bent.getvalue())
    assert tables.normalizeLocation({"slnt": -5})["slnt"] == pytest.approx(-0.2)
    for slant in (0, -1, -2.5, -5, -8, -10):
        instance = face.with_axes(slnt=slant)
        assert instance.metrics.italic_angle == pytest.approx(slant, abs=0.01)


@pytest.mark.parametrize("emoji", ["🇰🇭", "👍🏽", "👨‍👩‍👧", "1️⃣", "🏳️‍🌈"])
@pytest.mark.parametrize(("name", "word"), [("NotoSansKhmer-Regular.ttf", "ខ្មែរ"), (DEVANAGARI, "हिन्दी")])
def test_an_emoji_is_the_same_glyph_beside_any_script(name, word, emoji):
    fonts = [gf.Font(find_font(name)), gf.Font(find_font("NotoColorEmoji.ttf"))]
    (alone,) = gf.Layout(emoji, fonts).lines[0].glyphs
    beside = gf.Layout(f"{emoji}{word} {emoji}", fonts).lines[0].glyphs
    assert [glyph.glyph for glyph in beside if glyph.font == alone.font] == [alone.glyph] * 2


def test_an_ellipsis_or_a_hyphen_that_no_font_has_is_listed():
    thai = gf.Font(find_font("NotoSansThai-Regular.ttf"))
    assert gf.Layout("ภาษาไทยเป็นภาษา", thai, width=60, max_lines=1).missing == "…"
    assert gf.Layout("ภาษาไทยเป็นภาษา", thai, width=60, max_lines=1, ellipsis="ฯ☃").missing == "☃"
    assert gf.Layout("😀\xad😀", gf.Font(find_font("NotoColorEmoji.ttf")), width=38).missing == "-"
