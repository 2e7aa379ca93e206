"""Writes rows of a font's characters by an unsteady hand, and photographs the page.

`python tests/corpus/sheets.py` makes the manual's sample, docs/pictures/sheet.jpg, again.
"""

from dataclasses import dataclass
from pathlib import Path

import freetype
import numpy as np
from PIL import Image
from scipy import ndimage
from scipy.spatial.transform import Rotation

Color = tuple[int, int, int]

ALPHABET = ["ABCDEFGHIJKLM", "NOPQRSTUVWXYZ", "abcdefghijklm", "nopqrstuvwxyz", '0123456789.,:;!?"%']
SAMPLE = [*ALPHABET[:4], "0123456789&%", ".,:;!?'\"-()´`¨ˆ˜¸"]


@dataclass(frozen=True)
class Hand:
    """How the rows are written. Lengths are in ems."""

    size: int = 64
    pitch: float = 1.7
    gap: float = 0.4
    wobble: float = 0.0
    unevenness: float = 0.0
    row_slope: float = 0.0
    tremor: float = 0.0
    breaks: int = 0
    specks: int = 0
    grain: float = 0.0


@dataclass(frozen=True)
class Camera:
    """The paper, the light and the camera. Angles are in degrees."""

    roll: float = 0.0
    pitch: float = 0.0
    yaw: float = 0.0
    paper: Color = (245, 243, 235)
    ink: Color = (30, 30, 35)
    ruling: Color | None = None
    squared: bool = False
    table: Color | None = None
    shade: float = 0.3
    shadow: float = 0.0
    noise: float = 2.5
    blur: float = 0.7


def smooth_noise(random: np.random.Generator, shape: tuple[int, ...], scale: float) -> np.ndarray:
    """Noise of about unit size that changes over `scale` pixels."""
    coarse = random.normal(size=[int(side / scale) + 2 for side in shape]).astype(np.float32)
    return np.asarray(Image.fromarray(coarse).resize((shape[1], shape[0]), Image.Resampling.BICUBIC))


def letter(
    face: freetype.Face, character: str, hand: Hand, random: np.random.Generator
) -> tuple[np.ndarray, int]:
    """A character's coverage, and the row of it that lies on the baseline."""
    assert face.get_char_index(character), f"the font lacks {character}"
    face.set_char_size(round(64 * hand.size * (1 + random.uniform(-1, 1) * hand.unevenness)))
    face.load_char(
        character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING | freetype.FT_LOAD_NO_BITMAP
    )
    bitmap = face.glyph.bitmap
    margin = int(3 * hand.tremor * hand.size)
    ink = np.pad(np.array(bitmap.buffer, np.float32).reshape(bitmap.rows, bitmap.pitch) / 255, margin)
    if hand.tremor:
        shifts = [hand.tremor * hand.size * smooth_noise(random, ink.shape, 0.4 * hand.size) for _ in "yx"]
        ink = ndimage.map_coordinates(ink, np.indices(ink.shape) + shifts, order=1)
    for _ in range(hand.breaks if character.isalnum() else 0):
        row = int(random.uniform(0.2, 0.8) * len(ink))
        ink[row : row + round(0.04 * hand.size)] = 0
    return ink, face.glyph.bitmap_top + margin


def write(font: Path, rows: list[str], hand: Hand, random: np.random.Generator) -> np.ndarray:
    """The page's coverage. With a negative gap, boxes overlap as far as leaves that much white."""
    face, em = freetype.Face(str(font)), hand.size
    page = np.zeros(
        (int(em * (hand.pitch * (len(rows) - 1) + 3.6)), em * (2 * max(map(len, rows)) + 4)), np.float32
    )
    right = 0
    for line, row in enumerate(rows):
        x, slope = int(em * random.uniform(1.1, 1.4)), random.uniform(-1, 1) * hand.row_slope
        for character in row:
            ink, above = letter(face, character, hand, random)
            baseline = em * (2 + hand.pitch * line + random.uniform(-1, 1) * hand.wobble) + slope * (
                x - 6 * em
            )
            top = int(baseline) - above
            x = clear_place(page, ink, top, x, int(-hand.gap * em) if hand.gap < 0 else em // 12)
            page[top : top + ink.shape[0], x : x + ink.shape[1]] += ink
            right = max(right, x + ink.shape[1])
            x += int(ink.shape[1] + em * hand.gap * random.uniform(0.7, 1.3))
    page = page[:, : right + int(1.2 * em)].clip(0, 1)
    for _ in range(hand.specks):
        y, x = (random.integers(5, side - 5) for side in page.shape)
        side = max(2, int(em * random.uniform(0.01, 0.045)))
        page[y : y + side, x : x + side] = random.uniform(0.6, 1)
    if hand.grain:
        pressure = 0.4 * smooth_noise(random, page.shape, em / 2) + smooth_noise(random, page.shape, 1.5)
        page *= (1 + hand.grain * pressure).clip(0, 1.5)
    return page


def clear_place(page: np.ndarray, ink: np.ndarray, top: int, x: int, white: int) -> int:
    """The first place from x on where the ink keeps this much white from what is on the page."""
    grown = ndimage.maximum_filter(np.pad(ink, white), 2 * white + 1) > 0.3
    while (page[top - white :, x - white :][: grown.shape[0], : grown.shape[1]][grown] > 0.3).any():
        x += 2
    return x


def photograph(page: np.ndarray, hand: Hand, camera: Camera, random: np.random.Generator) -> Image.Image:
    """The page as a phone sees it."""
    passed = 1 - page[..., None] * (1 - np.float32(camera.ink) / camera.paper)
    if camera.ruling:
        period = hand.pitch * hand.size / (3 if camera.squared else 1)
        for axis in range(2 if camera.squared else 1):
            offsets = (np.arange(page.shape[axis]) - 2 * hand.size + period / 2) % period - period / 2
            lines = np.expand_dims((0.5 + hand.size / 60 - np.abs(offsets)).clip(0, 1), (1 - axis, 2))
            passed = passed * (1 - lines * (1 - np.float32(camera.ruling) / camera.paper))
    flat = Image.fromarray(np.uint8((passed * camera.paper).clip(0, 255))).convert("RGBA")

    turn = abs(np.sin(np.radians(camera.roll))) + abs(camera.pitch) / 200 + abs(camera.yaw) / 200
    spare = 1.3 if camera.table else 1
    width, height = (
        int(spare * (flat.width + turn * flat.height)),
        int(spare * (flat.height + turn * flat.width)),
    )
    focal = 0.8 * max(width, height)
    axes = Rotation.from_euler("zxy", [camera.roll, camera.pitch, camera.yaw], degrees=True).as_matrix()
    lens = np.array([[focal, 0, width / 2], [0, focal, height / 2], [0, 0, 1]])
    centred = np.array([[1, 0, -flat.width / 2], [0, 1, -flat.height / 2], [0, 0, 1]])
    back = np.linalg.inv(lens @ np.column_stack([axes[:, :2], [0, 0, focal]]) @ centred)
    seen = flat.transform(
        (width, height), Image.Transform.PERSPECTIVE, (back / back[2, 2]).flat[:8], Image.Resampling.BICUBIC
    )

    ground = np.ones((height, width, 1), np.float32) * np.float32(camera.table or camera.paper)
    if camera.table:
        ground *= (
            1 + 0.2 * smooth_noise(random, (height, width // 30 + 1), 4).repeat(30, axis=1)[:, :width, None]
        )
    pixels = np.asarray(
        Image.alpha_composite(Image.fromarray(np.uint8(ground.clip(0, 255))).convert("RGBA"), seen)
    )
    y, x = np.ogrid[0 : 1 : height * 1j, 0 : 1 : width * 1j]
    in_shadow = ((0.3 - np.hypot(x - 0.65, 0.5 * (y - 0.9))) * width / (0.15 * hand.size)).clip(0, 1)
    light = np.float32((1 - camera.shade * x) * (1 - camera.shade * y / 3) * (1 - camera.shadow * in_shadow))
    lit = ndimage.gaussian_filter(pixels[..., :3] * light[..., None], (camera.blur, camera.blur, 0))
    return Image.fromarray(
        np.uint8((lit + camera.noise * random.standard_normal((height, width, 1), np.float32)).clip(0, 255))
    )


def sheet(font: Path, rows: list[str], hand: Hand, camera: Camera, seed: int = 1) -> Image.Image:
    random = np.random.default_rng(seed)
    return photograph(write(font, rows, hand, random), hand, camera, random)


if __name__ == "__main__":
    from conftest import ROOT, installed_fonts

    comic = next(path for path in installed_fonts() if path.name == "ComicNeue-Bold.otf")
    unsteady = Hand(size=76, wobble=0.04, unevenness=0.05, row_slope=0.01, tremor=0.012, specks=6)
    phone = Camera(
        roll=-3,
        pitch=-10,
        ink=(30, 45, 130),
        ruling=(190, 210, 235),
        table=(90, 60, 40),
        shadow=0.2,
        noise=1.5,
    )
    sheet(comic, SAMPLE, unsteady, phone).save(ROOT / "docs/pictures/sheet.jpg", quality=70, optimize=True)
    (ROOT / "docs/pictures/sheet.txt").write_text("\n".join(SAMPLE) + "\n")
