"""The manual's examples run. A block marked `sh`, `python`, `c` or `toml` is one; `console` is not."""

import os
import re
import shutil
import subprocess
import sys

import pytest
import ufoLib2
from conftest import BUILD, ROOT
from fontTools.pens.qu2cuPen import Qu2CuPen
from fontTools.ttLib import TTFont
from hinted import points

PAGES = {page.name: page.read_text() for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
EXAMPLE = re.compile(r"^```(sh|python|c|toml)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.fixture
def folder(tmp_path, font, corpus):
    """The files that the examples name."""
    for name, source in {
        "Sans.ttf": "OpenSans-Regular.ttf",
        "Variable.ttf": "Inter-roman.var.ttf",
        "Fallback.ttf": "DejaVuSans.ttf",
        "Emoji.ttf": "NotoColorEmoji.ttf",
    }.items():
        shutil.copy(font(source), tmp_path / name)
    shutil.copy(corpus / "shapes/overlap.svg", tmp_path / "logo.svg")
    shutil.copy(ROOT / "tests/fonts/Sample-Regular.ttf", tmp_path / "Regular.ttf")
    shutil.copy(ROOT / "tests/fonts/Sample-Bold.ttf", tmp_path / "Bold.ttf")
    shutil.copy(font("DejaVuSerif.ttf"), tmp_path / "serif.ttf")
    shutil.copy(font("OpenSans-Bold.ttf"), tmp_path / "shipped.ttf")
    shutil.copy(ROOT / "docs/pictures/specimen.png", tmp_path / "scan.png")
    for part in ("tools/scenes", "tests/fonts", "docs/pictures"):
        shutil.copytree(ROOT / part, tmp_path / part)
    write_ufo(tmp_path / "Regular.ttf", tmp_path / "Regular.ufo")
    return tmp_path


def write_ufo(path, out):
    font, ufo = TTFont(path), ufoLib2.Font()
    ufo.info.unitsPerEm = font["head"].unitsPerEm
    characters = font["cmap"].buildReversed()
    for name, drawing in font.getGlyphSet().items():
        glyph = ufo.newGlyph(name)
        glyph.width, glyph.unicodes = drawing.width, sorted(characters.get(name, []))
        drawing.draw(Qu2CuPen(glyph.getPen(), max_err=1, all_cubic=True, reverse_direction=True))
    ufo.save(out)


def succeed(folder, *command, status=0):
    programs = f"{BUILD}:{os.path.dirname(sys.executable)}:{os.environ['PATH']}"
    paths = {"PATH": programs, "PYTHONPATH": str(ROOT / "bindings/python/src")}
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, **paths, "LD_LIBRARY_PATH": str(BUILD)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == status, f"{command[-1]}\n{done.stderr}"
    return done.stderr


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if EXAMPLE.search(text)])
def test_a_pages_examples_run(folder, page):
    blocks = EXAMPLE.findall(PAGES[page])
    for language, runner in (("sh", ["bash", "-ec"]), ("python", [sys.executable, "-c"])):
        succeed(folder, *runner, "\n".join(code for kind, code in blocks if kind == language))
    for code in (code for kind, code in blocks if kind == "toml"):
        (folder / "scene.toml").write_text(code)
        succeed(folder, "glyphfield", "animate", "scene.toml", "--time", "1", "-o", "scene.png")
    for code in (code for kind, code in blocks if kind == "c"):
        (folder / "example.c").write_text(code)
        succeed(
            folder,
            "cc",
            "-std=c99",
            "-Wall",
            "-Werror",
            f"-I{ROOT}/include",
            "example.c",
            f"-L{BUILD}",
            "-lglyphfield",
        )
        succeed(folder, "./a.out")


def test_the_fontmake_example_carries_hints_across_edits(folder):
    start, build, renumber, transfer = (code for _, code in EXAMPLE.findall(PAGES["hint-sources.md"])[:4])

    def edit_then(edit, remedy, name):
        ufo = ufoLib2.Font.open(folder / "Regular.ufo")
        edit(ufo)
        ufo.save()
        assert succeed(folder, "bash", "-ec", build, status=1).rstrip().endswith(f"out of date: {name}")
        succeed(folder, "bash", "-ec", remedy + build)

    def heights(name):
        shipped = folder / "shipped.ttf"
        return {y / 64 for _, y in points(shipped, 12, ids=[TTFont(shipped).getGlyphID(name)])[0]}

    def cut_corner(ufo):
        contour = ufo["L"].contours[0]
        index = next(index for index, point in enumerate(contour) if (point.x, point.y) == (520, 0))
        contour.points.insert(index, ufoLib2.objects.Point(510, 0, "line"))
        contour[index + 1].y = 2

    def add_glyph(ufo):
        ufo.layers.defaultLayer.insertGlyph(ufo["T"], name="T.alt")
        ufo["T.alt"].unicodes = []

    succeed(folder, "bash", "-ec", start + build)
    before = heights("L")
    edit_then(cut_corner, renumber, "L")
    assert before == {0, 1, 9} and before <= heights("L")
    edit_then(add_glyph, transfer, "T.alt")
    assert heights("T.alt") == heights("T")


def test_the_example_programs_run(folder):
    succeed(
        folder,
        sys.executable,
        ROOT / "bindings/python/examples/finish_font.py",
        "Regular.ttf",
        "Bold.ttf",
        "out",
    )
    assert {"finished.ttf", "waterfall.png", "specimen.png"} <= set(os.listdir(folder / "out"))
    specimen = ROOT / "bindings/python/examples/specimen.py"
    succeed(folder, sys.executable, specimen, "styled.png", "Sans.ttf", "Fallback.ttf", "Emoji.ttf")
    assert (folder / "styled.png").stat().st_size > 10_000
    harfbuzz = subprocess.check_output(["pkg-config", "--cflags", "--libs", "harfbuzz"], text=True).split()
    succeed(
        folder,
        "cc",
        "-Wall",
        "-Werror",
        f"-I{ROOT}/include",
        ROOT / "bindings/c/examples/text_view.c",
        f"-L{BUILD}",
        "-lglyphfield",
        *harfbuzz,
    )
    succeed(folder, "./a.out", "Fallback.ttf", "view.pgm", "office", "سلام")
    assert sum(value < 64 for value in (folder / "view.pgm").read_bytes()) > 100


def test_every_limit_is_documented():
    limits = re.findall(r"pub const (\w+)", (ROOT / "src/limits.rs").read_text())
    assert limits and [name for name in limits if not any(name in page for page in PAGES.values())] == []
