"""The two commands, and the functions that run them on files.

A keyword is the option of that name: `pxrange=4` is `--pxrange 4`, and `replace=True` is `--replace`.
A tuple gives one option several values, a list repeats it, and a dict repeats it as KEY=VALUE.
Each function returns what its command printed.
"""

import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Iterable, Iterator
from typing import NoReturn

from ._errors import Error, InvalidArgumentError
from ._library import NATIVE

FilePath = str | os.PathLike[str]


def _program(name: str) -> str:
    folders = os.environ.get("GLYPHFIELD_BIN") or (str(NATIVE) if NATIVE.is_dir() else None)
    if found := shutil.which(name, path=folders):
        return found
    raise Error(f"cannot find the {name} command; install the wheel or set GLYPHFIELD_BIN to its folder")


def _words(name: str, value: object) -> Iterator[str]:
    option = f"--{name.replace('_', '-')}"
    if isinstance(value, dict):
        value = [f"{key}={setting}" for key, setting in value.items()]
    if isinstance(value, list):
        yield from (word for item in value for word in _words(name, item))
    elif isinstance(value, tuple):
        yield from (option, *map(str, value))
    elif value is True:
        yield option
    elif value is not False and value is not None:
        yield f"{option}={os.fspath(value) if isinstance(value, os.PathLike) else value}"


def _run(command: list[str], files: Iterable[FilePath], **options: object) -> str:
    words = [word for name, value in options.items() for word in _words(name, value)]
    arguments = [_program(command[0]), *command[1:], *words, *map(os.path.abspath, files)]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        raise (InvalidArgumentError if done.returncode == 2 else Error)(done.stderr.strip())
    for line in done.stderr.splitlines():
        if "warning: " in line:
            warnings.warn(line.partition("warning: ")[2], stacklevel=3)
    return done.stdout + done.stderr


def transfer_hints(
    sources: FilePath | Iterable[FilePath], target: FilePath, output: FilePath, **options: object
) -> str:
    """Give `target` the hints of one or more hand-hinted fonts, as `hint-transfer` does."""
    listed = [sources] if isinstance(sources, str | os.PathLike) else sources
    return _run(["hint-transfer"], [*listed, target], output=output, **options)


def kern_font(font: FilePath, output: FilePath, **options: object) -> str:
    """Write a font, feature file, UFO or CSV with computed kerning, as `glyphfield kern` does."""
    return _run(["glyphfield", "kern"], [], font=font, output=output, **options)


def write_atlas(font: FilePath, output: FilePath, **options: object) -> str:
    """Write an atlas image and, with `json=` or `bmfont=`, its layout, as `glyphfield atlas` does."""
    return _run(["glyphfield", "atlas"], [], font=font, output=output, **options)


def write_proof(font: FilePath, output: FilePath, **options: object) -> str:
    """Write a waterfall that compares the kinds of hinting, as `glyphfield proof` does."""
    return _run(["glyphfield", "proof"], [], font=font, output=output, **options)


def _become(name: str) -> NoReturn:
    arguments = [_program(name), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(arguments))
    os.execv(arguments[0], arguments)


def become_glyphfield() -> NoReturn:
    _become("glyphfield")


def become_hint_transfer() -> NoReturn:
    _become("hint-transfer")
