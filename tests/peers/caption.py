"""Times `ImageDraw.text` with our font and with Pillow's, in turns. `src/caption.rs` runs it.

It prints the peer's name, and then a line for each round: the CPU seconds for one caption, ours first.
"""

import argparse
import itertools
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

CANNOT_IMPORT = 3

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bindings/python/src"))
try:
    import PIL
    from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageStat
except ImportError as cause:
    print(f"Pillow in {sys.executable}, or another Python in GLYPHFIELD_PYTHON: {cause}", file=sys.stderr)
    sys.exit(CANNOT_IMPORT)
try:
    import glyphfield.pillow
except (ImportError, OSError, AttributeError) as cause:
    print(f"glyphfield.pillow and a current build of the library: {cause}", file=sys.stderr)
    sys.exit(CANNOT_IMPORT)

CAPTION_WORDS = 5
TIMED_CAPTIONS = 40
EARLIER_CAPTIONS = 60
BACKGROUND = (96, 128, 160)
# Pillow hints its glyphs and their advances, so the two pictures are alike but not equal.
MAX_INK_DIFFERENCE = 0.15
MAX_EDGE_SHIFT_EMS = 0.5

OpenFont = Callable[[Path], Any]


@dataclass(frozen=True)
class Style:
    size: int
    stroke: int


class FontCopies:
    """Our `truetype` shares a font and its bitmaps among all who open one file, so each run gets its own."""

    def __init__(self, original: Path, folder: Path) -> None:
        self.original = original
        self.paths = (folder / f"{number}{original.suffix}" for number in itertools.count())

    @contextmanager
    def fresh(self) -> Iterator[Path]:
        path = next(self.paths)
        shutil.copyfile(self.original, path)
        yield path
        path.unlink()


class Picture:
    """An RGB image with room for one caption."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self.image = Image.new("RGB", (40 * style.size, 3 * style.size), BACKGROUND)
        self.draw = ImageDraw.Draw(self.image)

    def write(self, caption: str, font: Any) -> None:
        corner = (self.style.size, self.style.size)
        self.draw.text(corner, caption, "white", font, stroke_width=self.style.stroke, stroke_fill="black")

    def changes(self) -> Image.Image:
        return ImageChops.difference(self.image, Image.new("RGB", self.image.size, BACKGROUND))


def split_captions(text: str, most: int) -> list[str]:
    """The text's first captions, each once."""
    words = text.split()
    starts = range(0, len(words), CAPTION_WORDS)
    captions = dict.fromkeys(" ".join(words[start : start + CAPTION_WORDS]) for start in starts)
    return list(captions)[:most]


def check_alike(ours: OpenFont, theirs: OpenFont, path: Path, style: Style, caption: str) -> None:
    """Fail unless both fonts put about as much ink in about the same box."""

    def drawn(open_font: OpenFont) -> tuple[float, tuple[int, ...]]:
        picture = Picture(style)
        picture.write(caption, open_font(path))
        changes = picture.changes()
        box = changes.getbbox()
        if box is None:
            sys.exit(f"nothing was drawn for {caption!r}")
        return sum(ImageStat.Stat(changes).sum), box

    our_ink, our_box = drawn(ours)
    their_ink, their_box = drawn(theirs)
    if abs(our_ink / their_ink - 1) > MAX_INK_DIFFERENCE:
        sys.exit(f"we draw {our_ink / their_ink:.2f} times Pillow's ink for {caption!r}")
    shift = max(abs(our_edge - their_edge) for our_edge, their_edge in zip(our_box, their_box, strict=True))
    if shift > MAX_EDGE_SHIFT_EMS * style.size:
        sys.exit(f"we draw {caption!r} in {our_box}, and Pillow in {their_box}")


def cold_seconds(open_font: OpenFont, copies: FontCopies, picture: Picture, captions: list[str]) -> float:
    """The mean time from opening the font to the end of its first caption."""
    total = 0.0
    for caption in captions:
        with copies.fresh() as path:
            start = time.process_time()
            font = open_font(path)
            picture.write(caption, font)
            total += time.process_time() - start
            # Otherwise the next caption's time would include closing this font.
            del font
    return total / len(captions)


def warm_seconds(
    open_font: OpenFont, copies: FontCopies, picture: Picture, captions: list[str], earlier: list[str]
) -> float:
    """The mean time for a caption, with a font that has drawn only other ones."""
    with copies.fresh() as path:
        font = open_font(path)
        for caption in earlier:
            picture.write(caption, font)
        start = time.process_time()
        for caption in captions:
            picture.write(caption, font)
        return (time.process_time() - start) / len(captions)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("font", type=Path, help="the font's path")
    parser.add_argument("--size", type=int, required=True, help="pixels to the em")
    parser.add_argument("--stroke", type=int, required=True, help="the stroke's width in pixels")
    parser.add_argument("--rounds", type=int, required=True, help="how many turns each side takes")
    parser.add_argument("--text", required=True, help="prose to cut the timed captions from")
    parser.add_argument("--earlier", default="", help="prose to draw first; without it the start is cold")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    style = Style(arguments.size, arguments.stroke)
    ours = partial(glyphfield.pillow.truetype, size=style.size)
    theirs = partial(ImageFont.truetype, size=style.size)
    earlier = split_captions(arguments.earlier, EARLIER_CAPTIONS)
    captions = [
        caption for caption in split_captions(arguments.text, TIMED_CAPTIONS) if caption not in earlier
    ]
    check_alike(ours, theirs, arguments.font, style, captions[0])
    picture = Picture(style)

    def seconds(open_font: OpenFont, copies: FontCopies) -> float:
        if earlier:
            return warm_seconds(open_font, copies, picture, captions, earlier)
        return cold_seconds(open_font, copies, picture, captions)

    engine = ImageFont.Layout(theirs(arguments.font).layout_engine).name.lower()
    print(f"Pillow {PIL.__version__} with {engine} layout")
    with tempfile.TemporaryDirectory() as folder:
        copies = FontCopies(arguments.font, Path(folder))
        for _ in range(arguments.rounds):
            print(seconds(ours, copies), seconds(theirs, copies))


if __name__ == "__main__":
    main()
