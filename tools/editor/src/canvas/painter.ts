// Draws on the canvas. Places are in font units, and the sizes of marks are in CSS pixels.

import { cornersOf } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Contour, Point } from "../model/project.js";
import { palette } from "../ui/theme.js";
import { canvasSize, pixelsPerUnit, toScreen } from "./view.js";

export class Painter {
  readonly colours = palette();

  constructor(readonly context: CanvasRenderingContext2D) {}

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

  line(from: Point, to: Point, colour: string): void {
    this.contour([{ at: from }, { at: to }], false, colour);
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
  mark(at: Point, shape: "round" | "square", radius: number, isSelected: boolean): void {
    const { context, colours } = this;
    const [x, y] = toScreen(at);
    context.beginPath();
    context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, shape === "round" ? radius : 0);
    context.fillStyle = isSelected ? colours.accent : colours.paper;
    context.strokeStyle = colours.accent;
    context.lineWidth = 1.25;
    context.fill();
    context.stroke();
  }

  /** Small words at a place on the screen. */
  caption(text: string, [x, y]: Point, align: CanvasTextAlign = "left"): void {
    this.context.font = "11px system-ui, sans-serif";
    this.context.textAlign = align;
    this.context.fillStyle = this.colours.muted;
    this.context.fillText(text, x, y);
  }
}
