// What a project file holds. tools/src/editing/project.rs has the same types, and says what each member means.
//
// Nothing here is ever changed in place. An edit makes new objects along its way and shares the rest, so undoing is
// keeping the old project, and two things are the same if they are one object.

export type Id = number;
export type Point = readonly [x: number, y: number];
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export interface CurveNode {
  readonly at: Point;
  readonly before?: Point;
  readonly after?: Point;
  readonly smooth?: boolean;
}

export type Contour = readonly CurveNode[];

export interface Stroke {
  readonly nib: Id;
  readonly line: Contour;
  readonly pressures?: readonly number[];
  readonly angles?: readonly number[];
}

export interface Placement {
  readonly source: Id;
  readonly transform: Matrix;
}

export type Shape =
  { readonly curves: readonly Contour[] } | { readonly stroke: Stroke } | { readonly placement: Placement };

export type Operation = "union" | "subtraction" | "intersection" | { readonly blend: number };

export interface Part {
  readonly shape: Shape;
  readonly operation: Operation;
}

export interface Component {
  readonly id: Id;
  readonly name: string;
  readonly parts: readonly Part[];
}

export interface Glyph {
  readonly id: Id;
  readonly name?: string;
  readonly characters: readonly string[];
  readonly parts: readonly Part[];
  readonly blank?: boolean;
  readonly start?: number;
  readonly end?: number;
  readonly anchors?: readonly { readonly name: string; readonly at: Point }[];
}

export type Drawing = Glyph | Component;

export interface Nib {
  readonly id: Id;
  readonly name: string;
  readonly shape: "round" | "broad";
  readonly width: number;
  readonly thickness: number;
  readonly angle: number;
  readonly sensitivity: number;
  readonly followsTilt: boolean;
}

export interface FontInfo {
  readonly family: string;
  readonly style: string;
  readonly designer: string;
  readonly copyright: string;
  readonly license: string;
  readonly unitsPerEm: number;
  readonly ascender: number;
  readonly descender: number;
  readonly lineGap: number;
  readonly capHeight: number;
  readonly xHeight: number;
  readonly italicAngle: number;
}

export interface Kern {
  readonly left: Id;
  readonly right: Id;
  readonly units: number;
}

export interface Project {
  readonly format: string;
  readonly version: number;
  readonly info: FontInfo;
  readonly weight: number;
  readonly tightness: number;
  readonly kernsAutomatically: boolean;
  readonly kerns: readonly Kern[];
  readonly nibs: readonly Nib[];
  readonly components: readonly Component[];
  readonly glyphs: readonly Glyph[];
  readonly layout?: { readonly glyphCount: number; readonly tables: Readonly<Record<string, string>> };
}

// The page keeps within these bounds of tools/src/limits.rs, so that whatever it saves can be opened.
export const MAX_COMPONENT_DEPTH = 16;
export const MAX_SOURCE_COORDINATE = 1e6;
export const MAX_PROJECT_BYTES = 256 * 2 ** 20;
export const MAX_PROJECT_GLYPHS = 20_000;
