"""`glyphfield space` against fontTools, FreeType, HarfBuzz and the OpenType Sanitizer."""

import tarfile
from functools import partial
from string import ascii_letters, digits

import freetype
import numpy as np
import ots
import pytest
import ufoLib2
import uharfbuzz as hb
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.fixedTools import floatToFixedToFloat
from fontTools.misc.psCharStrings import T2CharString, T2WidthExtractor
from fontTools.pens.hashPointPen import HashPointPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.roundingPen import RoundingPointPen
from fontTools.ttLib import TTFont

FONTS = ["Lato-Regular.ttf", "EBGaramond12-Regular.otf", "Castoro-Roman.ttf"]


@pytest.fixture(scope="module")
def spaced(font, run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("spaced")

    def space(name):
        if not (folder / name).exists():
            run("glyphfield", "space", "--font", font(name), "-o", folder / name, "--tightness", 0.7)
        return font(name), folder / name

    return space


def points(glyphs, name):
    pen = DecomposingRecordingPen(glyphs)
    glyphs[name].draw(pen)
    return np.array([point for _, segment in pen.value for point in segment if point], float).reshape(-1, 2)


def shift_of(before, after, name):
    """How far a glyph went to the right. Nothing else may have happened to it, beyond rounding an offset."""
    steps = points(after, name) - points(before, name)
    if not len(steps):
        return 0
    assert np.abs(steps - [steps[0, 0], 0]).max() <= 1, name
    return steps[0, 0]


def hinted(path, character, size):
    face = freetype.Face(str(path))
    face.set_pixel_sizes(0, size)
    face.load_char(character, freetype.FT_LOAD_NO_AUTOHINT | freetype.FT_LOAD_NO_BITMAP)
    return np.array(face.glyph.outline.points)


@pytest.mark.parametrize("name", FONTS)
def test_glyphs_only_move_and_hints_still_hold(spaced, name):
    paths = spaced(name)
    assert ots.sanitize(paths[1], capture_output=True).returncode == 0
    before, after = map(TTFont, paths)
    sets = before.getGlyphSet(), after.getGlyphSet()
    shifts = [shift_of(*sets, glyph) for glyph in before.getGlyphOrder()[:600]]
    assert np.count_nonzero(shifts) > 100
    for character in ascii_letters + "Äçí":
        old, new = (hinted(path, character, 14) for path in paths)
        assert np.abs(new[:, 1] - old[:, 1]).max() <= 1, character


def test_accented_composites_keep_the_place_and_width_of_their_base(spaced):
    before, after = map(TTFont, spaced("Lato-Regular.ttf"))
    sets = before.getGlyphSet(), after.getGlyphSet()
    for name in ["Aacute", "ntilde", "odieresis", "iacute", "Yacute"]:
        base = name[0].replace("i", "dotlessi")
        assert after["glyf"][name].isComposite()
        assert after["hmtx"][name][0] == after["hmtx"][base][0] != before["hmtx"][base][0]
        assert shift_of(*sets, name) == shift_of(*sets, base)
        assert after["hmtx"][name][1] == after["glyf"][name].xMin


@pytest.mark.parametrize("name", ["NotoSans-Regular.ttf", "EBGaramond12-Italic.otf"])
def test_marks_stay_on_their_bases_and_kerning_is_kept(spaced, name):
    def placed(path):
        face = hb.Font(hb.Face(hb.Blob.from_file_path(str(path))))
        gaps = []
        for text in ["x\u0301", "q\u0308\u0304", "T\u0303", "AV", "To"]:
            buffer = hb.Buffer()
            buffer.add_str(text)
            buffer.guess_segment_properties()
            hb.shape(face, buffer)
            glyphs = [info.codepoint for info in buffer.glyph_infos]
            first, *others = buffer.glyph_positions
            lefts = [face.get_glyph_extents(glyph).x_bearing for glyph in glyphs]
            if text.isascii():
                gaps.append(first.x_advance - face.get_glyph_h_advance(glyphs[0]))
            else:
                marks = zip(others, lefts[1:], strict=True)
                gaps += [first.x_advance + at.x_offset + left - lefts[0] for at, left in marks]
        return gaps

    before, after = map(placed, spaced(name))
    assert after == before


def test_marks_without_anchors_stay_over_the_small_letters(spaced):
    def mean_place(file):
        names = file.getBestCmap()
        letters = [file["hmtx"][names[ord(letter)]] for letter in ascii_letters[:26]]
        return np.mean([advance - left for advance, left in letters]) + file["hmtx"][names[0x301]][1]

    before, after = map(TTFont, spaced("Castoro-Roman.ttf"))
    assert after["hmtx"]["n"][0] - before["hmtx"]["n"][0] > 25
    assert abs(mean_place(after) - mean_place(before)) <= 5


@pytest.mark.parametrize("name", [*FONTS, "Carlito-Bold.ttf"])
def test_spacing_again_changes_nothing(spaced, run, tmp_path, name):
    _, once = spaced(name)
    run("glyphfield", "space", "--font", once, "-o", tmp_path / name, "--tightness", 0.7)
    assert (tmp_path / name).read_bytes() == once.read_bytes()


@pytest.mark.parametrize(
    ("name", "characters"),
    [
        ("LiberationMono-Regular.ttf", ascii_letters),
        ("Lato-Regular.ttf", digits),
        ("Carlito-Bold.ttf", digits),
    ],
)
def test_monospaced_fonts_and_tabular_figures_keep_their_widths(spaced, name, characters):
    before, after = map(TTFont, spaced(name))
    names = [before.getBestCmap()[ord(character)] for character in characters]
    assert len({file["hmtx"][name][0] for file in (before, after) for name in names}) == 1


def test_letters_that_hints_in_x_now_distort_are_named(font, run, tmp_path):
    def said(name):
        return run("glyphfield", "space", "--font", font(name), "-o", tmp_path / "out.ttf").stderr

    assert "hints in x" in said("LiberationSerif-Regular.ttf")
    assert "hints in x" not in said("Rubik-Regular.ttf")


def test_vtt_sources_compile_to_the_spaced_font(spaced, run, tmp_path):
    _, path = spaced("Castoro-Roman.ttf")
    run("hint-transfer", "compile", path, "-o", tmp_path / "compiled.ttf")
    sets = [TTFont(each).getGlyphSet() for each in (path, tmp_path / "compiled.ttf")]
    composites = [name for name in sets[0] if sets[0].glyfTable[name].isComposite()]
    assert len(composites) > 100
    assert all(np.array_equal(points(sets[0], name), points(sets[1], name)) for name in composites)


def stems_and_width(file, name):
    class Reader(T2WidthExtractor):
        def op_vstem(self, index):
            if edges := self.popallWidth():
                self.vertical += list(np.cumsum(edges))
                self.hintCount += len(edges) // 2

        op_vstemhm = op_vstem

        def op_hintmask(self, index):
            self.op_vstem(index)
            return super().op_hintmask(index)

    glyph = file["CFF "].cff.topDictIndex[0].CharStrings[name]
    private = glyph.private
    reader = Reader(
        getattr(private, "Subrs", []),
        glyph.globalSubrs,
        private.nominalWidthX,
        private.defaultWidthX,
        private,
    )
    reader.vertical = []
    reader.execute(glyph)
    return np.array(reader.vertical), reader.width


def test_postscript_stems_and_widths_follow_the_glyph(spaced):
    before, after = map(TTFont, spaced("EBGaramond12-Regular.otf"))
    count = 0
    for name in before.getGlyphOrder()[:400]:
        shift = shift_of(before.getGlyphSet(), after.getGlyphSet(), name)
        stems, width = stems_and_width(after, name)
        assert np.allclose(stems, stems_and_width(before, name)[0] + shift), name
        assert width == after["hmtx"][name][0]
        count += len(stems)
    assert count > 500


def test_an_old_accented_charstring_stays_together(run, tmp_path):
    programs = {
        ".notdef": [500, "endchar"],
        "I": [80, 0, "hmoveto", 80, 700, -80, "hlineto", "endchar"],
        "acute": [300, 100, 760, "rmoveto", 80, 80, -80, "hlineto", "endchar"],
        "Iacute": [80, -100, 0, ord("I"), 194, "endchar"],
    }
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(programs))
    builder.setupCharacterMap({ord("I"): "I", ord("Í"): "Iacute"})
    builder.setupCFF("Old", {}, {name: T2CharString(program=code) for name, code in programs.items()}, {})
    builder.setupHorizontalMetrics({name: (code[0], 0) for name, code in programs.items()})
    builder.setupHorizontalHeader()
    builder.save(tmp_path / "in.otf")
    run("glyphfield", "space", "--font", tmp_path / "in.otf", "-o", tmp_path / "out.otf")
    sets = [TTFont(tmp_path / name).getGlyphSet() for name in ("in.otf", "out.otf")]
    shift = shift_of(*sets, "I")
    assert shift > 0
    before, after = (np.unique(points(glyphs, "Iacute"), axis=0) for glyphs in sets)
    assert np.array_equal(after, before + np.array([shift, 0]))


def test_a_variable_font_moves_as_a_whole(font, run, tmp_path):
    source = font("Montserrat-VF.ttf")
    done = run("glyphfield", "space", "--font", source, "-o", tmp_path / "out.ttf")
    assert "default instance" in done.stderr
    files = TTFont(source), TTFont(tmp_path / "out.ttf")
    for name in ["H", "a", "Aacute"]:
        thin, bold = (
            [file.getGlyphSet(location={"wght": weight}) for file in files] for weight in (100, 900)
        )
        assert abs(shift_of(*thin, name) - shift_of(*bold, name)) <= 1


def outline_id(ufo, name):
    pen = HashPointPen(ufo[name].width, ufo)
    ufo[name].drawPoints(
        RoundingPointPen(pen, transformRoundFunc=partial(floatToFixedToFloat, precisionBits=14))
    )
    return pen.hash


def test_a_ufo_keeps_its_drawings_backgrounds_and_hints(corpus, run, tmp_path):
    with tarfile.open(corpus / "production/ubuntu/Ubuntu-R.ufo.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    path = tmp_path / "Ubuntu-R.ufo"
    before = ufoLib2.Font.open(path)
    for name in ["H", "O", "Aacute"]:
        before[name].lib["public.truetype.instructions"] = {
            "formatVersion": "1",
            "id": outline_id(before, name),
        }
    before["H"].lib["public.postscript.hints"] = {"hintSetList": [{"stems": ["hstem 0 80", "vstem 89 97"]}]}
    before.layers["public.background"].insertGlyph(before["H"], overwrite=True)
    before.save()
    before.unlazify()
    assembly = path / "data/com.github.fonttools.ttx/T_S_I__1.ttx"
    assert "OFFSET[R],143,142,156" in assembly.read_text()

    run("glyphfield", "space", "--font", path, "-o", path, "--tightness", 0.5)
    after = ufoLib2.Font.open(path)
    shifts = {glyph.name: shift_of(before, after, glyph.name) for glyph in before}
    assert shifts["Aacute"] == shifts["A"] != 0 != shifts["H"]
    assert shift_of(before.layers["public.background"], after.layers["public.background"], "H") == shifts["H"]
    for name in ["H", "O", "Aacute"]:
        assert after[name].lib["public.truetype.instructions"]["id"] == outline_id(after, name)
    stems = after["H"].lib["public.postscript.hints"]["hintSetList"][0]["stems"]
    assert stems == ["hstem 0 80", f"vstem {89 + shifts['H']:g} 97"]
    offset = after["Aacute"].components[1].transformation.dx
    assert offset != 142
    assert f"OFFSET[R],143,{offset},156" in assembly.read_text().replace(", ", ",")
