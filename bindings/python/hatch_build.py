"""Puts the library and both commands in the wheel, and the Rust sources in the sdist."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LICENCES = ("LICENSE-MIT", "LICENSE-APACHE")
SOURCES = (
    "Cargo.toml",
    "Cargo.lock",
    "README.md",
    "src",
    "tools/Cargo.toml",
    "tools/src",
    "tools/kerning-fit/describe.rs",
    *LICENCES,
)
LIBRARY = {"darwin": "libglyphfield.dylib", "win32": "glyphfield.dll"}.get(sys.platform, "libglyphfield.so")
SUFFIX = ".exe" if sys.platform == "win32" else ""


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An sdist carries the workspace in rust/; a checkout has it two folders up.
        package = Path(self.root)
        workspace = package / "rust" if (package / "rust").is_dir() else package.parents[1]
        if self.target_name == "sdist":
            build_data["force_include"] |= {str(workspace / name): f"rust/{name}" for name in SOURCES}
            return
        if not (cargo := shutil.which("cargo")):
            raise RuntimeError("building Glyphfield needs Rust 1.95 or later; see https://rustup.rs")
        subprocess.run([cargo, "build", "--release", "--locked"], cwd=workspace, check=True)
        built = workspace / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
        files = [built / name for name in (LIBRARY, f"glyphfield{SUFFIX}", f"hint-transfer{SUFFIX}")]
        files += [workspace / name for name in LICENCES]
        build_data["force_include"] |= {str(file): f"glyphfield/_native/{file.name}" for file in files}
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data |= {"pure_python": False, "tag": f"py3-none-{platform}"}
