"""A font's own pairs, and what `glyphfield kern` makes of its tables, with HarfBuzz as the truth."""

import itertools

import glyphfield as gf
import pytest
from fontTools import varLib
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.otlLib.maxContextCalc import maxCtxFont
from fontTools.ttLib import TTFont
from small_fonts import PAIRS, UNITS, is_sanitary, saved, shaped_kerns, small_font

LEGACY = {("A", "V"): -120, ("Gamma", "Alpha"): -90, ("bet", "alef"): -100, ("dal", "reh"): -70}
LATIN = "languagesystem DFLT dflt; languagesystem latn dflt;"
FONTS = {
    "only a kern table": ("", LEGACY),
    "a kern table beside Hebrew's GPOS": (
        "languagesystem hebr dflt; feature kern { pos alef bet <-50 0 -50 0>; } kern;",
        LEGACY,
    ),
    "a kern table for the scripts without the feature": (
        f"{LATIN} languagesystem grek dflt; feature cpsp {{ pos A 9; }} cpsp;"
        "feature kern { script latn; pos A V -33; } kern;",
        LEGACY,
    ),
    "values on the second glyph": (
        f"{LATIN} feature kern {{ pos A 0 V <-80 0 -80 0>; pos T <10 0 -20 0> o <-30 0 0 0>;"
        "pos [L] 0 [Y W] <-60 0 -60 0>; } kern;",
        None,
    ),
    "right to left under the default script": (
        "feature kern { pos reh dal <-50 0 -50 0>; pos dal period <-40 0 -40 0>; pos T o -99;"
        "pos alef bet <-30 0 -30 0>; } kern;",
        None,
    ),
    "a lookup that only Latin uses": (
        f"{LATIN} languagesystem cyrl dflt; feature kern {{ script latn; pos Ge-cy A-cy -11; pos T a -22;"
        "script cyrl; pos Te-cy A-cy -33; pos Ge-cy period -44; } kern;",
        None,
    ),
}
RIGHT_TO_LEFT = set("אבرد")


@pytest.mark.parametrize("name", FONTS)
def test_own_pairs_are_listed_and_kept_as_harfbuzz_finds_them(name, run, tmp_path):
    source = saved(small_font(*FONTS[name]), tmp_path / "in.ttf")
    own, font = shaped_kerns(source), gf.Font(source)
    listed = font.kerning(range(font.metrics.glyph_count))
    on_page = {pair: pair[::-1] if RIGHT_TO_LEFT & set(pair) else pair for pair in PAIRS}
    assert {pair: listed.get(tuple(map(font.glyph, on_page[pair])), 0) * UNITS for pair in PAIRS} == own
    assert sum(map(bool, own.values())) >= 3

    run("glyphfield", "kern", "--font", source, "--no-taste", "-o", tmp_path / "kept.ttf")
    run("glyphfield", "kern", "--font", source, "--replace", "-o", tmp_path / "new.ttf")
    kept, new = shaped_kerns(tmp_path / "kept.ttf"), shaped_kerns(tmp_path / "new.ttf")
    assert kept == {pair: own[pair] or new[pair] for pair in PAIRS}
    assert all(new[pair] == own[pair] for pair in PAIRS if RIGHT_TO_LEFT & set(pair))
    assert new["ГА"] < -100 and new["ΓΑ"] not in (0, own["ΓΑ"])
    assert is_sanitary(tmp_path / "kept.ttf") and is_sanitary(tmp_path / "new.ttf")


def test_pairs_of_real_fonts_are_listed_in_their_own_scripts(font):
    alphabets = ["AÁFLPTVYafory.,", "ГРТУАДагод.", "ΓΡΤΥΑΔαο.", "אדורל."]
    for name in [
        "EBGaramond08-Regular.otf",
        "DejaVuSans.ttf",
        "LiberationSans-Regular.ttf",
        "Roboto-Regular.ttf",
    ]:
        ours, known = gf.Font(font(name)), TTFont(font(name), lazy=True).getBestCmap()
        letters = [[letter for letter in alphabet if ord(letter) in known] for alphabet in alphabets]
        pairs = [a + b for some in letters for a, b in itertools.product(some, repeat=2)]
        listed = ours.kerning("".join(itertools.chain(*letters)))
        for pair, want in shaped_kerns(font(name), pairs).items():
            glyphs = tuple(map(ours.glyph, pair[::-1] if set(pair) & set("אדורל") else pair))
            assert round(listed.get(glyphs, 0) * ours.metrics.units_per_em) == want, (name, pair)


def test_replacing_leaves_nothing_stale(run, tmp_path):
    features = f"""{LATIN} markClass acutecomb <anchor 0 0> @top;
        feature liga {{ sub T H V by W; }} liga;
        feature kern {{ pos A V -33; pos L' -50 period T; }} kern;
        feature mark {{ pos base x <anchor 700 300> mark @top; }} mark;
        feature dist {{ pos x' 77 n n n; }} dist;"""
    source = small_font(features, {("A", "V"): -120})
    source["OS/2"].usMaxContext = 0
    source, output = saved(source, tmp_path / "in.ttf"), tmp_path / "out.ttf"
    run("glyphfield", "kern", "--font", source, "--replace", "-o", output)
    font = TTFont(output)
    assert "kern" not in font and font["OS/2"].usMaxContext == maxCtxFont(font) == 4
    assert [lookup.LookupType for lookup in font["GPOS"].table.LookupList.Lookup] == [4, 8, 1, 2]
    assert font["GPOS"].table.LookupList.Lookup[1].SubTable[0].PosLookupRecord[0].LookupListIndex == 2
    assert shaped_kerns(output, ["x\u0301"]) == shaped_kerns(source, ["x\u0301"]) and is_sanitary(output)


def test_replacing_twice_keeps_nothing_of_the_first_time(font, run, tmp_path):
    once, twice = tmp_path / "once.ttf", tmp_path / "twice.ttf"
    for source, out in ((font("Lato-Regular.ttf"), once), (once, twice)):
        run("glyphfield", "kern", "--font", source, "--replace", "-o", out)
    assert TTFont(once).getTableData("GPOS") == TTFont(twice).getTableData("GPOS")


def test_replacing_one_script_leaves_the_others_their_pairs(run, tmp_path):
    greek = "feature kern { pos A V -120; pos Gamma Alpha -90; } kern;"
    for source in (small_font(greek), small_font("", LEGACY)):
        source, output = saved(source, tmp_path / "in.ttf"), tmp_path / "out.ttf"
        run("glyphfield", "kern", "--font", source, "--replace", "--scripts", "latin", "-o", output)
        kerns = shaped_kerns(output)
        assert kerns["ΓΑ"] == -90 and kerns["AV"] not in (0, -120) and is_sanitary(output)
    assert TTFont(output)["kern"].kernTables[0].kernTable.keys() == LEGACY.keys() - {("A", "V")}


def test_the_common_pairs_of_a_large_font_are_in_a_plain_lookup(font, run, tmp_path):
    output = tmp_path / "out.ttf"
    run(
        "glyphfield",
        "kern",
        "--font",
        font("Lato-Regular.ttf"),
        "--replace",
        "--scripts",
        "latin",
        "-o",
        output,
    )
    kerned, pairs = TTFont(output, lazy=True), ["AV", "To", "y.", "(j", "Tä", "ŤĄ"]
    whole, lookups = shaped_kerns(output, pairs), kerned["GPOS"].table.LookupList.Lookup
    assert [lookup.LookupType for lookup in lookups[-2:]] == [2, 9]
    lookups[-1].SubTable = []
    plain = shaped_kerns(saved(kerned, tmp_path / "plain.ttf"), pairs)
    assert [plain[pair] for pair in pairs[:-1]] == [whole[pair] for pair in pairs[:-1]] and whole["ŤĄ"] < 0


def master(wdth: float, slnt: float, is_cff: bool, features: str = "") -> TTFont:
    widths = {50: 0.6, 100: 1, 150: 1.05, 200: 1.7}
    return small_font(features, None, widths[wdth], slnt / 40, is_cff)


PLACES = list(itertools.product([100, 50, 150, 200], [0, 10]))


def variable_font(is_cff: bool) -> TTFont:
    """The pair AV is the designer's, and is zero at the default. The mark's place varies too."""
    space = DesignSpaceDocument()
    space.addAxisDescriptor(name="w", tag="wdth", minimum=50, default=100, maximum=200)
    space.addAxisDescriptor(name="s", tag="slnt", minimum=0, default=0, maximum=10)
    space.axes[0].map = [(50, 50), (100, 100), (120, 150), (200, 200)]
    for wdth, slnt in PLACES:
        features = f"""markClass acutecomb <anchor 0 0> @top; feature kern {{ pos A V {100 - wdth}; }} kern;
            feature mark {{ pos base x <anchor {wdth + slnt} 0> mark @top; }} mark;"""
        space.addSourceDescriptor(font=master(wdth, slnt, is_cff, features), location={"w": wdth, "s": slnt})
    return varLib.build(space)[0]


@pytest.mark.parametrize("is_cff", [False, True])
def test_a_variable_font_is_kerned_as_each_of_its_masters(is_cff, run, tmp_path):
    source, output = saved(variable_font(is_cff), tmp_path / "in.ttf"), tmp_path / "out.ttf"
    run(
        "glyphfield",
        "kern",
        "--font",
        source,
        "--no-taste",
        "--pair",
        "H,H=40",
        "--pair",
        "T,o=0",
        "-o",
        output,
    )
    assert is_sanitary(output)
    spread = set()
    for wdth, slnt in PLACES:
        place = {"wdth": 120 if wdth == 150 else wdth, "slnt": slnt}
        alone = saved(master(wdth, slnt, is_cff), tmp_path / "master.ttf")
        run("glyphfield", "kern", "--font", alone, "-o", tmp_path / "alone.ttf")
        want, got = shaped_kerns(tmp_path / "alone.ttf"), shaped_kerns(output, **place)
        assert got.pop("AV") == 100 - wdth and got.pop("To") == 0 and got.pop("HH") >= 30
        assert all(-2 <= got[pair] - want[pair] <= 0.005 * UNITS for pair in got), place
        assert shaped_kerns(output, ["x\u0301"], **place) == shaped_kerns(source, ["x\u0301"], **place)
        spread.add(got["LT"])
    assert max(spread) - min(spread) > 0.02 * UNITS


def test_kerning_that_changes_with_the_axes_by_condition_is_kept(run, tmp_path):
    font = variable_font(is_cff=False)
    del font["GPOS"], font["GDEF"]
    features = """feature kern { pos A V -10; } kern; conditionset wide { wdth 160 200; } wide;
        variation kern wide { pos T o -20; } kern;"""
    addOpenTypeFeaturesFromString(font, features)
    source, output = saved(font, tmp_path / "in.ttf"), tmp_path / "out.ttf"
    wide = gf.Font(source).with_axes({"wdth": 200})
    assert wide.kerning("To") == {(wide.glyph("T"), wide.glyph("o")): -20 / UNITS}
    run("glyphfield", "kern", "--font", source, "--no-taste", "-o", output)
    for wdth, want in [(100, 0), (200, -20)]:
        kerns = shaped_kerns(output, wdth=wdth)
        assert kerns["To"] == want and kerns["LT"] < -100
    assert is_sanitary(output)
