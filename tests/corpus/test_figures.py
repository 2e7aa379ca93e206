"""The scores behind the published figures tell good results from bad ones."""

from pathlib import Path
from string import ascii_letters

import numpy as np
from conftest import find_font
from figures import Table, hint_transfer, kerning
from hinted import strip


def first_row(table: Table) -> dict[str, str]:
    return dict(zip(next(table), next(table), strict=True))


def test_a_transfer_agrees_with_the_makers_more_than_ttfautohint_does(tmp_path: Path) -> None:
    row = first_row(hint_transfer.agreements(tmp_path))
    ours, *others = (int(cell[:-1]) for cell in row.values() if cell.endswith("%"))
    assert ours > 90 and max(others) < 75


def test_hinted_glyphs_succeed_and_unhinted_ones_fail(tmp_path: Path) -> None:
    row = first_row(hint_transfer.successes(tmp_path))
    assert row["Ours"] == row["Makers"] == "100%"
    assert int(row["Unhinted"][:-1]) < 25


def test_a_collapsed_bar_and_a_stray_point_are_noticed(tmp_path: Path) -> None:
    original = find_font("Rubik-Bold.ttf")
    glyph = hint_transfer.letters_and_digits(strip(original, tmp_path / "bare.ttf"))[ascii_letters.index("H")]
    [hinted] = hint_transfer.hint(original, [glyph])
    assert not hint_transfer.loses_a_bar(glyph, hinted)
    assert hint_transfer.distortion(glyph, hinted) <= hint_transfer.LARGEST_DISTORTION

    # The bar of the H is all that lies in the middle of its height.
    is_in_bar = np.abs(glyph.points[:, 1] - 0.35) < 0.2
    hinted[12][is_in_bar, 1] = 4
    assert hint_transfer.loses_a_bar(glyph, hinted)
    hinted[110][is_in_bar] += 10
    assert hint_transfer.distortion(glyph, hinted) > hint_transfer.LARGEST_DISTORTION


def test_kerning_is_scored_on_a_font_that_has_lost_its_own(tmp_path: Path) -> None:
    bare = kerning.without_kerning(find_font(kerning.FONTS[0]), tmp_path / "bare.ttf")
    assert not np.nan_to_num(kerning.shaped_kerns(bare)).any()
    assert 0.6 < float(first_row(kerning.quality(tmp_path))["Score"]) < 1
