// Turns the events of a mouse, a pen or fingers into the gestures of a tool, and into panning and zooming.

import { difference, distance, midpoint } from "../model/points.js";
import type { Point } from "../model/project.js";
import { abandonPreview, currentDrawing, refresh } from "../model/store.js";
import type { Gesture, Pointer } from "../tools/tool.js";
import { TOOLS, currentTool } from "../tools/toolbox.js";
import { reportError } from "../ui/messages.js";
import { pan, pixelsPerUnit, toUnits, zoom } from "./view.js";

/** In pixels: how near a pointer must come to pick something, and how far it must go to drag. */
const MOUSE_REACH = 7;
const FINGER_REACH = 16;
const MOUSE_SLACK = 3;
const FINGER_SLACK = 8;
/** A touch is a resting hand if it is wider than this many pixels, or comes within this many milliseconds of a pen. */
const PALM_WIDTH = 80;
const PALM_TIME = 1500;
/** In milliseconds. */
const DOUBLE_CLICK_TIME = 400;
const MIDDLE_BUTTON = 1;
const ERASER_BUTTON = 5;

interface Press {
  readonly pointerId: number;
  readonly pointerType: string;
  readonly start: Point;
  readonly gesture: Gesture;
  hasMoved: boolean;
}

let press: Press | undefined;
let lastClick: { at: Point; time: number } | undefined;
let isSpaceHeld = false;
let lastPenTime = -Infinity;
/** Where each finger is on the screen. */
const fingers = new Map<number, Point>();

export function currentGesture(): Gesture | undefined {
  return press?.gesture;
}

export function cancelGesture(): void {
  press = undefined;
  abandonPreview();
}

/** Runs a step of a gesture. One that fails leaves the project as it was before the gesture. */
function attempt(step: () => void): void {
  try {
    step();
  } catch (error) {
    cancelGesture();
    reportError("That edit could not be made", error);
  }
  refresh();
}

function pointerOf(event: PointerEvent, corner: Point, isSecondClick = false): Pointer {
  const screen = difference([event.clientX, event.clientY], corner);
  const isPen = event.pointerType === "pen";
  return {
    screen,
    at: toUnits(screen),
    reach: (event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH) / pixelsPerUnit(),
    // Fingers and mice report a pressure too, which means nothing.
    pressure: isPen && event.pressure > 0 ? event.pressure : undefined,
    tilt: isPen ? [event.tiltX, event.tiltY] : undefined,
    shift: event.shiftKey,
    alt: event.altKey,
    isSecondClick,
  };
}

function begin(event: PointerEvent, corner: Point): void {
  const { pointerId, pointerType, button, timeStamp } = event;
  const start = pointerOf(event, corner).screen;
  const isSoon = lastClick !== undefined && timeStamp - lastClick.time < DOUBLE_CLICK_TIME;
  const isSecondClick = isSoon && distance(lastClick?.at ?? start, start) < MOUSE_REACH;
  lastClick = isSecondClick ? undefined : { at: start, time: timeStamp };
  let tool = button === ERASER_BUTTON ? TOOLS.eraser : currentTool();
  if (button === MIDDLE_BUTTON || isSpaceHeld) {
    tool = TOOLS.hand;
  }
  const gesture = tool.press(pointerOf(event, corner, isSecondClick));
  press = gesture && { pointerId, pointerType, start, gesture, hasMoved: false };
}

function drag(current: Press, event: PointerEvent, corner: Point): void {
  const pointer = pointerOf(event, corner);
  current.hasMoved ||=
    distance(pointer.screen, current.start) > (current.pointerType === "touch" ? FINGER_SLACK : MOUSE_SLACK);
  if (current.hasMoved) {
    lastClick = undefined;
    // A pen reports several times in a frame. Only a secure page is given each report.
    const reports = event.getCoalescedEvents?.().map((report) => pointerOf(report, corner)) ?? [];
    current.gesture.move(pointer, reports.length > 0 ? reports : [pointer]);
  }
}

function pinch(pointerId: number, to: Point): void {
  const from = fingers.get(pointerId);
  const other = [...fingers].find(([id]) => id !== pointerId)?.[1];
  if (from && other && !press) {
    pan(difference(midpoint(to, other), midpoint(from, other)));
    zoom(Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), midpoint(to, other));
  }
  if (from) {
    fingers.set(pointerId, to);
  }
}

function isPalm({ pointerType, width, height, timeStamp }: PointerEvent): boolean {
  return (
    pointerType === "touch" && (Math.max(width, height) > PALM_WIDTH || timeStamp - lastPenTime < PALM_TIME)
  );
}

/** Whatever touches the canvas while a pen is on it, or hovers over it, is the hand that holds the pen. */
function notePen({ pointerType, timeStamp }: PointerEvent): void {
  if (pointerType === "pen") {
    lastPenTime = timeStamp;
    fingers.clear();
    if (press?.pointerType === "touch") {
      cancelGesture();
    }
  }
}

function turnWheel(event: WheelEvent): void {
  const LINE_PIXELS = 16;
  const MOST_ZOOMING_PIXELS = 30;
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS;
  const across = event.deltaX * unit;
  const down = event.deltaY * unit;
  event.preventDefault();
  // A pinch on a touchpad comes as the wheel with the control key.
  if (event.ctrlKey || event.metaKey) {
    const pixels = Math.sign(down) * Math.min(Math.abs(down), MOST_ZOOMING_PIXELS);
    zoom(Math.exp(-pixels / 100), [event.offsetX, event.offsetY]);
  } else {
    pan(event.shiftKey && across === 0 ? [-down, 0] : [-across, -down]);
  }
}

export function startInput(canvas: HTMLCanvasElement): void {
  let corner: Point = [0, 0];
  for (const type of ["pointerdown", "pointermove", "pointerup"] as const) {
    canvas.addEventListener(type, notePen);
  }
  canvas.addEventListener("pointerdown", (event) => {
    if (isPalm(event)) {
      return;
    }
    // A field that was being typed in takes effect before anything else does.
    canvas.focus();
    const { left, top } = canvas.getBoundingClientRect();
    corner = [left, top];
    if (event.pointerType === "touch") {
      fingers.set(event.pointerId, pointerOf(event, corner).screen);
    }
    // A second finger starts a pinch.
    if (press?.pointerType === "touch") {
      cancelGesture();
    }
    const isPinch = event.pointerType === "touch" && fingers.size > 1;
    if (!press && !isPinch && [0, MIDDLE_BUTTON, ERASER_BUTTON].includes(event.button) && currentDrawing()) {
      canvas.setPointerCapture(event.pointerId);
      attempt(() => begin(event, corner));
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    const current = press;
    pinch(event.pointerId, pointerOf(event, corner).screen);
    if (current?.pointerId === event.pointerId) {
      attempt(() => drag(current, event, corner));
    }
  });
  for (const ending of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(ending, (event) => {
      const current = press;
      fingers.delete(event.pointerId);
      if (current?.pointerId === event.pointerId) {
        press = undefined;
        attempt(ending === "pointerup" ? (): void => current.gesture.end(current.hasMoved) : cancelGesture);
      }
    });
  }
  canvas.addEventListener("wheel", turnWheel, { passive: false });
  // Chromium would take a quick stroke for a fling, and the next tap on a button for stopping it.
  canvas.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());

  watchSpaceBar(canvas);
}

function watchSpaceBar(canvas: HTMLCanvasElement): void {
  const holdSpace = (isHeld: boolean): void => {
    isSpaceHeld = isHeld;
    canvas.classList.toggle("panning", isHeld);
  };
  // The space bar presses a control that was reached with Tab, but not one that was merely clicked last.
  let isTabbing = false;
  addEventListener("pointerdown", () => (isTabbing = false));
  addEventListener("keydown", (event) => {
    const target = event.target as Element;
    const isText = target.matches('textarea, input:is([type="text"], [type="search"])');
    const isControl = isTabbing && target.matches("button, input, select");
    isTabbing ||= event.key === "Tab";
    if (event.key === " " && !isText && !isControl && canvas.checkVisibility() && !target.closest("dialog")) {
      event.preventDefault();
      holdSpace(true);
    }
  });
  addEventListener("keyup", (event) => event.key === " " && holdSpace(false));
  addEventListener("blur", () => holdSpace(false));
}
