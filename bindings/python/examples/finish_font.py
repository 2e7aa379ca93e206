"""Hint, kern and proof a new font: finish_font.py HINTED.ttf NEW.ttf FOLDER"""

import sys
from pathlib import Path

import glyphfield


def finish(hinted: Path, new: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with_hints = folder / "hinted.ttf"
    finished = folder / "finished.ttf"
    print(glyphfield.transfer_hints(hinted, new, with_hints))
    print(glyphfield.kern_font(with_hints, finished, report=folder / "kerning.html"))
    glyphfield.write_proof(finished, folder / "waterfall.png", zoom=2)

    font = glyphfield.Font(finished)
    layout = glyphfield.Layout("AVATAR Today\nWolf, Yoyo.", font, size=20, hinting="font")
    page = glyphfield.Image(int(layout.width) + 16, int(layout.height) + 16, "rgb8")
    page.fill(color=255)
    layout.draw(page, 8, 8, color=(20, 20, 60))
    page.save(folder / "specimen.png")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    try:
        finish(*map(Path, sys.argv[1:]))
    except (glyphfield.Error, OSError) as error:
        sys.exit(str(error))
