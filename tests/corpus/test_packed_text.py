"""Packs and saved caches of real fonts shape new text as HarfBuzz does with the font."""

import random
import struct
import unicodedata
from pathlib import Path

import glyphfield as gf
import numpy as np
import pytest
import uharfbuzz as hb
from fontTools.ttLib import TTFont

# Each text's characters are packed. It has one script and direction, so HarfBuzz shapes it in one piece.
TEXTS = {
    "Amiri-Regular.ttf": "بِسْمِالله",
    "EBGaramond12-Regular.otf": "Quffijlt.(Thé",
    "Inter.var.ttf": "AVx->:1",
    "LiberationSerif-Regular.ttf": "AVTo1.é",
    "NotoNastaliqUrdu-Regular.ttf": "نبے",
    "NotoSans-Regular.ttf": "fij1\u20442e\u0302\u0301\u0323",
    "NotoSansArabic-Regular.ttf": "مرحبالَّ",
    "NotoSansBengali-Regular.ttf": "কর্ষোিয়",
    "NotoSansCJK-Regular.ttc": "\u1112\u1161\u11ab가",
    "NotoSansDevanagari-Regular.ttf": "क्षिरंत़",
    "NotoSansHebrew-Regular.ttf": "שָׁלוֹםּ",
    "NotoSansKhmer-Regular.ttf": "ខ្មែរើ",
    "NotoSansMyanmar-Regular.ttf": "မြန်ာေက္",
    "NotoSansPhagsPa-Regular.ttf": "\ua86f\ua85d\ua85b\u200c",
    "NotoSansTamil-Regular.ttf": "தமிழ்ொு",
    "NotoSansThai-Regular.ttf": "ปน้ำญุี่",
}
SYLLABIC = {f"NotoSans{script}-Regular.ttf" for script in ("Bengali", "Devanagari", "Khmer")}
# Only the layouts are compared, so the fields are as coarse as they can be.
QUICKLY = {"error": 1 / 16, "hints": False}


def scrambled(text: str, count: int) -> list[str]:
    """Random texts of some characters, each of which starts with a letter."""
    chance = random.Random(text)
    letters = [character for character in text if unicodedata.category(character).startswith("L")]
    return [chance.choice(letters) + "".join(chance.choices(text, k=7)) for _ in range(count)]


def by_harfbuzz(peer: hb.Font, text: str) -> np.ndarray:
    """A row for each glyph: its id, and its place in font units from the first one."""
    buffer = hb.Buffer()
    buffer.add_str(text)
    buffer.guess_segment_properties()
    buffer.language = "und"
    hb.shape(peer, buffer)
    rows, pen = [], 0
    for info, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        rows.append((info.codepoint, pen + place.x_offset, -place.y_offset))
        pen += place.x_advance
    return np.array(rows) - (0, *rows[0][1:])


def by_layout(face: gf.Font, text: str, **options) -> np.ndarray:
    layout = gf.Layout(text, face, size=face.metrics.units_per_em, **options)
    rows = [(glyph.glyph, glyph.x, glyph.y) for line in layout.lines for glyph in line.glyphs]
    assert not any(glyph.is_hidden for line in layout.lines for glyph in line.glyphs), text
    return np.array(rows).round() - (0, *np.round(rows[0][1:]))


def peer_of(path: Path) -> hb.Font:
    return hb.Font(hb.Face(hb.Blob.from_file_path(str(path))))


@pytest.mark.parametrize("name", TEXTS)
def test_a_pack_shapes_as_harfbuzz_does_with_the_font(font, name):
    face, peer = gf.Font(font(name)), peer_of(font(name))
    pack, unlike_harfbuzz = gf.Font(face.pack(TEXTS[name], **QUICKLY)), []
    for text in scrambled(TEXTS[name], 40):
        found = by_layout(pack, text).tolist()
        assert found == by_layout(face, text).tolist(), ascii(text)
        if found != by_harfbuzz(peer, text).tolist():
            unlike_harfbuzz.append(ascii(text))
    # HarfRust and HarfBuzz mend a few ill-formed syllables differently, with the font itself too.
    assert len(unlike_harfbuzz) <= (name in SYLLABIC), unlike_harfbuzz


def test_a_pack_has_its_instances_kerning_and_anchors(font):
    letters, path = "AVTo.x\u0301\u0323$", font("Inter.var.ttf")
    pack, peer = gf.Font(gf.Font(path).with_axes(wght=777).pack(letters, **QUICKLY)), peer_of(path)
    peer.set_variations({"wght": 777})
    for text in scrambled(letters, 40):
        # Anchors are rounded to whole units one by one.
        assert (abs(by_layout(pack, text) - by_harfbuzz(peer, text)) <= (0, 2, 2)).all(), ascii(text)


@pytest.mark.parametrize("options", [{"direction": "ttb"}, {"language": "zh-Hans"}, {"language": "zh-Hant"}])
def test_columns_languages_and_variation_sequences(font, options):
    text, face = "「骨ー直、葛\U000e0100っ」。", gf.Font(font("NotoSansCJK-Regular.ttc"))
    wanted = by_layout(face, text, **options).tolist()
    assert wanted != by_layout(face, text).tolist()
    assert by_layout(gf.Font(face.pack(text, **QUICKLY)), text, **options).tolist() == wanted


@pytest.mark.parametrize("name", [*TEXTS, "NotoColorEmoji.ttf"])
def test_a_saved_cache_redraws_its_text(font, name):
    text = " ".join(scrambled(TEXTS[name], 4)) if name in TEXTS else "🇯🇵👩\u200d🚀👍🏽1\ufe0f\u20e3"
    face, cache = gf.Font(font(name)), gf.GlyphCache()
    wanted = gf.Layout(text, face, size=15, hinting="fallback").render(cache=cache)
    assert gf.Layout(text, gf.Font(cache.to_bytes(face)), size=15, hinting="fallback").render() == wanted


def test_strict_passes_what_the_font_makes_and_fails_what_the_pack_cannot_draw(font, run, tmp_path):
    def pack(name, text, status):
        arguments = "--font", font(name), "--chars", text, "--strict", "-o", tmp_path / "out.gfld"
        return run("glyphfield", "pack", *arguments, status=status).stderr

    assert pack("NotoSansArabic-Regular.ttf", "لا\u2067ب\u200d", 0) == ""
    assert "U+6C38" in pack("NotoSansArabic-Regular.ttf", "ب永", 1)


def test_a_faulty_ligature_is_a_warning_or_a_strict_failure(font, run, tmp_path):
    tables, damaged = TTFont(font("DejaVuSans.ttf")), bytearray(font("DejaVuSans.ttf").read_bytes())
    ligature = tables.getGlyphID("fi")
    start = tables.reader.tables["glyf"].offset + tables["loca"][ligature]
    # It becomes a component of itself.
    struct.pack_into(">8H", damaged, start, 0xFFFF, 0, 0, 0, 0, 2, ligature, 0)
    (tmp_path / "damaged.ttf").write_bytes(damaged)
    arguments = "pack", "--font", tmp_path / "damaged.ttf", "--chars", "fit", "-o", tmp_path / "out.gfld"
    assert f"[{ligature}]" in run("glyphfield", *arguments, "--strict", status=1).stderr
    assert not (tmp_path / "out.gfld").exists()
    assert 'does not draw "fit" as the font does' in run("glyphfield", *arguments).stderr
