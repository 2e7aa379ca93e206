"""Fixtures for the tests that need the corpus, Debian's fonts or a peer. What is missing fails."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GLYPHFIELD_BIN", ROOT / "target/release")).resolve()

sys.path[:0] = [str(ROOT / "bindings/python/src"), str(ROOT / "tools/kerning-fit")]
os.environ["GLYPHFIELD_BIN"] = str(BUILD)
os.environ.setdefault("GLYPHFIELD_LIBRARY", str(BUILD / "libglyphfield.so"))


@cache
def installed_fonts() -> list[Path]:
    """Every installed font file."""
    listed = subprocess.check_output(["fc-list", "-f", "%{file}\n"], text=True)
    return sorted(set(map(Path, listed.splitlines())))


def corpus_folder() -> Path:
    """The folder that holds vtt/, production/, shapes/ and unicode/."""
    folder = Path(os.environ.get("GLYPHFIELD_CORPUS", ""))
    assert (folder / "vtt").is_dir(), "set GLYPHFIELD_CORPUS to the corpus folder"
    return folder.resolve()


def find_font(name: str) -> Path:
    """Finds a font of the corpus or of the system by its file name."""
    found = [path for path in [*corpus_folder().rglob(name), *installed_fonts()] if path.name == name]
    assert found, f"{name} is not installed"
    return found[0]


def run_command(program: str, *arguments: object, status: int = 0) -> subprocess.CompletedProcess[str]:
    """Runs one of our commands, which must exit with `status`, and returns the finished process."""
    command = [str(BUILD / program), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="session")
def corpus():
    return corpus_folder()


@pytest.fixture(scope="session")
def system_fonts():
    return installed_fonts()


@pytest.fixture(scope="session")
def font(corpus):
    return find_font


@pytest.fixture(scope="session")
def run():
    return run_command


@pytest.fixture(scope="module")
def browser():
    from drivers import open_browser

    with open_browser() as opened:
        yield opened
