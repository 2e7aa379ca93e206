"""Finds font files by name, and shares one `Font` among all who open the same file.

Programs that use Pillow open a font for each size, and often for each caption. Sharing saves reading the
file again, and lets a glyph cache know the font.
"""

import functools
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from ._font import Font

REMEMBERED_FONTS = 16


class _Contents:
    """A file's bytes as a key. Comparing them is much quicker than hashing them."""

    def __init__(self, data: bytes) -> None:
        self.data = data

    def __hash__(self) -> int:
        return len(self.data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Contents) and self.data == other.data


def shared_font(source: str | bytes, face: int) -> Font:
    """The font in some bytes, or the one that the file at a path holds now."""
    if isinstance(source, bytes):
        return _parsed(_Contents(source), face)
    status = os.stat(source)
    version = (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return _opened(source, face, version)


@functools.lru_cache(REMEMBERED_FONTS)
def _parsed(contents: _Contents, face: int) -> Font:
    return Font(contents.data, face)


@functools.lru_cache(REMEMBERED_FONTS)
def _opened(path: str, face: int, version: tuple[int, ...]) -> Font:
    # `version` is only a part of the key, so that a file that has changed is read again.
    return Font(path, face)


@functools.lru_cache(REMEMBERED_FONTS)
def shared_instance(font: Font, values: tuple[float, ...]) -> Font:
    """A variable font with values for its first axes."""
    return font.with_axes({axis.tag: value for axis, value in zip(font.axes, values, strict=False)})


def installed_font(name: str) -> str | None:
    """The path of an installed font, by its file's name. Without an extension, `.ttf` is preferred."""
    wanted = os.path.basename(name)
    has_extension = bool(os.path.splitext(wanted)[1])
    exact = wanted if has_extension else f"{wanted}.ttf"
    other_kind = None
    for folder, file in _installed_files():
        if file == exact:
            return os.path.join(folder, file)
        if not has_extension and not other_kind and os.path.splitext(file)[0] == wanted:
            other_kind = os.path.join(folder, file)
    return other_kind


def _installed_files() -> Iterator[tuple[str, str]]:
    for root in _font_folders():
        for folder, _, files in os.walk(os.path.expanduser(root)):
            yield from ((folder, file) for file in files)


def _font_folders() -> list[Path]:
    if sys.platform == "win32":
        windows = os.environ.get("WINDIR")
        return [Path(windows, "Fonts")] if windows else []
    if sys.platform == "darwin":
        return [Path(root, "Library/Fonts") for root in ("/", "/System", "~")]
    own = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    common = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
    return [Path(root, "fonts") for root in (own, *common.split(":")) if root]
