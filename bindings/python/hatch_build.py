"""Puts the library and both commands in the wheel, and the Rust sources in the sdist."""

import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Hatch loads this file by its path, so its folder is not searched for modules.
sys.path.append(str(Path(__file__).parent))
from wheel_tag import platform_tag

LICENCES = ("LICENSE-MIT", "LICENSE-APACHE")
SOURCES = (
    "Cargo.toml",
    "Cargo.lock",
    "README.md",
    "src",
    "tools/Cargo.toml",
    "tools/src",
    "tools/kerning-fit/describe.rs",
    "tools/spacing-fit/describe.rs",
    *LICENCES,
)
LIBRARIES = ("libglyphfield.so", "libglyphfield.dylib", "glyphfield.dll")


def output_of(program: str, *arguments: str, folder: Path) -> str:
    if not (path := shutil.which(program)):
        raise RuntimeError("building Glyphfield needs Rust 1.95 or later; see https://rustup.rs")
    return subprocess.check_output([path, *arguments], cwd=folder, encoding="utf-8").strip()


def build(workspace: Path) -> list[Path]:
    """Gives the library and both commands. Cargo says where they are, since its settings may move them."""
    options = ["--release", "--locked", "--message-format=json-render-diagnostics"]
    packages = ["--package=glyphfield", "--package=glyphfield-tools"]
    printed = output_of("cargo", "build", *options, *packages, folder=workspace)
    messages = [json.loads(line) for line in printed.splitlines()]
    files = [Path(name) for message in messages for name in message.get("filenames", [])]
    libraries = [file for file in files if file.name in LIBRARIES]
    if len(libraries) != 1:
        raise RuntimeError(
            f"Cargo built {len(libraries)} shared libraries, and a wheel holds one; "
            "with musl, set RUSTFLAGS=-Ctarget-feature=-crt-static"
        )
    return libraries + [Path(message["executable"]) for message in messages if message.get("executable")]


def tag(workspace: Path, files: list[Path]) -> str:
    """The platform of what was built, which need not be that of the Python that builds it."""

    def ask_rustc(*question: str) -> str:
        return output_of("rustc", "--print", *question, folder=workspace)

    # Cargo builds in TARGET/release when it is given a target.
    target = files[0].parents[1].name
    if target not in ask_rustc("target-list").split():
        target = ask_rustc("host-tuple")
    oldest_macos = ask_rustc("deployment-target", "--target", target) if "-apple-" in target else ""
    platform = platform_tag(target, files, oldest_macos.rpartition("=")[2])
    if platform is None and target != ask_rustc("host-tuple"):
        raise RuntimeError(f"no wheel's tag is known for {target}; build the wheel on that system")
    return platform or sysconfig.get_platform().replace("-", "_").replace(".", "_")


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An sdist carries the workspace in rust/; a checkout has it two folders up.
        package = Path(self.root)
        workspace = package / "rust" if (package / "rust").is_dir() else package.parents[1]
        if self.target_name == "sdist":
            build_data["force_include"] |= {str(workspace / name): f"rust/{name}" for name in SOURCES}
            return
        files = build(workspace)
        build_data |= {"pure_python": False, "tag": f"py3-none-{tag(workspace, files)}"}
        if version == "editable":
            # The package is imported from the checkout, and looks for these beside itself. The old ones
            # are removed first, because writing over a library crashes the programs that have it loaded.
            native = package / "src/glyphfield/_native"
            shutil.rmtree(native, ignore_errors=True)
            native.mkdir(exist_ok=True)
            for file in files:
                shutil.copy(file, native)
        else:
            files += [workspace / name for name in LICENCES]
            build_data["force_include"] |= {str(file): f"glyphfield/_native/{file.name}" for file in files}
