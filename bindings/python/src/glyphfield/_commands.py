"""The two commands, and the functions that run them on files.

A keyword is the option of that name: `pxrange=4` is `--pxrange 4`, and `replace=True` is `--replace`.
A sequence gives an option several values, and a mapping gives it each KEY=VALUE.
Keywords go to the command as they are, and it refuses those that it does not know.
Each function returns what its command printed.
"""

import os
import subprocess
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NoReturn, Unpack

from ._arguments import each, file_path
from ._command_options import (
    FilePath,
    KernFontOptions,
    TransferHintsOptions,
    WriteAtlasOptions,
    WriteProofOptions,
)
from ._errors import CommandError, InvalidArgumentError
from ._library import NATIVE


def _own_folders() -> list[Path]:
    """Where the commands that belong to this package are, if it has any."""
    if named := os.environ.get("GLYPHFIELD_BIN"):
        return [Path(folder) for folder in named.split(os.pathsep) if folder]
    return [NATIVE] if NATIVE.is_dir() else []


def _system_folders() -> list[Path]:
    """The search path, without the entries that depend on the current folder."""
    return [folder for folder in map(Path, os.get_exec_path()) if folder.is_absolute()]


def _program(name: str, folders: Iterable[Path]) -> str:
    # On Windows `shutil.which` would look in the current folder first.
    for folder in folders:
        program = folder.absolute() / (f"{name}.exe" if sys.platform == "win32" else name)
        if os.path.isfile(program) and os.access(program, os.X_OK):
            return str(program)
    raise CommandError(
        f"cannot find the {name} command; install the wheel or set GLYPHFIELD_BIN to its folder"
    )


# The options that take several values as words of their own. Others are repeated.
_PADDINGS = ("padding", "pxpadding", "empadding", "outerpxpadding", "outerempadding")
_SPACED = ("dimensions", "uniformcell", "apxrange", "aemrange", *_PADDINGS)


def _words(name: str, value: object) -> Iterator[str]:
    option = f"--{name.replace('_', '-')}"
    if isinstance(value, Mapping):
        yield from (f"{option}={key}={setting}" for key, setting in value.items())
    elif isinstance(value, Sequence) and not isinstance(value, str | bytes):
        yield from (option, *map(str, value)) if name in _SPACED else (f"{option}={item}" for item in value)
    elif value is True:
        yield option
    elif value is not False and value is not None:
        yield f"{option}={os.fspath(value) if isinstance(value, os.PathLike) else value}"


def _run(command: list[str], operands: Iterable[str], **options: object) -> str:
    words = [word for name, value in options.items() for word in _words(name, value)]
    program = _program(command[0], _own_folders() or _system_folders())
    arguments = [program, *command[1:], *words, *operands]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        cause = done.stderr.partition("\n\n")[0].strip()
        raise (InvalidArgumentError if done.returncode == 2 else CommandError)(cause)
    for line in done.stderr.splitlines():
        if "warning: " in line:
            warnings.warn(line.partition("warning: ")[2], stacklevel=3)
    return done.stdout + done.stderr


def transfer_hints(
    sources: FilePath | Iterable[FilePath],
    target: FilePath,
    output: FilePath,
    **options: Unpack[TransferHintsOptions],
) -> str:
    """Give `target` the hints of one or more hand-hinted fonts, as `hint-transfer` does."""
    if isinstance(sources, str | os.PathLike):
        sources = [sources]
    fonts = [file_path(path, "each of sources") for path in each(sources, "sources", "a path or several")]
    fonts.append(file_path(target, "target"))
    return _run(["hint-transfer"], map(os.path.abspath, fonts), output=output, **options)


def kern_font(font: FilePath, output: FilePath, **options: Unpack[KernFontOptions]) -> str:
    """Write a font, feature file, UFO or CSV with computed kerning, as `glyphfield kern` does."""
    return _run(["glyphfield", "kern"], [], font=font, output=output, **options)


def write_atlas(font: FilePath, output: FilePath, **options: Unpack[WriteAtlasOptions]) -> str:
    """Write an atlas image and, with `json=` or `bmfont=`, its layout, as `glyphfield atlas` does."""
    keywords: dict[str, object] = dict(options)
    keywords.pop("further_fonts", None)
    further = []
    for settings in options.get("further_fonts", ()):
        further += ["--and", *(word for name, value in settings.items() for word in _words(name, value))]
    return _run(["glyphfield", "atlas"], further, font=font, output=output, **keywords)


def write_proof(
    font: FilePath, output: FilePath, *, text: str | None = None, **options: Unpack[WriteProofOptions]
) -> str:
    """Write a waterfall that compares the kinds of hinting, as `glyphfield proof` does."""
    return _run(
        ["glyphfield", "proof"], [] if text is None else ["--", text], font=font, output=output, **options
    )


def _become(name: str) -> NoReturn:
    """Run the real command in place of the console script, which has the same name."""
    # The search path leads back to the script, and so may GLYPHFIELD_BIN.
    script = os.path.realpath(sys.argv[0]).removesuffix(".exe")
    folders = [folder for folder in _own_folders() if os.path.realpath(folder / name) != script]
    try:
        arguments = [_program(name, folders), *sys.argv[1:]]
    except CommandError as error:
        sys.exit(f"{name}: {error}")
    # If that is a wrapper which starts a console script again, the second one must not find the wrapper.
    os.environ.pop("GLYPHFIELD_BIN", None)
    if sys.platform == "win32":
        sys.exit(subprocess.call(arguments))
    os.execv(arguments[0], arguments)


def become_glyphfield() -> NoReturn:
    # The real command does not see the name of a link to the console script.
    if Path(sys.argv[0]).stem == "msdf-atlas-gen":
        sys.argv.insert(1, "msdf-atlas-gen")
    _become("glyphfield")


def become_hint_transfer() -> NoReturn:
    _become("hint-transfer")
