"""What a font holds in colour and as bitmaps."""

from dataclasses import dataclass
from typing import Literal

from . import _abi

PictureKind = Literal["color", "mask"]

PICTURE_KINDS: dict[int, PictureKind] = {
    _abi.GFLD_PICTURE_KIND_COLOR: "color",
    _abi.GFLD_PICTURE_KIND_MASK: "mask",
}


@dataclass(frozen=True)
class Palette:
    """RGBA colours for layered glyphs, and the backgrounds that they suit."""

    colors: list[tuple[int, ...]]
    is_for_light: bool
    is_for_dark: bool
