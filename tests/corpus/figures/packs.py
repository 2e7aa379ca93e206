"""The sizes of packs, beside fontTools' WOFF2 subsets of the same characters."""

import io
from pathlib import Path

import glyphfield as gf
from conftest import find_font, run_command
from fontTools import subset
from fontTools.ttLib import TTFont

from . import Table

ASCII = "".join(map(chr, range(32, 127)))
TEXT_FACES = (
    "LiberationSerif-Regular.ttf",
    "OpenSans-Regular.ttf",
    "Lato-Regular.ttf",
    "Roboto-Regular.ttf",
    "DejaVuSans.ttf",
    "NotoSerif-Regular.ttf",
    "EBGaramond12-Regular.otf",
    "Inter-Regular.otf",
)
CJK = "NotoSansCJK-Regular.ttc"


def woff2_size(font: Path, text: str, keeps_hints: bool) -> int:
    face = TTFont(font, fontNumber=0)
    subsetter = subset.Subsetter(subset.Options(hinting=keeps_hints))
    subsetter.populate(text=text)
    subsetter.subset(face)
    face.flavor = "woff2"
    file = io.BytesIO()
    face.save(file)
    return len(file.getvalue())


def ascii_sizes(_folder: Path) -> Table:
    yield ["Face", "Fields", "Compact", "WOFF2", "WOFF2 without hints"]
    for path in map(find_font, TEXT_FACES):
        packs = [len(gf.Font(path).pack(ASCII, compact=is_compact)) for is_compact in (False, True)]
        subsets = [woff2_size(path, ASCII, keeps_hints) for keeps_hints in (True, False)]
        yield [path.stem, *(f"{size / 1000:.1f}" for size in packs + subsets)]


def cjk_sizes(folder: Path) -> Table:
    def size(*options: str) -> str:
        run_command("glyphfield", "pack", "--font", find_font(CJK), *options, "-o", folder / "cjk.gfld")
        return f"{(folder / 'cjk.gfld').stat().st_size / 1000:,.1f}"

    yield ["Glyphs", "Compact", "With `--no-sharing`"]
    spread = "".join(chr(0x4E00 + 100 * index) for index in range(200))
    for name, choice in {"Every hundredth ideograph": ["--chars", spread], "All": ["--allglyphs"]}.items():
        yield [name, size(*choice, "--compact"), size(*choice, "--compact", "--no-sharing")]
