"""Scores hint-transfer and ttfautohint by where FreeType's interpreter puts the points of their fonts.

Heights are judged at text sizes: edges should lie on the pixel grid, and bars should keep their thickness.
"""

import subprocess
from dataclasses import dataclass
from pathlib import Path
from string import ascii_letters, digits

import freetype
import glyphfield as gf
import numpy as np
from conftest import find_font, run_command
from hinted import points, strip

from . import Table

WITHIN_A_FAMILY = [
    ("Rubik-Regular", "Rubik-Bold"),
    ("Rubik-Italic", "Rubik-BoldItalic"),
    ("Ubuntu-R", "Ubuntu-B"),
    ("Ubuntu-RI", "Ubuntu-BI"),
    ("DejaVuSans", "DejaVuSans-Bold"),
    ("LiberationSans-Regular", "LiberationSans-Bold"),
    ("OpenSans-Regular", "OpenSans-Bold"),
]
ACROSS_FAMILIES = [
    ("Rubik-Regular", "Lato-Regular"),
    ("Ubuntu-R", "Roboto-Regular"),
    ("Castoro-Roman", "LiberationSerif-Regular"),
    ("Rubik-Regular", "LiberationSerif-Italic"),
    ("OpenSans-Regular", "Castoro-Roman"),
]
TEXT_SIZES = (11, 12, 13, 14, 15, 16, 18, 20, 22)
# A wrong control value moves a point further as the size grows, so distortion is also looked for here.
LARGE_SIZES = (32, 48, 72, 110)

# In ems. A shorter level segment is a detail, which designers do not hint.
SHORTEST_EDGE = 0.02
LEAST_SHARE_ON_GRID = 0.6
# In pixels.
GRID_TOLERANCE = 1 / 8
THINNEST_BAR = 0.5
LARGEST_DISTORTION = 2.25
AGREEMENT_TOLERANCE = 0.25

Hinted = dict[int, np.ndarray]
"""A glyph's points in pixels, by size."""


@dataclass
class Edge:
    """Consecutive points at one height: a level line, or a curve's top or bottom with its control points."""

    # The points that place the edge: those on the curve, or the control points if it has no others.
    points: list[int]
    y: float
    left: float
    right: float
    has_ink_below: bool

    def height(self, hinted: np.ndarray) -> float:
        return float(hinted[self.points, 1].mean())


@dataclass
class Glyph:
    """An unhinted outline in ems."""

    id: int
    points: np.ndarray
    is_on_curve: np.ndarray
    edges: list[Edge]
    field: gf.Field


def level_runs(contour: list[int], heights: np.ndarray) -> list[list[int]]:
    """Splits a closed contour wherever its height changes."""
    runs = [[contour[0]]]
    for point in contour[1:]:
        if heights[point] == heights[runs[-1][-1]]:
            runs[-1].append(point)
        else:
            runs.append([point])
    if len(runs) > 1 and heights[contour[0]] == heights[contour[-1]]:
        runs[0] = runs.pop() + runs[0]
    return runs


def read_glyph(face: freetype.Face, font: gf.Font, character: str) -> Glyph:
    face.load_char(character, freetype.FT_LOAD_NO_SCALE)
    outline = face.glyph.outline
    places = np.array(outline.points) / face.units_per_EM
    is_on_curve = np.array(outline.tags) % 2 == 1
    edges = []
    start = 0
    for end in outline.contours:
        for run in level_runs(list(range(start, end + 1)), places[:, 1]):
            xs = places[run, 0]
            if xs.max() - xs.min() >= SHORTEST_EDGE:
                placing = [point for point in run if is_on_curve[point]] or run
                # TrueType contours run clockwise round the ink.
                edges.append(Edge(placing, places[run[0], 1], xs.min(), xs.max(), xs[-1] > xs[0]))
        start = end + 1
    return Glyph(face.get_char_index(character), places, is_on_curve, edges, font.field(character))


def hint(font: Path, glyphs: list[Glyph]) -> list[Hinted]:
    """Runs each glyph's program at every size. A program that fails stops the measurement."""
    results: list[Hinted] = [{} for _ in glyphs]
    for size in TEXT_SIZES + LARGE_SIZES:
        for result, found in zip(
            results, points(font, size, ids=[glyph.id for glyph in glyphs]), strict=True
        ):
            assert found, f"a program of {font} fails at {size} ppem"
            result[size] = np.array(found) / 64
    return results


def share_on_grid(glyph: Glyph, hinted: Hinted) -> float:
    heights = np.array([edge.height(hinted[size]) for edge in glyph.edges for size in TEXT_SIZES])
    return float((np.abs(heights - heights.round()) <= GRID_TOLERANCE).mean()) if glyph.edges else 1


def loses_a_bar(glyph: Glyph, hinted: Hinted) -> bool:
    """Whether the ink between an edge and the one that faces it gets very thin, and under half its weight."""
    for top in (edge for edge in glyph.edges if edge.has_ink_below):
        below = [
            edge for edge in glyph.edges if edge.y < top.y and edge.left < top.right and top.left < edge.right
        ]
        bottom = max(below, key=lambda edge: edge.y, default=None)
        if bottom is None or bottom.has_ink_below:
            continue
        for size in TEXT_SIZES:
            thickness = top.height(hinted[size]) - bottom.height(hinted[size])
            if thickness < min(THINNEST_BAR, size * (top.y - bottom.y) / 2):
                return True
    return False


def distances(glyph: Glyph, places: np.ndarray) -> np.ndarray:
    """From the unhinted outline to the places of the points on the curve, in ems."""
    return np.array([sample.distance for sample in glyph.field.sample(places[glyph.is_on_curve])])


def distortion(glyph: Glyph, hinted: Hinted) -> float:
    """How far a point moves across the unhinted outline, in pixels. Sliding along it does not count."""
    # Where contours overlap, a point starts inside the ink.
    before = distances(glyph, glyph.points)
    moves = [size * (distances(glyph, places / size) - before) for size, places in hinted.items()]
    return float(np.abs(moves).max())


def success(glyphs: list[Glyph], font: Path) -> float:
    """The share of the glyphs that are fitted to the grid and undamaged."""
    passes = [
        share_on_grid(glyph, hinted) >= LEAST_SHARE_ON_GRID
        and not loses_a_bar(glyph, hinted)
        and distortion(glyph, hinted) <= LARGEST_DISTORTION
        for glyph, hinted in zip(glyphs, hint(font, glyphs), strict=True)
    ]
    return float(np.mean(passes))


def agreement(glyphs: list[Glyph], font: Path, original: Path) -> float:
    """The share of points on the curve that are at about the height where the original's hints put them."""
    differences = [
        (ours[size] - theirs[size])[glyph.is_on_curve, 1]
        for glyph, ours, theirs in zip(glyphs, hint(font, glyphs), hint(original, glyphs), strict=True)
        for size in TEXT_SIZES
    ]
    return float((np.abs(np.concatenate(differences)) <= AGREEMENT_TOLERANCE).mean())


def letters_and_digits(path: Path) -> list[Glyph]:
    face = freetype.Face(str(path))
    font = gf.Font(path)
    return [read_glyph(face, font, character) for character in ascii_letters + digits]


def transferred(source: str | None, bare: Path, *options: str) -> Path:
    out = bare.with_name(f"ours{''.join(options)}.ttf")
    sources = [find_font(f"{source}.ttf")] if source else []
    run_command("hint-transfer", *sources, bare, "-o", out, *options)
    return out


def autohinted(bare: Path) -> list[Path]:
    """ttfautohint's results with its defaults, and with stems snapped to whole pixels as hand hints do."""
    default = bare.with_name("default.ttf")
    strong = bare.with_name("strong.ttf")
    subprocess.run(["ttfautohint", bare, default], check=True)
    subprocess.run(["ttfautohint", "--stem-width-mode=sss", bare, strong], check=True)
    return [default, strong]


def agreements(folder: Path) -> Table:
    yield ["Source", "Target", "Ours", "ttfautohint", "ttfautohint, strong", "Unhinted"]
    for source, target in WITHIN_A_FAMILY:
        original = find_font(f"{target}.ttf")
        bare = strip(original, folder / "bare.ttf")
        glyphs = letters_and_digits(bare)
        fonts = [transferred(source, bare), *autohinted(bare), bare]
        yield [source, target, *(f"{agreement(glyphs, font, original):.0%}" for font in fonts)]


def successes(folder: Path) -> Table:
    yield [
        "Source",
        "Target",
        "Ours",
        "`--no-generate`",
        "ttfautohint",
        "ttfautohint, strong",
        "Unhinted",
        "Makers",
    ]
    for source, target in WITHIN_A_FAMILY + ACROSS_FAMILIES:
        original = find_font(f"{target}.ttf")
        bare = strip(original, folder / "bare.ttf")
        glyphs = letters_and_digits(bare)
        fonts = [
            transferred(source, bare),
            transferred(source, bare, "--no-generate"),
            *autohinted(bare),
            bare,
        ]
        # Not all the targets from other families are hinted by hand.
        makers = f"{success(glyphs, original):.0%}" if (source, target) in WITHIN_A_FAMILY else ""
        yield [source, target, *(f"{success(glyphs, font):.0%}" for font in fonts), makers]
