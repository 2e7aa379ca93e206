"""The library's side bearings, on real fonts."""

import re
import unicodedata
from pathlib import Path

import glyphfield as gf
import numpy as np
import pytest
import uharfbuzz as hb
from conftest import ROOT, find_font
from designers import open_font
from figures import spacing
from fontTools.pens.boundsPen import BoundsPen


class Spaced:
    """A font's glyphs as HarfBuzz selects them, with their old and new metrics in ems."""

    def __init__(self, name: str) -> None:
        self.shaper = open_font(find_font(name))
        self.spacer = gf.Spacer(gf.Font(find_font(name)))

    def glyphs(self, text: str, *features: str) -> list[int]:
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        hb.shape(self.shaper, buffer, dict.fromkeys(features, True))
        return [info.codepoint for info in buffer.glyph_infos]

    def changes(self, text: str, *features: str) -> np.ndarray:
        """What each glyph's left and right bearing gain."""
        found = []
        for glyph in self.glyphs(text, *features):
            pen = BoundsPen(None)
            self.shaper.draw_glyph_with_pen(glyph, pen)
            left, _, right, _ = pen.bounds
            old = np.array([left, self.shaper.get_glyph_h_advance(glyph) - right]) / self.shaper.face.upem
            found.append(np.array(self.spacer.bearings(glyph)) - old)
        return np.array(found)


def test_bearings_are_near_the_designers_and_equal_ones_are_not(tmp_path: Path) -> None:
    *_, (_, error, with_equal_bearings, tightness) = spacing.errors(tmp_path)
    assert float(error) < 0.006 and float(with_equal_bearings) > 0.02 and float(tightness) < 0.008


@pytest.mark.parametrize(
    ("text", "features"),
    [("hamburgefonstiv", ["smcp"]), ("0123456789", ["pnum", "onum"]), ("fiflffi", []), ("жукλόγος", [])],
)
def test_other_forms_and_scripts_are_near_the_designers(text: str, features: list[str]) -> None:
    spaced = Spaced("Roboto-Regular.ttf")
    assert not features or spaced.glyphs(text, *features) != spaced.glyphs(text)
    assert np.abs(spaced.changes(text, *features)).mean() < 0.015


def test_accented_small_capitals_move_with_their_bases() -> None:
    spaced = Spaced("Roboto-Regular.ttf")
    assert spaced.changes("éíñü", "smcp") == pytest.approx(spaced.changes("einu", "smcp"), abs=0.001)


def test_each_set_of_tabular_figures_keeps_its_width() -> None:
    spaced = Spaced("Inter-Regular.otf")
    assert np.abs(spaced.changes("0123456789", "tnum").sum(axis=1)).max() < 1e-4
    assert np.abs(spaced.changes("0123456789").sum(axis=1)).max() > 0.005


def test_an_east_asian_grid_is_left_alone() -> None:
    spacer = gf.Spacer(gf.Font(find_font("NotoSansCJK-Regular.ttc")))
    assert [spacer.bearings(character) for character in "一あ、Ａ…"] == [None] * 5
    assert spacer.bearings("A") is not None


def test_the_bases_of_accented_letters_are_unicodes() -> None:
    source = (ROOT / "src/spacing/accents.rs").read_text()
    families = re.findall(r"\w+", source.split('FAMILIES: &str = "')[1].split('"')[0])
    bases = {letter: family[0] for family in families for letter in family[1:]}
    blocks = [range(0xC0, 0x250), range(0x386, 0x500), range(0x1E00, 0x1FFD)]
    letters = [chr(code) for block in blocks for code in block if chr(code).isalpha()]
    decomposed = {letter: unicodedata.normalize("NFD", letter) for letter in letters}
    expected = {
        letter: bases.get(parts[0], parts[0]) for letter, parts in decomposed.items() if len(parts) > 1
    }
    assert len(expected) > 700 and expected.items() <= bases.items()
