// Hands what a WebGL context has drawn back to drivers.py.

/** The context's pixels as base 64, bottom row first. */
export function readPixels(gl) {
  const width = gl.drawingBufferWidth;
  const height = gl.drawingBufferHeight;
  const pixels = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  const error = gl.getError();
  if (error !== gl.NO_ERROR) {
    throw new Error(`WebGL error 0x${error.toString(16)}`);
  }
  return { width, height, pixels: pixels.toBase64() };
}
