"""The manual's examples run. A block marked `sh`, `python`, `c` or `toml` is one; `console` is not."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import BUILD, ROOT

PAGES = {page.name: page.read_text() for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
EXAMPLE = re.compile(r"^```(sh|python|c|toml)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.fixture
def folder(tmp_path, font, corpus):
    """The files that the examples name."""
    for name, source in {
        "Sans.ttf": "OpenSans-Regular.ttf",
        "Variable.ttf": "Inter-roman.var.ttf",
        "Fallback.ttf": "DejaVuSans.ttf",
    }.items():
        shutil.copy(font(source), tmp_path / name)
    shutil.copy(corpus / "shapes/overlap.svg", tmp_path / "logo.svg")
    shutil.copy(ROOT / "tests/fonts/Sample-Regular.ttf", tmp_path / "Regular.ttf")
    shutil.copy(ROOT / "tests/fonts/Sample-Bold.ttf", tmp_path / "Bold.ttf")
    shutil.copy(font("DejaVuSerif.ttf"), tmp_path / "serif.ttf")
    shutil.copy(font("OpenSans-Bold.ttf"), tmp_path / "shipped.ttf")
    shutil.copy(ROOT / "docs/pictures/specimen.png", tmp_path / "scan.png")
    for part in ("tools/scenes", "tests/fonts"):
        shutil.copytree(ROOT / part, tmp_path / part)
    return tmp_path


def succeed(folder, *command):
    paths = {"PATH": f"{BUILD}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT / "bindings/python/src")}
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, **paths, "LD_LIBRARY_PATH": str(BUILD)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"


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
