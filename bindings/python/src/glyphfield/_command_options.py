"""The keywords of the file functions. Each is the command's option of that name, which `--help` describes."""

import os
from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

from ._kern import KernScript
from ._render import Kerning

FilePath = str | os.PathLike[str]


class TransferHintsOptions(TypedDict, total=False):
    """The options of `hint-transfer`. With `json=True`, the function returns the JSON."""

    report: FilePath | None
    json: FilePath | bool | None
    ship: bool
    replace: bool
    no_generate: bool


class _InstanceOptions(TypedDict, total=False):
    """Which face of a collection is read, and which instance of a variable font."""

    face: int
    axis: Mapping[str, float] | Sequence[str]


class KernFontOptions(_InstanceOptions, total=False):
    """The options of `glyphfield kern`."""

    report: FilePath | None
    replace: bool
    tightness: float
    min_gap: float
    threshold: float
    method: Literal["optical", "sector"]
    scripts: Sequence[KernScript] | str
    exclude: Sequence[str]
    exclude_chars: str


class WriteAtlasOptions(_InstanceOptions, total=False):
    """The options of `glyphfield atlas`."""

    # The files that are written.
    format: Literal["png", "tiff", "bin", "binfloat"]
    json: FilePath | None
    bmfont: FilePath | None
    alpha: bool
    yorigin: Literal["bottom", "top"]
    kerning: Kerning
    nokerning: bool

    # The glyphs that are included.
    charset: FilePath | None
    chars: str
    allchars: bool
    glyphset: FilePath | None
    glyphs: str
    allglyphs: bool
    strict: bool

    # How each glyph's texels are made.
    type: Literal["sdf", "psdf", "msdf", "mtsdf", "softmask", "coverage", "hardmask", "mask", "color"]
    palette: int
    foreground: str
    size: float
    pxrange: float
    emrange: float
    corner_angle: float
    no_error_correction: bool
    fitting: Literal["auto", "exact", "edges"]
    threads: int

    # How the glyphs are placed on pages.
    padding: int
    pxpadding: int
    spacing: int
    dimensions: Sequence[int]
    square: bool
    square2: bool
    square4: bool
    pots: bool
    potr: bool


class WriteProofOptions(_InstanceOptions, total=False):
    """The options of `glyphfield proof`."""

    sizes: Sequence[float] | float | str
    mode: Literal["grey", "mono"]
    zoom: int
