// What each call into the WebAssembly module takes and gives. core/src has the other side.

import type { Changes } from "../model/changes.js";
import type { Box } from "../model/points.js";
import type {
  Contour,
  Id,
  Kern,
  Matrix,
  Nib,
  Part,
  Point,
  Project,
  Shape,
  Stroke,
} from "../model/project.js";

export interface Drawn {
  /** SVG path data, in tenths of a unit. */
  readonly path: string;
  readonly bounds: Box | null;
}

export interface PenSample {
  readonly at: Point;
  readonly pressure?: number;
  readonly tilt?: Point;
}

export interface DrawingRequest {
  readonly project: Project;
  readonly id: Id;
  readonly isWeighted: boolean;
}

interface Nodes {
  readonly contour: Contour;
  readonly isClosed: boolean;
  readonly indices: readonly number[];
}

export interface Insertion {
  readonly contour: Contour;
  readonly index: number;
  readonly distance: number;
}

export interface ProofRequest {
  readonly text: string;
  readonly sizes: readonly number[];
  readonly width: number;
  readonly glyph: Id | undefined;
}

export interface Margins {
  readonly start: number;
  readonly end: number;
}

export interface ProofSummary {
  readonly heights: readonly number[];
  readonly pairs: readonly Kern[];
  readonly missing: string;
  readonly margins: Margins | null;
}

export type ExportFormat = "truetype" | "ufo" | "svg" | "pack";

export interface Calls {
  sketch(request: { shape: Shape; nib?: Nib }): Drawn;
  placedBounds(request: { path: string; transform: Matrix }): Box;
  fitStroke(request: { samples: readonly PenSample[]; nib: Id; tolerance: number }): Stroke;
  insertNode(request: { contour: Contour; isClosed: boolean; at: Point }): Insertion | null;
  deleteNodes(request: Nodes): Contour;
  smoothNodes(request: Nodes): Contour;
  toCurves(request: { project: Project; parts: readonly Part[] }): Contour[];
  outlines(request: readonly DrawingRequest[]): (Drawn | { failure: string })[];
  viewField(request: { drawing: DrawingRequest; area: Box; columns: number; rows: number }): Box[];
  isSubstitute(request: { project: Project; id: Id }): boolean;
  emptyProject(request: null): Project;
  checkProject(request: null): Project;
  importFont(request: null): { project: Project; notes: string[] };
  importSheet(rows: string): { project: Project | null; faults: string[]; doubts: string[] };
  export(request: { format: ExportFormat; folder: string }): null;
  proof(request: { changes: Changes; proof: ProofRequest }): ProofSummary;
}

export type Request<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

export type Bytes = Uint8Array<ArrayBuffer>;

/** A call as it crosses to a worker. JSON is quicker to copy than the objects that it stands for. */
export interface Question {
  readonly name: keyof Calls;
  readonly json: string;
  readonly bytes: Bytes;
}

export interface Answer {
  readonly json: string;
  readonly bytes: Bytes;
}

export type Reply =
  | { readonly answer: Answer }
  | { readonly step: string; readonly share: number }
  | { readonly failure: string }
  | { readonly trap: string };
