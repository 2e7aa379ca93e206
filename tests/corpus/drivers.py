"""Draws with real shaders on software drivers: GLSL in headless Chromium, and WGSL with wgpu on Mesa.

Each instance is a triangle strip of four vertices, blended as premultiplied colour over transparent black.
An attribute is an array with a row for each instance, and its place in the list is its location. A texture is
an array of rows, columns and channels, whose first row is at v = 0. In both, bytes are read as 0 to 1, and
other types as they are. Only textures of bytes are filtered.
"""

import base64
import os
import shutil
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
import wgpu
from conftest import ROOT
from numpy.typing import ArrayLike, NDArray
from playwright.sync_api import Page, sync_playwright

Array = NDArray[Any]
# Rows from the top, columns, and premultiplied red, green, blue and alpha from 0 to 1.
Picture = NDArray[np.float64]

PAGES = Path(__file__).parent / "pages"
WEBGL_DRIVERS = {
    "swiftshader": ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
    "mesa": ["--use-angle=gl-egl", "--ignore-gpu-blocklist"],
}


def pixels_to_clip_space(width: int, height: int) -> NDArray[np.float32]:
    """The matrix, column by column, from pixels with y down to clip space."""
    columns = [[2 / width, 0, 0, 0], [0, -2 / height, 0, 0], [0, 0, 1, 0], [-1, 1, 0, 1]]
    return np.array(columns, np.float32).ravel()


class Browser:
    """A `page` of Chromium, and a server that gives it the repository and any folders that are shared."""

    def __init__(self, page: Page, origin: str, shared: list[Path]) -> None:
        self.page = page
        self._origin = origin
        self._shared = shared

    def share(self, folder: Path) -> str:
        """Serves a folder, and gives its address with a final slash."""
        self._shared.append(folder)
        return f"{self._origin}/shared/{len(self._shared) - 1}/"

    def address(self, file: Path) -> str:
        """The address of a file of the repository."""
        return f"{self._origin}/{quote(file.relative_to(ROOT).as_posix())}"

    def draw(self, module: str, job: Mapping[str, object]) -> Picture:
        """Calls the default export of a module of pages/, which ends with `readPixels`, on a fresh page."""
        self.page.goto(self.address(PAGES / "index.html"))
        call = "async ([module, job]) => (await import(module)).default(job)"
        drawn = self.page.evaluate(call, [self.address(PAGES / module), job])
        pixels = np.frombuffer(base64.b64decode(drawn["pixels"]), np.uint8)
        return pixels.reshape(drawn["height"], drawn["width"], 4)[::-1] / 255


@contextmanager
def open_browser(driver: str = "swiftshader") -> Iterator[Browser]:
    """Starts Chromium, which is `CHROMIUM` or on the path, and a server for it on the loopback interface."""
    executable = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert executable, "install chromium or set CHROMIUM"
    flags = [*WEBGL_DRIVERS[driver], "--disable-quic"]
    environment: dict[str, Any] = {**os.environ, "LIBGL_ALWAYS_SOFTWARE": "1"}
    shared: list[Path] = []

    class Files(SimpleHTTPRequestHandler):
        def translate_path(self, path: str) -> str:
            self.directory = str(ROOT)
            if path.startswith("/shared/"):
                index, _, path = path.removeprefix("/shared/").partition("/")
                self.directory = str(shared[int(index)])
            return super().translate_path(path)

        def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
            """Only failures are logged."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Files) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            with playwright.chromium.launch(
                executable_path=executable, args=flags, env=environment
            ) as chromium:
                page = chromium.new_page()
                page.set_default_timeout(120_000)
                page.on("console", lambda message: print(message.text))
                yield Browser(page, f"http://127.0.0.1:{server.server_port}", shared)
        finally:
            server.shutdown()


def draw_glsl(
    browser: Browser,
    vertex: str,
    fragment: str,
    *,
    width: int,
    height: int,
    attributes: Sequence[Array],
    uniforms: Mapping[str, ArrayLike],
    textures: Mapping[str, Array],
) -> Picture:
    """Draws with WebGL 2. A uniform takes the type that the shaders declare."""

    def encoded(array: Array) -> dict[str, object]:
        text = base64.b64encode(array.tobytes()).decode()
        return {"type": array.dtype.name, "shape": list(array.shape), "bytes": text}

    job = {
        "vertex": vertex,
        "fragment": fragment,
        "width": width,
        "height": height,
        "attributes": [encoded(array) for array in attributes],
        "uniforms": {name: np.ravel(values).tolist() for name, values in uniforms.items()},
        "textures": {name: encoded(array) for name, array in textures.items()},
    }
    return browser.draw("webgl.js", job)


@dataclass(frozen=True)
class Buffer:
    """A uniform or storage buffer."""

    data: bytes


class LinearSampler:
    """A sampler that filters linearly and clamps to the edge."""


@cache
def software_device() -> Any:
    adapters = [found for found in wgpu.gpu.enumerate_adapters_sync() if found.info["adapter_type"] == "CPU"]
    assert adapters, "install Mesa's Vulkan drivers"
    return adapters[0].request_device_sync()


def _scalar_kind(array: Array) -> str:
    return "unorm" if array.dtype == np.uint8 else {"u": "uint", "i": "sint", "f": "float"}[array.dtype.kind]


def _vertex_layout(location: int, array: Array) -> dict[str, object]:
    components = array[0].size
    name = f"{_scalar_kind(array)}{8 * array.itemsize}" + (f"x{components}" if components > 1 else "")
    attribute = {"format": name, "offset": 0, "shader_location": location}
    return {"array_stride": components * array.itemsize, "step_mode": "instance", "attributes": [attribute]}


def _texture_view(texels: Array) -> Any:
    device = software_device()
    height, width, channels = np.atleast_3d(texels).shape
    name = f"{'rgba'[:channels]}{8 * texels.itemsize}{_scalar_kind(texels)}"
    texture = device.create_texture(size=(width, height, 1), format=name, usage="TEXTURE_BINDING|COPY_DST")
    rows = {"bytes_per_row": texels[0].nbytes}
    device.queue.write_texture({"texture": texture}, texels.tobytes(), rows, texture.size)
    return texture.create_view()


def _resource(binding: Buffer | LinearSampler | Array) -> Any:
    device = software_device()
    if isinstance(binding, Buffer):
        buffer = device.create_buffer_with_data(data=binding.data, usage="UNIFORM|STORAGE")
        return {"buffer": buffer, "offset": 0, "size": buffer.size}
    if isinstance(binding, LinearSampler):
        return device.create_sampler(min_filter="linear", mag_filter="linear")
    return _texture_view(binding)


def draw_wgsl(
    source: str,
    *,
    width: int,
    height: int,
    attributes: Sequence[Array],
    bindings: Sequence[Buffer | LinearSampler | Array],
) -> Picture:
    """Draws with the entry points `vertex` and `fragment`. `bindings` are those of group 0, in order."""
    device = software_device()
    module = device.create_shader_module(code=source)
    over = {"operation": "add", "src_factor": "one", "dst_factor": "one-minus-src-alpha"}
    layouts = [_vertex_layout(location, array) for location, array in enumerate(attributes)]
    targets = [{"format": "rgba8unorm", "blend": {"color": over, "alpha": over}}]
    pipeline = device.create_render_pipeline(
        layout="auto",
        vertex={"module": module, "entry_point": "vertex", "buffers": layouts},
        primitive={"topology": "triangle-strip"},
        fragment={"module": module, "entry_point": "fragment", "targets": targets},
    )
    entries = [{"binding": index, "resource": _resource(binding)} for index, binding in enumerate(bindings)]
    group = device.create_bind_group(layout=pipeline.get_bind_group_layout(0), entries=entries)
    size = (width, height, 1)
    target = device.create_texture(size=size, format="rgba8unorm", usage="RENDER_ATTACHMENT|COPY_SRC")
    cleared = {"view": target.create_view(), "clear_value": (0,) * 4, "load_op": "clear", "store_op": "store"}

    encoder = device.create_command_encoder()
    drawing = encoder.begin_render_pass(color_attachments=[cleared])
    drawing.set_pipeline(pipeline)
    drawing.set_bind_group(0, group)
    for slot, array in enumerate(attributes):
        drawing.set_vertex_buffer(slot, device.create_buffer_with_data(data=array.tobytes(), usage="VERTEX"))
    drawing.draw(4, len(attributes[0]))
    drawing.end()
    device.queue.submit([encoder.finish()])
    pixels = device.queue.read_texture({"texture": target}, {"bytes_per_row": 4 * width}, size)
    return np.frombuffer(pixels, np.uint8).reshape(height, width, 4) / 255
