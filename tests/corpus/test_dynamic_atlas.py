"""How full a dynamic atlas gets with the boxes of real letters and ideographs."""

import random
import string

import glyphfield as gf
import pytest

LETTERS = string.ascii_letters + string.digits
IDEOGRAPHS = [chr(0x4E00 + 7 * index) for index in range(400)]
SIDE = 256


@pytest.fixture
def letters(font):
    sans = gf.Font(font("OpenSans-Regular.ttf"))
    return [(sans, letter) for letter in LETTERS]


@pytest.fixture
def ideographs(font):
    cjk = gf.Font(font("NotoSansCJK-Regular.ttc"))
    return [(cjk, ideograph) for ideograph in IDEOGRAPHS]


def test_some_old_letters_and_some_ideographs_fit_in_every_frame(letters, ideographs):
    dice = random.Random(1)
    atlas = gf.DynamicAtlas(SIDE, SIDE, kind="sdf")
    for glyph in letters:
        atlas.add(*glyph)
    for _ in range(100):
        atlas.begin_frame()
        frame = dice.sample(letters, 20) + dice.sample(ideographs, 10)
        records = [atlas.add(*glyph) for glyph in frame]
        assert [atlas.add(*glyph) for glyph in frame] == records


def test_an_atlas_that_compacts_is_nearly_full_when_it_fails(letters, ideographs):
    dice = random.Random(1)
    atlas = gf.DynamicAtlas(SIDE, SIDE, kind="sdf", compacts=True)
    for _ in range(30):
        atlas.begin_frame()
        area = 0
        with pytest.raises(gf.AtlasFullError):
            for glyph in dice.sample(letters + ideographs[:62], 124):
                place = atlas.add(*glyph).place
                area += place.width * place.height
        assert area > 0.85 * SIDE**2
