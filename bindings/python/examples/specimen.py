"""Draw a styled paragraph: specimen.py OUT.png FONT [FALLBACK ...]

The README's picture is set in EB Garamond, with Noto Naskh Arabic, Noto Serif Hebrew, Noto Serif Devanagari
and Noto Color Emoji as its fallbacks.
"""

import sys
from pathlib import Path

from glyphfield import Error, Font, Image, Layout, Span

INK = "#1c2740"
RED = "#c2352b"
BLUE = "#1f6fb5"
GREEN = "#23784a"
WIDTH = 760
MARGIN = 20

PARAGRAPH: list[str | Span] = [
    Span("Glyphfield", size=52, color=RED),
    " sets a paragraph in one call: ",
    Span("Small Capitals", features=["smcp"], letter_spacing=1),
    ", ",
    Span("bold", synthetic_bold=True),
    " and ",
    Span("slanted", synthetic_italic=True),
    " from any font, ",
    Span("underlined typography", underline=True, color=BLUE),
    ", mc",
    Span("2", size=19, baseline_shift=11),
    ", and emoji 🎨🦊👩🏽‍🚀 in colour. Words join across styles in ",
    Span("الع", color=RED),
    Span("ربية", color=GREEN),
    ", and find their own direction and font in עברית and हिन्दी.",
]


def draw(output: Path, *fonts: Path) -> None:
    faces = [Font(path) for path in fonts]
    layout = Layout(PARAGRAPH, faces, size=30, hinting="light", width=WIDTH, line_height=46, align="justify")
    page = Image(WIDTH + 2 * MARGIN, int(layout.height) + 2 * MARGIN, "rgb8")
    page.fill(color="white")
    layout.draw(page, MARGIN, MARGIN, color=INK)
    page.save(output)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        draw(*map(Path, sys.argv[1:]))
    except (Error, OSError) as error:
        sys.exit(str(error))
