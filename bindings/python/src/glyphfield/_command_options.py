"""The keywords of the file functions. Each is the command's option of that name, which `--help` describes."""

import os
from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

from ._kern_options import KernScript
from ._render import Kerning

FilePath = str | os.PathLike[str]


class TransferHintsOptions(TypedDict, total=False):
    """The options of `hint-transfer`. With `json=True`, the function returns the JSON."""

    report: FilePath | None
    json: FilePath | bool | None
    ship: bool
    replace: bool
    no_generate: bool
    remeasure: bool
    written_for: Literal["recorded", "current"]


class _InstanceOptions(TypedDict, total=False):
    """Which face of a collection is read, and which instance of a variable font."""

    face: int
    axis: Mapping[str, float] | Sequence[str]


class KernFontOptions(_InstanceOptions, total=False):
    """The options of `glyphfield kern`."""

    report: FilePath | None
    replace: bool
    no_taste: bool
    pair: Mapping[str, int] | Sequence[str]
    pairs: FilePath | Sequence[FilePath] | None
    sectors: Mapping[str, str] | Sequence[str]
    tightness: float
    min_gap: float
    threshold: float
    method: Literal["optical", "sector"]
    scripts: Sequence[KernScript] | str
    exclude: Sequence[str]
    exclude_chars: str


class _AtlasFontOptions(_InstanceOptions, total=False):
    """What an atlas takes from one font."""

    fontscale: float
    fontname: str
    charset: FilePath | None
    chars: str
    allchars: bool
    glyphset: FilePath | None
    glyphs: str
    allglyphs: bool


class FurtherFont(_AtlasFontOptions, total=False):
    """The options after one `--and` of `glyphfield atlas`."""

    font: FilePath


class WriteAtlasOptions(_AtlasFontOptions, total=False):
    """The options of `glyphfield atlas`."""

    # The files that are written.
    format: Literal[
        "png", "bmp", "tiff", "rgba", "fl32", "text", "textfloat", "bin", "binfloat", "binfloatbe"
    ]
    json: FilePath | None
    csv: FilePath | None
    arfont: FilePath | None
    bmfont: FilePath | None
    alpha: bool
    yorigin: Literal["bottom", "top"]
    kerning: Kerning
    nokerning: bool

    # The glyphs that are included.
    further_fonts: Sequence[FurtherFont]
    strict: bool

    # How each glyph's texels are made.
    type: Literal["sdf", "psdf", "msdf", "mtsdf", "softmask", "coverage", "hardmask", "mask", "color"]
    palette: int
    foreground: str
    size: float
    minsize: float
    fit: bool
    pxrange: float
    emrange: float
    apxrange: Sequence[float]
    aemrange: Sequence[float]
    corner_angle: float
    no_error_correction: bool
    fitting: Literal["auto", "exact", "edges"]
    threads: int

    # How the glyphs are placed on pages.
    padding: float | Sequence[float]
    pxpadding: float | Sequence[float]
    empadding: float | Sequence[float]
    outerpxpadding: float | Sequence[float]
    outerempadding: float | Sequence[float]
    miterlimit: float
    pxalign: Literal["on", "off", "horizontal", "vertical"]
    spacing: int
    share_borders: bool
    dimensions: Sequence[int]
    square: bool
    square2: bool
    square4: bool
    pots: bool
    potr: bool
    any_square: bool
    single_page: bool
    uniformgrid: bool
    uniformcols: int
    uniformcell: Sequence[int]
    uniformcellconstraint: Literal["none", "pots", "potr", "square", "square2", "square4"]
    uniformorigin: Literal["on", "off", "horizontal", "vertical"]


class WriteProofOptions(_InstanceOptions, total=False):
    """The options of `glyphfield proof`."""

    sizes: Sequence[float] | float | str
    mode: Literal["grey", "mono"]
    zoom: int
