// The plain data that calls take and return. None of it needs freeing.

/** Where the WebAssembly module comes from: its URL or, under node, its path; a response; its bytes; or itself. */
export type ModuleSource =
  | string
  | URL
  | Response
  | BufferSource
  | WebAssembly.Module
  | Promise<Response | BufferSource | WebAssembly.Module>;

/** A glyph id, or one character. */
export type Glyph = number | string;

/** Pixels to draw on, such as an `ImageData`: red, green, blue and straight alpha, in rows from the top. */
export interface Target {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
}

/** A rectangle of whole pixels, with y down. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Pixels for `new ImageData(data, width, height)`. `left` and `top` place them relative to the origin of what is drawn. */
export interface Pixels extends Box {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** A rectangle with y up. */
export interface Rect {
  readonly xMin: number;
  readonly yMin: number;
  readonly xMax: number;
  readonly yMax: number;
}

/** The measurements that all glyphs share, in ems with y up. */
export interface FontMetrics {
  readonly glyphCount: number;
  readonly unitsPerEm: number;
  readonly ascender: number;
  readonly descender: number;
  readonly lineGap: number;
  readonly xHeight: number;
  readonly capHeight: number;
  readonly underlinePosition: number;
  readonly underlineThickness: number;
  readonly strikePosition: number;
  readonly strikeThickness: number;
  /** In degrees. */
  readonly italicAngle: number;
  readonly isMonospaced: boolean;
  readonly hasKerning: boolean;
}

/** A way in which a variable font varies. */
export interface Axis {
  readonly tag: string;
  readonly name: string;
  readonly minValue: number;
  readonly defaultValue: number;
  readonly maxValue: number;
}

/** A glyph's advance in pixels, and how much hinting widened its side bearings. */
export interface GlyphMetrics {
  readonly advance: number;
  readonly leftBearingChange: number;
  readonly rightBearingChange: number;
}

/** Two glyph ids, and the ems that are added between them. */
export interface KerningPair {
  readonly left: number;
  readonly right: number;
  readonly value: number;
}

/** One glyph of a layout. */
export interface LayoutGlyph {
  /** The index of its font among those given. */
  readonly font: number;
  /** Its id in that font. */
  readonly glyph: number;
  /** The offset of the first character that it shows. */
  readonly cluster: number;
  /** Where its origin is drawn. */
  readonly x: number;
  readonly y: number;
  readonly advance: number;
  readonly isRightToLeft: boolean;
  /** It has nothing to draw: a tab, or a glyph that its font holds only as a picture. */
  readonly isHidden: boolean;
  /** The layout draws it from a picture, whether it is hidden or not. */
  readonly isPicture: boolean;
}

/** One line of a layout: the text from `start` to `end`, and its glyphs from left to right. */
export interface Line {
  readonly start: number;
  readonly end: number;
  readonly glyphs: readonly LayoutGlyph[];
  readonly left: number;
  readonly width: number;
  readonly top: number;
  readonly height: number;
  readonly baseline: number;
}

/** Where a text cursor is drawn. */
export interface Caret {
  /** The index of its line. */
  readonly line: number;
  readonly x: number;
  readonly top: number;
  readonly height: number;
}

/** A field's value at one point. The gradient points into the ink. */
export interface Sample {
  readonly distance: number;
  readonly gradient: { readonly x: number; readonly y: number };
}

/** Distances or coverage on a grid, in rows from the top without padding, with a texel's channels side by side. */
export interface Texture {
  readonly data: Uint8Array<ArrayBuffer>;
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3 | 4;
  /** The span of distances, in texels, between the values 0 and 255. */
  readonly range: number;
}

/** Where a glyph lies in an atlas, and where its quad lies from the pen. */
export interface AtlasGlyph {
  /** The index of its page. */
  readonly page: number;
  /** How far it moves the pen, in ems. */
  readonly advance: number;
  /** Its texels. A space has none. */
  readonly place: Box;
  /** The outer sides of those texels, in ems from the pen. */
  readonly plane: Rect;
}

/** Pages of equal size, and each glyph's record by its id. */
export interface Atlas {
  readonly pages: readonly Texture[];
  readonly glyphs: ReadonlyMap<number, AtlasGlyph>;
}
