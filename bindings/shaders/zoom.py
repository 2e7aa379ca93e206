"""Write a page that zooms and turns a paragraph with the field shaders: zoom.py OUT.html FONT [TEXT]"""

import base64
import ctypes
import json
import sys
from pathlib import Path
from string import Template

from glyphfield import Error, FieldBuffer, Font, Layout, Span

FOLDER = Path(__file__).parent
WIDTH = 640

PARAGRAPH: list[str | Span] = [
    Span("Fields, not pixels. ", size=44, color="#c2352b"),
    "Each glyph here is a short list of curves for each cell of a grid. A shader finds the nearest one, so "
    "corners stay sharp at any zoom, and the distance to the edge gives ",
    Span("weight", synthetic_bold=True),
    " for nothing. ",
    Span("Nothing is uploaded again", underline=True, color="#1f6fb5"),
    " when the page turns or grows.",
]


def page(layout: Layout) -> str:
    buffer = FieldBuffer()
    quads = layout.field_quads(buffer, color="#1c2740")
    if not quads:
        raise ValueError("the text has no ink")
    scene = {
        "vertexShader": (FOLDER / "field.vert").read_text("utf-8"),
        "fragmentShader": (FOLDER / "field.frag").read_text("utf-8"),
        "rows": base64.b64encode(buffer.rows()).decode(),
        "quads": base64.b64encode(quads.records).decode(),
        "quadBytes": ctypes.sizeof(quads.records[0]),
        "width": layout.width,
        "height": layout.height,
    }
    template = Template((FOLDER / "zoom.html").read_text("utf-8"))
    return template.substitute(scene=json.dumps(scene), script=(FOLDER / "zoom.js").read_text("utf-8"))


def main(output: str, font: str, text: str | None = None) -> None:
    layout = Layout(PARAGRAPH if text is None else text, Font(font), size=24, width=WIDTH)
    Path(output).write_text(page(layout), "utf-8")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or not sys.argv[1].endswith(".html"):
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (Error, OSError, ValueError) as error:
        sys.exit(str(error))
