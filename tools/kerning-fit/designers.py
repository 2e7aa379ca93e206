"""The listed fonts, and the kerning that their designers gave them."""

import csv
from dataclasses import dataclass
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase

import numpy as np
import uharfbuzz as hb

FONT_LIST = Path(__file__).with_name("fonts.tsv")
# Every figure is taken on these pairs, except that no small letter is followed by a capital.
LATIN = ascii_uppercase + ascii_lowercase + ".,"
SCORED = np.array([[a.isupper() or (a.islower() and not b.isupper()) for b in LATIN] for a in LATIN])
# The twenty pairs that stand for a designer's first kerning: one or two of each usual meeting of shapes.
USUAL_PAIRS = "AV AT AO Av LT LO PA P. Fa To Ty Va Y. Ko OY r. ro v. ke ov"
USUAL = np.array([[a + b in USUAL_PAIRS.split() for b in LATIN] for a in LATIN])


@dataclass(frozen=True)
class ListedFont:
    family: str
    role: str
    path: Path


def listed_fonts(folder: Path, listing: Path = FONT_LIST) -> list[ListedFont]:
    """The fonts of a listing, in a folder where each Debian package is unpacked under its name."""
    with listing.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    found = {
        (package, path.name): path
        for package in {row["package"] for row in rows}
        for path in sorted((folder / package).rglob("*.[otOT][tT][fF]"))
        if not path.is_symlink()
    }
    if missing := {row["package"] for row in rows if (row["package"], row["file"]) not in found}:
        raise SystemExit(f"{folder} lacks fonts of {', '.join(sorted(missing))}; run fetch.sh")
    return [ListedFont(row["family"], row["role"], found[row["package"], row["file"]]) for row in rows]


def open_font(path: Path) -> hb.Font:
    return hb.Font(hb.Face(hb.Blob.from_file_path(str(path))))


def kerning(font: hb.Font, firsts: str, seconds: str) -> np.ndarray:
    """What HarfBuzz adds to each pair, in ems. It is NaN where the pair is not set as two glyphs."""
    features = {"liga": False, "clig": False, "calt": False, "ccmp": False}

    def kern(pair: str) -> float:
        buffer = hb.Buffer()
        buffer.add_str(pair)
        buffer.guess_segment_properties()
        hb.shape(font, buffer, features)
        glyphs = [info.codepoint for info in buffer.glyph_infos]
        if len(glyphs) != 2 or 0 in glyphs:
            return np.nan
        first, second = buffer.glyph_positions
        return first.x_advance + second.x_advance - sum(map(font.get_glyph_h_advance, glyphs))

    return np.array([[kern(a + b) for b in seconds] for a in firsts], np.float32) / font.face.upem


def explained(designer: np.ndarray, ours: np.ndarray, among: np.ndarray = SCORED) -> float:
    """The share of the designer's squared kerning that ours removes: 0 is no kerning, 1 is theirs."""
    scored = among & np.isfinite(designer)
    return float(1 - ((designer - ours)[scored] ** 2).sum() / (designer[scored] ** 2).sum())


def by_family(fonts: list[ListedFont], scores: list[float]) -> dict[str, float]:
    """Each family's median, so that a family with many styles counts once."""
    return {
        family: float(np.median([s for font, s in zip(fonts, scores, strict=True) if font.family == family]))
        for family in sorted({font.family for font in fonts})
    }
