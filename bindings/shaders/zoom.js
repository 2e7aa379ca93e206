// Draws a paragraph from a field buffer with WebGL 2. It uploads the fields and the quads once, and only a matrix after.

/**
 * @typedef {object} Scene What zoom.py puts in the page. The two arrays are in base64.
 * @property {string} vertexShader
 * @property {string} fragmentShader
 * @property {string} rows The buffer's words, in whole rows.
 * @property {string} quads An array of `gfld_field_quad`.
 * @property {number} quadBytes
 * @property {number} width The paragraph's size, in the page's pixels.
 * @property {number} height
 */

const ROW_WORDS = 2048;
/** How far the eye is from the screen, in heights of the window. */
const EYE_DISTANCE = 1.5;
/** Wheel pixels that double the zoom. */
const WHEEL_PER_DOUBLING = 400;

/** @type {Scene} */
const scene = JSON.parse(document.getElementById("scene")?.textContent ?? "");
const canvas = document.getElementsByTagName("canvas")[0];
const form = document.forms[0];
/** The point of the paragraph that is in the middle of the window. */
const focus = new DOMPoint(scene.width / 2, scene.height / 2);

/** @param {string} name */
function slider(name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/** @param {string} base64 */
function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** @param {WebGL2RenderingContext} gl */
function link(gl) {
  const program = gl.createProgram();
  const stages = [
    { kind: gl.VERTEX_SHADER, source: scene.vertexShader },
    { kind: gl.FRAGMENT_SHADER, source: scene.fragmentShader },
  ];
  for (const { kind, source } of stages) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(`The shaders do not compile: ${gl.getProgramInfoLog(program)}`);
  }
  return program;
}

/** @param {WebGL2RenderingContext} gl */
function uploadFields(gl) {
  const words = new Uint32Array(bytesOf(scene.rows).buffer);
  const rows = words.length / ROW_WORDS;
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32UI, ROW_WORDS, rows, 0, gl.RED_INTEGER, gl.UNSIGNED_INT, words);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
}

/**
 * Gives the number of quads.
 * @param {WebGL2RenderingContext} gl
 */
function uploadQuads(gl) {
  const quads = bytesOf(scene.quads);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, quads, gl.STATIC_DRAW);
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, scene.quadBytes, 0);
  gl.vertexAttribPointer(1, 2, gl.FLOAT, false, scene.quadBytes, 16);
  gl.vertexAttribPointer(2, 4, gl.FLOAT, false, scene.quadBytes, 24);
  gl.vertexAttribIPointer(3, 3, gl.UNSIGNED_INT, scene.quadBytes, 40);
  for (const location of [0, 1, 2, 3]) {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribDivisor(location, 1);
  }
  return quads.length / scene.quadBytes;
}

/** From the paragraph's directions to the window's, before the tilt. */
function zoomAndTurn() {
  return new DOMMatrix().scale(2 ** slider("zoom").valueAsNumber).rotate(slider("turn").valueAsNumber);
}

function toClipSpace() {
  // Depth is flattened, so that only what lies behind the eye is clipped.
  const projection = new DOMMatrix().scale(2 / canvas.clientWidth, -2 / canvas.clientHeight, 0);
  projection.m34 = -1 / (EYE_DISTANCE * canvas.clientHeight);
  const tilted = projection.rotate(slider("tilt").valueAsNumber, 0, 0);
  return tilted.multiply(zoomAndTurn()).translate(-focus.x, -focus.y).toFloat32Array();
}

/** Gives a function that draws the paragraph as the controls stand. */
function prepare() {
  const gl = canvas.getContext("webgl2", { antialias: false });
  if (!gl) {
    throw new Error("This browser has no WebGL 2.");
  }
  const program = link(gl);
  gl.useProgram(program);
  uploadFields(gl);
  const quadCount = uploadQuads(gl);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  return () => {
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.uniformMatrix4fv(gl.getUniformLocation(program, "toClipSpace"), false, toClipSpace());
    gl.uniform2f(gl.getUniformLocation(program, "viewportSize"), canvas.width, canvas.height);
    gl.uniform1f(gl.getUniformLocation(program, "embolden"), slider("weight").valueAsNumber);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, quadCount);
  };
}

/**
 * Moves the focus by a distance in the window.
 * @param {number} x
 * @param {number} y
 */
function moveFocus(x, y) {
  const moved = zoomAndTurn().inverse().transformPoint({ x, y });
  focus.x += moved.x;
  focus.y += moved.y;
}

function start() {
  const draw = prepare();
  let frame = 0;
  const redraw = () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  };
  form.addEventListener("input", redraw);
  window.addEventListener("resize", redraw);
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons) {
      moveFocus(-event.movementX, -event.movementY);
      redraw();
    }
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    // What is under the pointer stays there.
    const x = event.clientX - canvas.clientWidth / 2;
    const y = event.clientY - canvas.clientHeight / 2;
    moveFocus(x, y);
    slider("zoom").valueAsNumber -= event.deltaY / WHEEL_PER_DOUBLING;
    moveFocus(-x, -y);
    redraw();
  });
  draw();
}

try {
  start();
} catch (error) {
  form.getElementsByTagName("output")[0].textContent = String(error);
}
