"""`glyphfield kern` on a designer's UFOs and feature files, against feaLib and ufo2ft."""

import csv
import plistlib

import pytest
import ufo2ft
import ufoLib2
from fontTools.feaLib.builder import addOpenTypeFeatures
from fontTools.ufoLib.kerning import lookupKerningValue
from small_fonts import NAMES, PAIRS, UNITS, saved, shaped_kerns, small_font, small_ufo

GROUPS = {
    "public.kern1.A": ["A", "Aacute", "A-cy", "Alpha"],
    "public.kern2.V": ["V", "W"],
    "public.kern2.T": ["a", "adieresis", "o"],
    "vowels": ["a", "o"],
}
KERNING = {
    ("public.kern1.A", "public.kern2.V"): -111,
    ("Aacute", "W"): 0,
    ("public.kern1.A", "y"): -7.5,
    ("T", "public.kern2.T"): -250,
    ("alef", "bet"): -40,
}


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*.*")
        if path.is_file()
    }


def ufo_kerns(path, missing=0):
    ufo = ufoLib2.Font.open(path, validate=True)
    named = {pair: (NAMES[pair[0]], NAMES[pair[1]]) for pair in PAIRS}
    return {
        pair: lookupKerningValue(names, ufo.kerning, ufo.groups, missing) for pair, names in named.items()
    }


@pytest.fixture
def source(tmp_path):
    ufo = small_ufo()
    ufo.groups.update(GROUPS)
    ufo.kerning.update(KERNING)
    ufo.save(tmp_path / "Small.ufo")
    return tmp_path / "Small.ufo"


@pytest.fixture(scope="module")
def bare(tmp_path_factory, run):
    """A font without kerning, and the kerns that are computed for it."""
    folder = tmp_path_factory.mktemp("bare")
    font = saved(small_font(), folder / "bare.ttf")
    run("glyphfield", "kern", "--font", font, "-o", folder / "kerned.ttf")
    return font, shaped_kerns(folder / "kerned.ttf")


def test_a_ufo_is_added_to_in_place(source, run, tmp_path):
    before, own = files_in(source), ufo_kerns(source, None)
    run("glyphfield", "kern", "--font", source, "-o", tmp_path / "pairs.csv")
    run("glyphfield", "kern", "--font", source, "-o", tmp_path / "Copy.ufo")
    assert files_in(source) == before
    run("glyphfield", "kern", "--font", source)
    after, ufo, kerns = files_in(source), ufoLib2.Font.open(source), ufo_kerns(source)
    changed = {name for name in after if after[name] != before.get(name)}
    assert changed == {"groups.plist", "kerning.plist", "data/org.glyphfield.kerning.plist"}
    for name in ("groups.plist", "kerning.plist"):
        lines = iter(after[name].splitlines())
        assert all(line in lines for line in before[name].splitlines())
    assert files_in(tmp_path / "Copy.ufo") == after
    assert GROUPS.items() <= ufo.groups.items() and KERNING.items() <= ufo.kerning.items()
    assert lookupKerningValue(("Te-cy.alt", "A-cy"), ufo.kerning, ufo.groups) == kerns["ТА"] < 0

    with (tmp_path / "pairs.csv").open() as file:
        computed = {(row["first"], row["second"]): int(row["kern"]) for row in csv.DictReader(file)}
    for pair, kern in kerns.items():
        difference = kern - computed.get((NAMES[pair[0]], NAMES[pair[1]]), 0)
        assert kern == own[pair] if own[pair] is not None else -0.005 <= difference / UNITS <= 0.025, pair

    run("glyphfield", "kern", "--font", source, "-o", source)
    assert files_in(source) == after


def test_our_pairs_are_computed_again_unless_the_designer_changed_them(source, run):
    run("glyphfield", "kern", "--font", source, "--no-taste")
    first, ufo = ufo_kerns(source), ufoLib2.Font.open(source)
    ufo.kerning["public.kern1.L", "public.kern2.Y"] = -1
    ufo.save()
    run("glyphfield", "kern", "--font", source, "--no-taste", "--tightness", "0.5", "--pair", "A,W=-5")
    second = ufo_kerns(source)
    assert first["LT"] < second["LT"] < 0
    assert [second[pair] for pair in ("LY", "AW", "AV")] == [-1, -5, -111]
    run("glyphfield", "kern", "--font", source, "--replace")
    assert ufo_kerns(source)["AV"] != -111 and ufoLib2.Font.open(source).groups["vowels"] == ["a", "o"]


def test_replacing_one_script_leaves_the_others_their_pairs(source, run):
    ufo = ufoLib2.Font.open(source)
    ufo.kerning["Ge-cy", "A-cy"] = -77
    ufo.kerning["public.kern1.A", "period"] = 31
    ufo.save()
    run("glyphfield", "kern", "--font", source, "--replace", "--scripts", "latin")
    for _ in range(2):
        kerns = ufo_kerns(source)
        assert [kerns[pair] for pair in ("ГА", "А.", "Α.", "אב")] == [-77, 31, 31, -40]
        assert kerns["AV"] not in (0, -111) and kerns["A."] != 31
        run("glyphfield", "kern", "--font", source)


@pytest.mark.parametrize("options", [[], ["--replace"]])
def test_scripts_can_be_kerned_in_turn(source, run, options):
    run("glyphfield", "kern", "--font", source, "--scripts", "latin", *options)
    first = ufo_kerns(source)
    run("glyphfield", "kern", "--font", source, "--scripts", "cyrillic", *options)
    second = ufo_kerns(source)
    assert first["ГА"] == 0 > second["ГА"]
    assert all(second[pair] == first[pair] < 0 for pair in ("LT", "AV", "T."))


def test_replacing_keeps_the_pairs_of_glyphs_of_no_known_script(source, run):
    ufo = ufoLib2.Font.open(source)
    ufo.newGlyph("a_ssa-deva").width = 500
    ufo.kerning["a_ssa-deva", "period"] = -21
    ufo.save()
    run("glyphfield", "kern", "--font", source, "--replace")
    assert ufoLib2.Font.open(source).kerning["a_ssa-deva", "period"] == -21


def test_an_override_that_repeats_the_computed_kern_stays_too(source, run):
    run("glyphfield", "kern", "--font", source)
    computed = ufo_kerns(source)["LT"]
    run("glyphfield", "kern", "--font", source, "--pair", f"L,T={computed}", "--pair", "L,V=-1")
    run("glyphfield", "kern", "--font", source, "--tightness", "0.5")
    assert ufo_kerns(source)["LT"] == computed < 0


def test_overrides_stay_in_a_ufo_and_repeated_pairs_stay_in_their_groups(source, run, tmp_path):
    run("glyphfield", "kern", "--font", source, "--no-taste", "-o", tmp_path / "pairs.csv")
    overrides = ["--pairs", tmp_path / "pairs.csv", "--pair", "L,T=-5", "--pair", "T,period=0"]
    run("glyphfield", "kern", "--font", source, "--no-taste", *overrides)
    run("glyphfield", "kern", "--font", source, "--no-taste", "--tightness", "0.5")
    kerns, listed = ufo_kerns(source), ufoLib2.Font.open(source).kerning
    assert [kerns["LT"], kerns["T."]] == [-5, 0]
    assert kerns["LY"] < 0 and ("L", "Y") not in listed


def test_a_built_font_is_kerned_into_its_source_under_the_sources_names(source, run, tmp_path):
    ufo = ufoLib2.Font.open(source)
    ufo.features.text = "feature salt { sub Te-cy by Te-cy.alt; } salt;\n"
    ufo.save()
    built = saved(ufo2ft.compileTTF(ufo, useProductionNames=True), tmp_path / "built.ttf")
    own = shaped_kerns(built)
    run("glyphfield", "kern", "--font", built, "--no-taste", "-o", source / "features.fea")
    assert "Te-cy.alt" in (source / "features.fea").read_text()
    by_features = shaped_kerns(saved(ufo2ft.compileTTF(ufoLib2.Font.open(source)), tmp_path / "a.ttf"))
    assert all(by_features[pair] == own[pair] for pair in PAIRS if own[pair]) and by_features["ГА"] < -100

    assert "Automatic Code" in run("glyphfield", "kern", "--font", built, "--no-taste", "-o", source).stderr
    groups = plistlib.loads((source / "groups.plist").read_bytes())
    assert "Te-cy.alt" in groups["public.kern1.Te-cy"]
    assert {name for members in groups.values() for name in members} <= set(ufo.keys())


def compiled(path):
    font = small_font()
    addOpenTypeFeatures(font, path)
    return saved(font, path.with_suffix(".ttf"))


MARKS = """markClass acutecomb <anchor 0 0> @top;
    feature mark { %s pos base [x A-cy] <anchor 9 9> mark @top; } mark;"""
SCRIPTS = "languagesystem DFLT dflt;\nlanguagesystem latn dflt;\nlanguagesystem latn TRK;\n"
DESIGNERS = {
    "no scripts": "feature liga { sub H H H by W; } liga; # no line end",
    "their scripts": f"\ufeff{SCRIPTS}{MARKS % ''}".replace("\n", "\r\n"),
    "no default script": "languagesystem arab dflt;\n" + MARKS % "",
    "a script named in a feature": MARKS % "script cyrl;",
    "kerning as distances": "feature dist { pos A V -7; } dist;\n",
    "their own kerning": """@auto_kern1.A = [A Aacute]; include(more.fea);
        anon note {
 feature kern { pos L T -1;
} note;
        feature kern { lookup theirs; pos T [a n-o] <0 0 -9 0>; pos \\L 0 Y <-8 0 -8 0>; } kern;\n""",
}


@pytest.mark.parametrize("name", DESIGNERS)
def test_a_feature_file_keeps_all_of_the_designers(name, bare, run, tmp_path):
    path, text = tmp_path / "features.fea", DESIGNERS[name].encode()
    (tmp_path / "more.fea").write_text("lookup theirs { enum pos @auto_kern1.A [V W] -5; } theirs;")
    path.write_bytes(text)
    marked = ["x\u0301", "А\u0301"]
    own, marks = shaped_kerns(compiled(path)), shaped_kerns(compiled(path), marked)
    run("glyphfield", "kern", "--font", bare[0], "--tightness", "0.5", "-o", path)
    path.write_bytes(path.read_bytes() + b"# theirs")
    run("glyphfield", "kern", "--font", bare[0], "--no-taste", "-o", path)
    written = path.read_bytes()
    assert written.startswith(text) and written.endswith(b"# theirs") and written.count(b"# BEGIN") == 1
    assert written.count(b"\r\n") in (0, written.count(b"\n"))
    kerns = shaped_kerns(compiled(path))
    assert all(kerns[pair] == (own[pair] or bare[1][pair]) for pair in PAIRS if not set(pair) & set("אבرد"))
    # Without a class for the mark, a shaper places it by itself only while the font has no GPOS.
    assert "markClass" not in DESIGNERS[name] or shaped_kerns(compiled(path), marked) == marks
    run("glyphfield", "kern", "--font", compiled(path), "-o", path, "--replace")
    assert shaped_kerns(compiled(path)) == kerns


def test_a_file_of_the_first_release_is_replaced(bare, run, tmp_path):
    path = tmp_path / "old.fea"
    path.write_text(
        "languagesystem DFLT dflt;\nlanguagesystem latn dflt;\n\n"
        "@kern1.A = [\\A \\Aacute];\n@kern1.L = [\\L];\n\n"
        "@kern2.V = [\\V];\n\nfeature kern {\n  lookup pairs useExtension {\n    lookupflag IgnoreMarks;\n"
        "    enum pos \\L @kern2.V -3;\n    pos @kern1.A @kern2.V -4;\n  } pairs;\n} kern;\n"
        "feature salt { sub @kern1.A by Adieresis; } salt;\n"
    )
    run("glyphfield", "kern", "--font", bare[0], "-o", path)
    assert shaped_kerns(compiled(path)) == bare[1]
    assert "@kern1.L" not in path.read_text() and "feature salt" in path.read_text()


def test_pairs_from_the_right_reach_a_feature_file(run, tmp_path):
    source = saved(small_font("", {("bet", "alef"): -100, ("period", "reh"): -70}), tmp_path / "in.ttf")
    run("glyphfield", "kern", "--font", source, "-o", tmp_path / "features.fea")
    kerns = shaped_kerns(compiled(tmp_path / "features.fea"), ["אב", "בא", "ر.", ".ر"])
    assert list(kerns.values()) == [-100, 0, -70, 0]
