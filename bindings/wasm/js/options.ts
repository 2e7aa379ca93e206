// The options that calls take. Each may be left out or `undefined`, and any other name is a `TypeError`.

/** Red, green, blue and perhaps alpha, each a whole number from 0 to 255. */
export type Color = readonly [number, number, number] | readonly [number, number, number, number];

/** Takes x, y to `xx * x + xy * y + dx`, `yx * x + yy * y + dy`. What is left out is the identity's. */
export interface Transform {
  xx?: number | undefined;
  xy?: number | undefined;
  yx?: number | undefined;
  yy?: number | undefined;
  dx?: number | undefined;
  dy?: number | undefined;
}

export interface FontOptions {
  /** Which face of a collection is opened. The default is 0. */
  face?: number | undefined;
}

/** How a glyph or a field becomes coverage. */
export interface RenderOptions {
  /** Pixels per em. The default is 16. */
  size?: number | undefined;
  /** Applied in ems with y up, before the size. */
  transform?: Transform | undefined;
  /** What a pixel is made of. The default is `"grey"`. LCD stripes need an opaque target. */
  mode?: "grey" | "mono" | "rgb" | "bgr" | "vertical-rgb" | "vertical-bgr" | undefined;
  /** How glyphs are fitted to the pixel grid. The default is `"none"`. */
  hinting?: "none" | "light" | "full" | "font" | "fallback" | undefined;
  /** What glyphs are drawn from. The default is `"auto"`. */
  source?: "auto" | "adf" | "exact" | undefined;
  /** How many samples of a field a pixel gets. The default is `"auto"`. */
  sampling?: "auto" | "single" | "adaptive" | undefined;
  /** The curve from distance to density. The default is `"linear"`. */
  ramp?: "linear" | "gaussian" | "sigmoid" | undefined;
  /** The distance in pixels where density starts to rise, from -4 to 0. The default is -0.5. */
  outsideCutoff?: number | undefined;
  /** The distance in pixels where density is full, from 0 to 4. The default is 0.5. */
  insideCutoff?: number | undefined;
  /** More is darker. The default is 1. */
  gamma?: number | undefined;
  /** Moves every edge outwards by this many pixels. Negative is thinner. */
  embolden?: number | undefined;
  /** What is drawn from the distance. The default is `"fill"`. */
  effect?: "fill" | "outline" | "glow" | "shadow" | undefined;
  /** The effect's width or radius in pixels. The default is 1. */
  effectSize?: number | undefined;
  /** Extra contrast on left and bottom edges, from 0 to 1. */
  edgeContrast?: number | undefined;
  /** Extra darkness for strokes thinner than a pixel, from 0 to 1. */
  darkening?: number | undefined;
  /** Makes the ramp steeper and slightly darker below 32 px. */
  cutoffsFollowSize?: boolean | undefined;
  /** In black and white, sets a pixel where a stroke would slip between two. On by default. */
  dropoutControl?: boolean | undefined;
  /** Which glyphs come from colour layers and bitmaps. The default is "color" in a layout, and "none" elsewhere. */
  pictures?: "auto" | "none" | "color" | "all" | undefined;
  /** The index of the palette for colour layers. */
  palette?: number | undefined;
}

/** How ink is put on pixels. */
export interface PaintOptions {
  /** The default is black. */
  color?: Color | undefined;
  /** Whether the ink goes `"over"` what is there, the default, or will `"replace"` its whole box. */
  blend?: "over" | "replace" | undefined;
  /** Treats the pixels as sRGB, and blends in linear light. */
  linearLight?: boolean | undefined;
}

/** How a glyph or a field is drawn. */
export interface DrawOptions extends RenderOptions, PaintOptions {}

/** The font's own kerning, none, kerning computed from the shapes, or that only if the font has none. */
export type KerningSource = "font" | "none" | "optical" | "fallback";

export interface KerningOptions {
  /** The default is `"font"`. */
  source?: KerningSource | undefined;
}

/** How text is shaped, broken into lines and rendered. */
export interface LayoutOptions extends RenderOptions {
  /** Lines are broken to fit this many pixels. The default, 0, breaks only at line ends. */
  width?: number | undefined;
  /** Where lines lie within the width. The default is `"start"`. */
  align?: "start" | "left" | "right" | "center" | "justify" | undefined;
  /** The default, `"auto"`, is the direction of each paragraph's first letter. */
  direction?: "auto" | "ltr" | "rtl" | undefined;
  /** Pixels added between letters, except in scripts that join them. */
  letterSpacing?: number | undefined;
  /** Multiplies the fonts' own line height. The default is 1. */
  lineSpacing?: number | undefined;
  /** The default is `"font"`. */
  kerning?: KerningSource | undefined;
  /** OpenType features in HarfBuzz's syntax, separated by commas: `"smcp,-liga,salt=2"`. */
  features?: string | undefined;
  /** A BCP 47 language, such as `"tr"`. */
  language?: string | undefined;
}

/** A shadow under a text. Lengths are in pixels, with y down. */
export interface Shadow {
  /** The default is black, half opaque. */
  color?: Color | undefined;
  dx?: number | undefined;
  dy?: number | undefined;
  /** How far its edge fades on each side. */
  blur?: number | undefined;
}

/** How a layout is drawn. */
export interface TextDrawOptions extends PaintOptions {
  /** A line under the text, with gaps for descenders. */
  underline?: boolean | undefined;
  strikeThrough?: boolean | undefined;
  shadow?: Shadow | undefined;
}

export interface FieldOptions {
  /** Which parts of the path are ink, as in SVG. The default is `"nonzero"`. */
  fillRule?: "nonzero" | "evenodd" | undefined;
}

/** How an adaptive field is made. Lengths are in the field's units. */
export interface AdfOptions {
  /** The most that a distance may be wrong by. The default is 1/1024. */
  error?: number | undefined;
  /** How far from the edge distances are kept. The default is 1/48. */
  range?: number | undefined;
}

/** How a texture is made. */
export interface TextureOptions {
  /** What the texels hold. The default, `"msdf"`, has three channels, `"mtsdf"` four, and the others one. */
  kind?: "sdf" | "psdf" | "msdf" | "mtsdf" | "coverage" | "mask" | undefined;
  /** The span of distances, in texels, between the values 0 and 255. The default is 4. */
  range?: number | undefined;
  /** A joint that turns by more than this many degrees is a corner. The default is 8. */
  cornerAngle?: number | undefined;
  /** Removes the artifacts that interpolating three channels can cause. On by default. */
  errorCorrection?: boolean | undefined;
  /** Whether texels are adjusted for bilinear sampling. The default, `"auto"`, adjusts those of several channels. */
  fitting?: "auto" | "exact" | "edges" | undefined;
}

/** How an atlas is made. */
export interface AtlasOptions extends TextureOptions {
  /** Texels per em. The default is 32. */
  size?: number | undefined;
  /** Texels added on every side of a glyph's box, beyond its range. */
  padding?: number | undefined;
  /** Blank texels between boxes. */
  spacing?: number | undefined;
  /** How the size of a page is chosen. The default is `"smallest"`. */
  dimensions?: "smallest" | "fixed" | "square" | "power-of-two" | "power-of-two-square" | undefined;
  /** A page's width if the dimensions are fixed, or else the most it may be. The default is 8192. */
  width?: number | undefined;
  /** The same for its height. Glyphs that do not fit go on further pages. */
  height?: number | undefined;
}
