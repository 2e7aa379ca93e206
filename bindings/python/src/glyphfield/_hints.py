"""What auto-hinting finds. Lengths are in ems."""

from dataclasses import dataclass
from typing import Literal

Script = Literal["latin", "greek", "cyrillic", "other"]


@dataclass(frozen=True)
class Zone:
    """A height that many glyphs share: where flat letters end, and how far round ones go past it."""

    position: float
    overshoot: float
    is_top: bool


@dataclass(frozen=True)
class StemWidth:
    """A standard width of upright stems or, if horizontal, of bars."""

    width: float
    is_horizontal: bool


@dataclass(frozen=True)
class Stem:
    """A stem, bar or serif between the edges `low` and `high`, running from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    is_horizontal: bool
    is_round: bool
    is_serif: bool
