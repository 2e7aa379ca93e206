"""`glyphfield kern` against HarfBuzz, fontTools, FreeType and the OpenType Sanitizer."""

import csv
import itertools
from string import ascii_letters

import freetype
import numpy as np
import ots
import pytest
import uharfbuzz as hb
from fontTools.feaLib.builder import addOpenTypeFeatures
from fontTools.ttLib import TTFont
from fontTools.ufoLib import UFOReader
from fontTools.ufoLib.kerning import lookupKerningValue

TEXT = "AFLPTVWYafjorvy.,’äïõľąÅГА"
PAIRS = ["".join(pair) for pair in itertools.product(TEXT, repeat=2)]


def shaper(path):
    face = hb.Font(hb.Face(hb.Blob.from_file_path(str(path))))

    def positions(text, kern=True):
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        hb.shape(face, buffer, {"kern": kern, "liga": False, "calt": False})
        return np.array([(p.x_advance, p.x_offset, p.y_offset) for p in buffer.glyph_positions])

    return positions


def kerns(path, pairs=PAIRS):
    shape = shaper(path)
    return np.array([shape(pair)[:, 0].sum() - shape(pair, False)[:, 0].sum() for pair in pairs])


def without(source, target, *tags):
    with TTFont(source) as file:
        for tag in set(tags) & set(file.keys()):
            del file[tag]
        file.save(target)
    return target


@pytest.mark.parametrize("name", ["Lato-Regular.ttf", "Inter-Regular.otf", "LiberationSerif-Italic.ttf"])
def test_the_designers_pairs_and_marks_survive(name, font, run, tmp_path):
    source, kept, new = font(name), tmp_path / name, tmp_path / f"new-{name}"
    run("glyphfield", "kern", "--font", source, "-o", kept, "--no-taste")
    run("glyphfield", "kern", "--font", source, "-o", new, "--replace")
    designed, filled, ours = kerns(source), kerns(kept), kerns(new)
    assert (filled == np.where(designed != 0, designed, ours)).all()
    assert (filled != designed).any() and (filled != ours).any()
    for path in (kept, new):
        assert ots.sanitize(str(path), capture_output=True).returncode == 0
        assert (shaper(path)("x\u0301\u0308", False) == shaper(source)("x\u0301\u0308", False)).all()


def test_an_old_kern_table_is_carried_into_gpos(font, run, tmp_path):
    source = without(font("DejaVuSerif.ttf"), tmp_path / "old.ttf", "GPOS")
    run("glyphfield", "kern", "--font", source, "-o", tmp_path / "out.ttf")
    designed, filled = kerns(source), kerns(tmp_path / "out.ttf")
    assert designed.any() and (filled == designed)[designed != 0].all() and (filled != designed).any()


def test_every_format_holds_the_same_kerning(font, run, tmp_path):
    source = font("LiberationSerif-Regular.ttf")
    for kind in ("ttf", "fea", "ufo", "csv"):
        run("glyphfield", "kern", "--font", source, "--scripts", "latin", "-o", tmp_path / f"out.{kind}")
    pairs = [pair for pair in PAIRS if not set(pair) & set("ГА")]
    wanted = list(kerns(tmp_path / "out.ttf", pairs))
    with TTFont(without(source, tmp_path / "bare.ttf", "GPOS", "kern")) as compiled:
        addOpenTypeFeatures(compiled, str(tmp_path / "out.fea"), tables=["GPOS"])
        compiled.save(tmp_path / "compiled.ttf")
        named = [tuple(compiled.getBestCmap()[ord(c)] for c in pair) for pair in pairs]
    assert list(kerns(tmp_path / "compiled.ttf", pairs)) == wanted
    ufo = UFOReader(tmp_path / "out.ufo", validate=True)
    kerning, groups = ufo.readKerning(), ufo.readGroups()
    assert [lookupKerningValue(pair, kerning, groups) for pair in named] == wanted
    with (tmp_path / "out.csv").open() as file:
        rows = {(row["first"], row["second"]): int(row["kern"]) for row in csv.DictReader(file)}
    assert [rows.get(pair, 0) for pair in named] == wanted


@pytest.mark.parametrize("name", ["EBGaramond12-Italic.otf", "OpenSans-ExtraBold.ttf"])
def test_no_pair_is_made_to_touch(name, font, run, tmp_path):
    run("glyphfield", "kern", "--font", font(name), "--replace", "--tightness", "3", "-o", tmp_path / name)
    face, size, sides = freetype.Face(str(font(name))), 300, {}
    face.set_pixel_sizes(0, size)
    for character in ascii_letters + ".,’()ÀÄÅÇÎÏĄĽŤÝàäçèìîïöÿąďęĩľłřšť":
        face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING)
        glyph, bitmap = face.glyph, face.glyph.bitmap
        rows, columns = np.nonzero(np.reshape(bitmap.buffer, (bitmap.rows, bitmap.pitch)) > 127)
        sides[character] = left, right = np.full((2, 3 * size), np.inf)
        rows, columns = rows + 2 * size - glyph.bitmap_top, columns + glyph.bitmap_left
        np.minimum.at(left, rows, columns)
        np.minimum.at(right, rows, glyph.linearHoriAdvance / 65536 - columns - 1)
    pairs = [a + b for a in sides for b in sides]
    gaps = np.array([(sides[a][1] + sides[b][0]).min() for a, b in pairs])
    moves = kerns(tmp_path / name, pairs) * size / face.units_per_EM
    assert (moves < -10).sum() > 200
    assert [pair for pair, gap, move in zip(pairs, gaps, moves, strict=True) if 0 < gap <= -move] == []
