"""Character maps in old encodings, written by fontTools and checked against Python's codecs."""

import io

import glyphfield as gf
import pytest
import uharfbuzz as hb
from conftest import ROOT
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable


def font_with_map(codes, platform, encoding, subtable_format, language=0, code_page=None):
    """The sample font with one subtable, which deals its glyphs out among `codes`. Also each code's glyph."""
    font = TTFont(ROOT / "tests/fonts/Sample-Bold.ttf")
    names = font.getGlyphOrder()
    glyphs = {code: 1 + index % (len(names) - 1) for index, code in enumerate(codes)}
    table = CmapSubtable.newSubtable(subtable_format)
    table.platformID, table.platEncID, table.language = platform, encoding, language
    table.cmap = {code: names[glyph] for code, glyph in glyphs.items()}
    font["cmap"].tables = [table]
    if code_page:
        font["OS/2"].version, font["OS/2"].fsSelection = 0, code_page
    font.save(file := io.BytesIO())
    return file.getvalue(), glyphs


def check(data, wanted):
    font = gf.Font(data)
    assert font.characters() == wanted
    letters = [letter for letter in wanted if letter.isalpha()][::37]
    for each in font, gf.Font(font.pack(letters)):
        assert [gf.Layout(letter, each).lines[0].glyphs[0].glyph for letter in letters] == [
            wanted[letter] for letter in letters
        ]


@pytest.mark.parametrize(
    ("codec", "encoding", "language"),
    [
        ("mac_roman", 0, 0),
        ("mac_iceland", 0, 16),
        ("mac_turkish", 0, 18),
        ("mac_croatian", 0, 19),
        ("mac_romanian", 0, 38),
        ("mac_arabic", 4, 0),
        ("mac_farsi", 4, 32),
        ("mac_greek", 6, 0),
        ("mac_cyrillic", 7, 0),
        ("mac_latin2", 29, 0),
    ],
)
def test_macintosh_encodings(codec, encoding, language):
    data, glyphs = font_with_map(range(32, 256), 1, encoding, 0, language)
    # Arabic has ASCII's punctuation twice, and the lower code counts.
    check(data, {bytes([code]).decode(codec): glyph for code, glyph in reversed(glyphs.items())})


@pytest.mark.parametrize("subtable_format", [2, 4])
@pytest.mark.parametrize(
    ("codec", "platform", "encoding"),
    [
        ("shift_jis", 3, 2),
        ("gb2312", 3, 3),
        ("big5", 3, 4),
        ("euc_kr", 3, 5),
        ("johab", 3, 6),
        ("shift_jis", 1, 1),
    ],
)
def test_east_asian_encodings(codec, platform, encoding, subtable_format):
    text = "AZ、「Ωｱ" + "".join(
        map(chr, [*range(0x3131, 0x3164), *range(0x4E00, 0x9FA6, 9), *range(0xAC00, 0xD7A4, 11)])
    )
    encoded = {character: character.encode(codec, "ignore") for character in text}
    codes = {character: int.from_bytes(data) for character, data in encoded.items() if len(data) in (1, 2)}
    data, glyphs = font_with_map(sorted(codes.values()), platform, encoding, subtable_format)
    assert len(codes) > 500
    check(data, {character: glyphs[code] for character, code in codes.items()})


def test_several_old_maps_are_read_together():
    mac, big5 = (
        TTFont(io.BytesIO(font_with_map(*map_)[0])) for map_ in [([65], 1, 0, 0), ([0xA440], 3, 4, 4)]
    )
    mac["cmap"].tables += big5["cmap"].tables
    mac.save(file := io.BytesIO())
    assert gf.Font(file.getvalue()).characters() == {"A": 1, "一": 1}


@pytest.mark.parametrize(("code_page", "first"), [(0xB200, 0xF100), (0xB300, 0xF200)])
def test_old_arabic_fonts_have_harfbuzzs_glyphs(code_page, first):
    data, _ = font_with_map(range(first + 32, first + 256), 3, 0, 4, code_page=code_page)
    font, peer = gf.Font(data), hb.Font(hb.Face(data))
    letters = [chr(code) for code in range(0x627, 0x63B)]
    assert [font.characters()[letter] for letter in letters] == [
        peer.get_nominal_glyph(ord(letter)) for letter in letters
    ]
    assert gf.Layout("".join(letters), [gf.Font(font.pack(letters))]).missing == ""
