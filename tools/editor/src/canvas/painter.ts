// Draws on the canvas. Places are in font units, and the sizes of marks are in CSS pixels.

import { cornersOf } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Contour, Point } from "../model/project.js";
import { palette } from "../ui/theme.js";
import { canvasSize, pixelsPerUnit, toScreen } from "./view.js";

type MarkShape = "round" | "square";

const markPictures = new Map<string, ImageBitmap>();

/** Copying a picture is much quicker than drawing the shape, and a glyph may have hundreds of marks. */
function markPicture(shape: MarkShape, radius: number, fill: string, edge: string): ImageBitmap {
  const key = [shape, radius, fill, edge, devicePixelRatio].join();
  let picture = markPictures.get(key);
  if (!picture) {
    const edgeWidth = Math.round(devicePixelRatio);
    const side = Math.round(2 * radius * devicePixelRatio);
    const canvas = new OffscreenCanvas(side + edgeWidth, side + edgeWidth);
    const context = canvas.getContext("2d");
    if (context) {
      context.roundRect(edgeWidth / 2, edgeWidth / 2, side, side, shape === "round" ? side / 2 : 0);
      Object.assign(context, { fillStyle: fill, strokeStyle: edge, lineWidth: edgeWidth });
      context.fill();
      context.stroke();
    }
    picture = canvas.transferToImageBitmap();
    markPictures.set(key, picture);
  }
  return picture;
}

export class Painter {
  readonly colours = palette();

  /** `ink` is pale while points or the field must be seen against it. */
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly ink: string,
  ) {}

  /** Has `draw` work in font units. */
  inUnits(draw: (context: CanvasRenderingContext2D) => void): void {
    const scale = pixelsPerUnit();
    this.context.save();
    this.context.transform(scale, 0, 0, -scale, ...toScreen([0, 0]));
    draw(this.context);
    this.context.restore();
  }

  fill(path: Path2D, colour: string, operation: GlobalCompositeOperation = "source-over"): void {
    this.inUnits((context) => {
      context.globalCompositeOperation = operation;
      context.fillStyle = colour;
      context.fill(path);
    });
  }

  stroke(path: Path2D, colour: string, width = 1): void {
    this.inUnits((context) => {
      context.strokeStyle = colour;
      context.lineWidth = width / pixelsPerUnit();
      context.lineJoin = "round";
      context.stroke(path);
    });
  }

  contour(contour: Contour, isClosed: boolean, colour: string, width = 1): void {
    const path = new Path2D();
    [...contour, ...(isClosed ? contour.slice(0, 1) : [])].forEach((node, index) => {
      const last = contour[index - 1];
      if (last) {
        path.bezierCurveTo(...(last.after ?? last.at), ...(node.before ?? node.at), ...node.at);
      } else {
        path.moveTo(...node.at);
      }
    });
    this.stroke(path, colour, width);
  }

  /** A line of one device pixel, which a canvas without a GPU draws many times faster than a wider one. */
  line(from: Point, to: Point, colour: string): void {
    const { context } = this;
    context.beginPath();
    context.moveTo(...toScreen(from));
    context.lineTo(...toScreen(to));
    context.strokeStyle = colour;
    context.lineWidth = 1 / devicePixelRatio;
    context.stroke();
  }

  box(box: Box, colour: string): void {
    const corners = cornersOf(box).map((at) => ({ at }));
    this.contour(corners, true, colour);
  }

  /** A line across the canvas at a height, on whole pixels. */
  level(y: number, colour: string): void {
    this.context.fillStyle = colour;
    this.context.fillRect(0, Math.round(toScreen([0, y])[1]), canvasSize()[0], 1);
  }

  upright(x: number, colour: string): void {
    this.context.fillStyle = colour;
    this.context.fillRect(Math.round(toScreen([x, 0])[0]), 0, 1, canvasSize()[1]);
  }

  /** A point or a handle. One that is selected is filled. */
  mark(at: Point, shape: MarkShape, radius: number, isSelected: boolean): void {
    const { accent, paper } = this.colours;
    const picture = markPicture(shape, radius, isSelected ? accent : paper, accent);
    const corner = (centre: number): number =>
      Math.round(centre * devicePixelRatio - picture.width / 2) / devicePixelRatio;
    const [x, y] = toScreen(at);
    const side = picture.width / devicePixelRatio;
    this.context.drawImage(picture, corner(x), corner(y), side, side);
  }

  /** Small words at a place on the screen. */
  caption(text: string, [x, y]: Point, align: CanvasTextAlign = "left"): void {
    this.context.font = "11px system-ui, sans-serif";
    this.context.textAlign = align;
    this.context.fillStyle = this.colours.muted;
    this.context.fillText(text, x, y);
  }
}
