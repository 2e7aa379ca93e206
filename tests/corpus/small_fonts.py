"""Fonts and UFOs of a few of DejaVu's glyphs, with the kerning that a test gives them."""

import itertools
from functools import cache
from pathlib import Path

import ots
import ufoLib2
import uharfbuzz as hb
from conftest import find_font
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0

UNITS = 2048
NAMES = {
    **{letter: letter for letter in "AHLTVWYanorvxy"},
    **{"Á": "Aacute", "Ä": "Adieresis", "ä": "adieresis", ".": "period", ",": "comma", " ": "space"},
    **{"Г": "Ge-cy", "А": "A-cy", "Т": "Te-cy", "Γ": "Gamma", "Α": "Alpha", "\u0301": "acutecomb"},
    **{"א": "alef", "ב": "bet", "ر": "reh", "د": "dal"},
}
# Unencoded glyphs, each with the character whose outline it has.
ALTERNATES = {"Te-cy.alt": "Т"}
ALPHABETS = ["AÁÄHLTVWYaäory., ", "ГАТ.", "ΓΑ.", "אב.", "رد."]
PAIRS = sorted({a + b for alphabet in ALPHABETS for a, b in itertools.product(alphabet, repeat=2)})


@cache
def drawings() -> dict[str, tuple[DecomposingRecordingPen, int]]:
    """Each glyph's outline and advance."""
    source = TTFont(find_font("DejaVuSans.ttf"), lazy=True)
    glyphs, characters, drawn = source.getGlyphSet(), source.getBestCmap(), {}
    for name, character in {".notdef": " ", **{v: k for k, v in NAMES.items()}, **ALTERNATES}.items():
        glyph, pen = glyphs[characters[ord(character)]], DecomposingRecordingPen(glyphs)
        glyph.draw(pen)
        drawn[name] = pen, glyph.width
    return drawn


def small_font(
    features: str = "",
    legacy: dict[tuple[str, str], int] | None = None,
    width: float = 1,
    slant: float = 0,
    is_cff: bool = False,
) -> TTFont:
    """`legacy` has the pairs of a `kern` table."""
    builder, glyphs, metrics = FontBuilder(UNITS, isTTF=not is_cff), {}, {}
    builder.setupGlyphOrder(list(drawings()))
    builder.setupCharacterMap({ord(character): name for character, name in NAMES.items()})
    for name, (outline, advance) in drawings().items():
        pen = T2CharStringPen(None, None, CFF2=True) if is_cff else TTGlyphPen(None)
        outline.replay(TransformPen(pen, (width, 0, slant, 1, 0, 0)))
        glyphs[name] = pen.getCharString(optimize=False) if is_cff else pen.glyph()
        points = [point for _, points in outline.value for point in points if point]
        metrics[name] = (
            round(advance * width),
            round(min((x * width + y * slant for x, y in points), default=0)),
        )
    builder.setupNameTable({"familyName": "Small", "styleName": "Regular"})
    builder.setupCFF2(glyphs) if is_cff else builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=1900, descent=-500)
    builder.setupOS2()
    builder.setupPost()
    addOpenTypeFeaturesFromString(builder.font, features)
    if legacy:
        table, subtable = newTable("kern"), KernTable_format_0()
        subtable.coverage, subtable.kernTable = 1, legacy
        table.version, table.kernTables = 0, [subtable]
        builder.font["kern"] = table
    return builder.font


def saved(font: TTFont, path: Path) -> Path:
    font.save(path)
    return path


def small_ufo() -> ufoLib2.Font:
    ufo = ufoLib2.Font()
    ufo.info.unitsPerEm = UNITS
    for name, (outline, advance) in drawings().items():
        glyph = ufo.newGlyph(name)
        glyph.width = advance
        glyph.unicodes = [ord(character) for character in NAMES if NAMES[character] == name]
        outline.replay(glyph.getPen())
    return ufo


def shaped_kerns(path: Path, pairs: list[str] = PAIRS, **axes: float) -> dict[str, int]:
    """How much further apart HarfBuzz sets each pair than the left glyph's advance."""
    font, kerns = hb.Font(hb.Face(hb.Blob.from_file_path(path))), {}
    font.set_variations(axes)
    for pair in pairs:
        buffer = hb.Buffer()
        buffer.add_str(pair)
        buffer.guess_segment_properties()
        hb.shape(font, buffer, {"liga": False, "calt": False})
        left, right = buffer.glyph_positions
        advance = font.get_glyph_h_advance(buffer.glyph_infos[0].codepoint)
        kerns[pair] = left.x_advance - left.x_offset + right.x_offset - advance
    return kerns


def is_sanitary(path: Path) -> bool:
    checked = ots.sanitize(str(path), capture_output=True)
    return checked.returncode == 0 and b"iscard" not in checked.stderr
