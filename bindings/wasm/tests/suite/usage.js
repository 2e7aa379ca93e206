// What the package adds to the library: arguments, errors, lifetimes, and surviving a trap.

import { Field, Font, GlyphfieldError, Layout, toPixels } from "glyphfield";

import { fails, ok, same, thrownBy } from "./assert.js";

const blank = (width, height) => ({ data: new Uint8ClampedArray(4 * width * height), width, height });

/** Makes Rust panic, by an assertion that a copy's source is as long as it said. */
function panic(bytes) {
  let reads = 0;
  Object.defineProperty(Uint8Array.prototype, "length", { get: () => ++reads, configurable: true });
  try {
    return thrownBy(() => new Font(bytes));
  } finally {
    delete Uint8Array.prototype.length;
  }
}

export function usageTests(files) {
  const bytes = files["Sans.ttf"];
  return {
    "a font opens from any view of its bytes, and keeps a copy"() {
      const padded = new Uint8Array(bytes.length + 9);
      padded.set(bytes, 5);
      const sources = [padded.buffer.slice(5, -4), padded.subarray(5, -4), new DataView(padded.buffer, 5)];
      const fonts = sources.map((source) => new Font(source));
      padded.fill(0);
      fonts.forEach((font) => same(font.name(), "Source Sans 3"));
      same(Font.countFaces(bytes), 1);
    },

    "what a font lacks is undefined"() {
      same(new Font(bytes).glyph("漢"), undefined);
      same(new Font(bytes).name(60000), undefined);
    },

    "the library's errors keep their kind and message"() {
      const font = new Font(bytes);
      const error = thrownBy(() => new Font(new Uint8Array(100)));
      ok(error instanceof GlyphfieldError && error instanceof Error, "it has the wrong class");
      fails(() => new Font(new Uint8Array(0)), "BadFont", /empty/);
      fails(() => new Font(bytes, { face: 3 }), "NotFound", /no face 3/);
      fails(() => font.renderGlyph("漢"), "NotFound", /U\+6F22/);
      fails(() => font.renderGlyph(60000), "NotFound", /60000/);
      fails(() => font.renderGlyph("a", { size: NaN }), "InvalidArgument", /size is NaN/);
      fails(() => font.renderGlyph("W", { size: 16000 }), "LimitExceeded", /limit/);
      fails(() => font.withAxes({ wdth: 80 }), "NotFound", /wdth/);
      fails(() => font.field("a").adf().outline(), "Unsupported", /adaptive/);
      fails(() => font.field("a").texture(2 ** 31, 2, {}), "LimitExceeded", /limit/);
      fails(() => font.atlas("a", { dimensions: "fixed", width: 65536, height: 65536 }), "LimitExceeded", /limit/);
      fails(() => new Layout("a", []), "InvalidArgument", /at least one font/);
    },

    "a value that its type cannot hold is refused"() {
      const font = new Font(bytes);
      fails(() => font.renderGlyph(1.5), "InvalidArgument", /glyph must be a whole number .* not 1.5/);
      fails(() => font.renderGlyph(-1), "InvalidArgument", /not -1/);
      fails(() => font.renderGlyph("ab"), "InvalidArgument", /"ab" is not one character/);
      fails(() => font.renderGlyph("a", { color: [0, 0, 256] }), "InvalidArgument", /0 to 255, not 256/);
      fails(() => font.drawGlyph("a", { ...blank(2, 2), width: 3 }, 0, 0), "InvalidArgument", /24 bytes, not 16/);
      fails(() => font.field("a").sample(Infinity, 0), "InvalidArgument", /not within/);
      fails(() => new Layout("a", font).caret(2), "InvalidArgument", /offset 2 is outside/);
    },

    "the wrong type of argument is a TypeError that names it"() {
      const font = new Font(bytes);
      const layout = new Layout("a", font);
      for (const [work, message] of [
        [() => new Font("Sans.ttf"), /bytes must be an ArrayBuffer or a view of one, not "Sans.ttf"/],
        [() => new Font(Promise.resolve(bytes)), /not a Promise/],
        [() => new Font(bytes, 1), /options must be an object, not 1/],
        [() => new Field(font), /path must be a string/],
        [() => new Layout(7, font), /text must be a string, not 7/],
        [() => new Layout("a"), /fonts must be a Font or an array of them, not undefined/],
        [() => new Layout("a", [font, layout]), /each of fonts must be a Font/],
        [() => new Layout("a", font, { color: [0, 0, 0] }), /no "color" in options/],
        [() => font.renderGlyph(), /glyph must be a glyph id or one character, not undefined/],
        [() => font.renderGlyph("a", { size: "12" }), /size must be a number, not "12"/],
        [() => font.renderGlyph("a", { size: null }), /size must be a number, not null/],
        [() => font.renderGlyph("a", { hinting: "some" }), /one of "none", "light", "full", "font", "fallback", not "some"/],
        [() => font.renderGlyph("a", { color: "red" }), /color must be an array of three or four numbers/],
        [() => font.renderGlyph("a", { transform: [1, 0, 0, 1] }), /transform must be an object, not an Array/],
        [() => font.renderGlyph("a", { transform: { a: 1 } }), /no "a" in transform/],
        [() => font.atlas(65), /glyphs must be a string or an iterable/],
        [() => font.atlas([{}]), /each of glyphs must be/],
        [() => font.withAxes({ wght: "bold" }), /wght must be a number/],
        [() => layout.render({ underline: 1 }), /underline must be true or false, not 1/],
        [() => layout.draw(null, 0, 0), /target must be an ImageData/],
        [() => layout.draw({ data: [], width: 0, height: 0 }, 0, 0), /data must be a Uint8ClampedArray/],
        [() => layout.draw(blank(1, 1), 0), /y must be a number, not undefined/],
        [() => toPixels(font), /data must be/],
      ]) {
        fails(work, "TypeError", message);
      }
      same(layout.render({ underline: undefined }), layout.render());
    },

    "the middle of a surrogate pair counts as its start, and a lone half as one character"() {
      const layout = new Layout("\ud800\u{1F600}a", new Font(files["Fallback.ttf"]));
      same(layout.caret(2), layout.caret(1));
      same(Array.from(layout.lines[0].glyphs, (glyph) => glyph.cluster), [0, 1, 3]);
    },

    "drawing beside the target, or drawing a space, changes nothing"() {
      const font = new Font(bytes);
      const target = blank(4, 4);
      font.drawGlyph("a", target, 500, -500);
      font.drawGlyph(" ", target, 1, 1);
      same(target, blank(4, 4));
      same(font.renderGlyph(" ").data.length, 0);
    },

    "a texture becomes four channels"() {
      const texture = (channels, ...texels) => ({ data: Uint8Array.of(...texels), width: 2, height: 1, channels });
      same(toPixels(texture(1, 7, 9)).data, [7, 7, 7, 255, 9, 9, 9, 255]);
      same(toPixels(texture(3, 1, 2, 3, 4, 5, 6)).data, [1, 2, 3, 255, 4, 5, 6, 255]);
      same(toPixels(texture(4, 1, 2, 3, 4, 5, 6, 7, 8)).data, [1, 2, 3, 4, 5, 6, 7, 8]);
      fails(() => toPixels(texture(3, 1, 2)), "InvalidArgument", /2 bytes are not 2 x 1/);
    },

    "objects may be freed twice and in any order"() {
      const font = new Font(bytes);
      const layout = new Layout("a", font);
      const field = font.field("a");
      const before = [layout.render(), field.render()];
      font.free();
      font.free();
      same([layout.render(), field.render()], before);
      layout[Symbol.dispose]();
      field[Symbol.dispose]();
      fails(() => font.metrics, "InvalidState", /font has been freed/);
      fails(() => new Layout("a", font), "InvalidState", /font has been freed/);
      fails(() => layout.width, "InvalidState", /layout has been freed/);
      fails(() => field.bounds, "InvalidState", /field has been freed/);
    },

    "freeing gives the memory back"() {
      // Together these are more than WebAssembly's 4 GiB.
      const large = new Uint8Array(128 << 20);
      large.set(bytes);
      for (let round = 0; round < 33; round++) {
        const font = new Font(large);
        const layout = new Layout("a", font);
        fails(() => new Layout("a", font, { size: "large" }), "TypeError", /size/);
        font.free();
        layout.free();
      }
    },

    "a trap is reported, and the instance is replaced"() {
      const font = new Font(bytes);
      const before = new Layout("trap", font).render();
      const error = panic(bytes);
      same(error.kind, "Internal");
      ok(/restarted.*panicked.*assertion/s.test(error.message), error.message);
      ok(error.cause instanceof WebAssembly.RuntimeError, `the cause is ${error.cause}`);
      const fresh = new Font(bytes);
      fails(() => font.metrics, "InvalidState", /font was lost/);
      fails(() => new Layout("trap", font), "InvalidState", /font was lost/);
      // The new font may have the old one's address.
      font.free();
      same(new Layout("trap", fresh).render(), before);
    },
  };
}
