// Every tool, by name.

import { pan } from "../canvas/view.js";
import { difference } from "../model/points.js";
import { hasProject, select, state } from "../model/store.js";
import { brush, eraser } from "./brush.js";
import { choose, options } from "./options.js";
import type { ToolName } from "./options.js";
import { finishPath, pen } from "./pen.js";
import { pointsTool } from "./points.js";
import { selectTool } from "./select.js";
import { ellipse, rectangle } from "./shapes.js";
import type { Tool } from "./tool.js";

const hand: Tool = {
  hint: "Drag to move the view. With any tool, hold Space, or use two fingers or the wheel.",
  press(start) {
    let last = start.screen;
    return {
      move({ screen }): void {
        pan(difference(screen, last));
        last = screen;
      },
      end: () => undefined,
    };
  },
};

export const TOOLS: Readonly<Record<ToolName, Tool>> = {
  select: selectTool,
  points: pointsTool,
  pen,
  brush,
  eraser,
  rectangle,
  ellipse,
  hand,
};

export function currentTool(): Tool {
  return TOOLS[options.tool];
}

export function takeTool(tool: ToolName): void {
  if (hasProject() && tool !== options.tool && tool !== "hand") {
    finishPath();
    // A selection that the tool does not show must not be deleted unseen.
    const { parts, nodes } = state().selection;
    select({ parts: tool === "select" ? parts : [], nodes: tool === "points" ? nodes : [] });
  }
  choose({ tool });
}
