// Draws instanced quads with a pair of GLSL ES 3 shaders, for `draw_glsl` in drivers.py.

import { readPixels } from "./pixels.js";

/** What WebGL calls each of numpy's types. */
const TYPES = {
  uint8: { Values: Uint8Array, type: "UNSIGNED_BYTE", suffix: "8" },
  uint16: { Values: Uint16Array, type: "UNSIGNED_SHORT", suffix: "16UI" },
  int16: { Values: Int16Array, type: "SHORT", suffix: "16I" },
  uint32: { Values: Uint32Array, type: "UNSIGNED_INT", suffix: "32UI" },
  int32: { Values: Int32Array, type: "INT", suffix: "32I" },
  float32: { Values: Float32Array, type: "FLOAT", suffix: "32F" },
};

function valuesOf(array) {
  return new TYPES[array.type].Values(Uint8Array.fromBase64(array.bytes).buffer);
}

function link(gl, job) {
  const program = gl.createProgram();
  for (const [kind, source] of [
    [gl.VERTEX_SHADER, job.vertex],
    [gl.FRAGMENT_SHADER, job.fragment],
  ]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) {
      throw new Error(gl.getShaderInfoLog(shader));
    }
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(gl.getProgramInfoLog(program));
  }
  return program;
}

function setAttribute(gl, location, array) {
  const components = array.shape[1] ?? 1;
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, valuesOf(array), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(location);
  gl.vertexAttribDivisor(location, 1);
  const type = gl[TYPES[array.type].type];
  if (array.type === "float32" || array.type === "uint8") {
    gl.vertexAttribPointer(location, components, type, array.type === "uint8", 0, 0);
  } else {
    gl.vertexAttribIPointer(location, components, type, 0, 0);
  }
}

function setTexture(gl, unit, array) {
  const [height, width, channelCount = 1] = array.shape;
  const { type, suffix } = TYPES[array.type];
  const channels = "RGBA".slice(0, channelCount);
  const format = (channelCount === 1 ? "RED" : channels) + (suffix.endsWith("I") ? "_INTEGER" : "");
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl[channels + suffix], width, height, 0, gl[format], gl[type], valuesOf(array));
  const filter = array.type === "uint8" ? gl.LINEAR : gl.NEAREST;
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
}

/** Sets a uniform by the type that the shader declares for it. */
function setUniform(gl, program, name, values) {
  const [index] = gl.getUniformIndices(program, [name]);
  if (index === gl.INVALID_INDEX) {
    throw new Error(`the shaders use no uniform called ${name}`);
  }
  const { type } = gl.getActiveUniform(program, index);
  const location = gl.getUniformLocation(program, name);
  const matrixSide = [2, 3, 4].find((side) => type === gl[`FLOAT_MAT${side}`]);
  const isOf = (scalar) => ["", "_VEC2", "_VEC3", "_VEC4"].some((shape) => type === gl[scalar + shape]);
  if (matrixSide) {
    gl[`uniformMatrix${matrixSide}fv`](location, false, values);
  } else if (isOf("FLOAT")) {
    gl[`uniform${values.length}fv`](location, values);
  } else {
    gl[`uniform${values.length}${isOf("UNSIGNED_INT") ? "uiv" : "iv"}`](location, values);
  }
}

export default function draw(job) {
  const gl = new OffscreenCanvas(job.width, job.height).getContext("webgl2", { antialias: false });
  const program = link(gl, job);
  gl.useProgram(program);
  job.attributes.forEach((array, location) => setAttribute(gl, location, array));
  Object.entries(job.textures).forEach(([name, array], unit) => {
    setTexture(gl, unit, array);
    setUniform(gl, program, name, [unit]);
  });
  Object.entries(job.uniforms).forEach(([name, values]) => setUniform(gl, program, name, values));
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, job.attributes[0].shape[0]);
  const picture = readPixels(gl);
  // A page may have only a few contexts at a time.
  gl.getExtension("WEBGL_lose_context").loseContext();
  return picture;
}
