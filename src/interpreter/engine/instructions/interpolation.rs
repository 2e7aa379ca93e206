//! The instructions that keep points in proportion between two others that have moved.

use super::{Engine, Outcome};
use crate::interpreter::Axis;
use crate::interpreter::engine::Node;
use crate::interpreter::fixed::{UNIT_SCALE, mul_div, scaled};
use crate::interpreter::{Action, Event};
use std::hint::select_unpredictable;

impl Engine<'_, '_> {
    /// `IP[]`, interpolate point.
    ///
    /// Pops as many points in zp2 as SLOOP asked for. Moves each to the same share of the way from rp1 in zp0 to rp2 in
    /// zp1 as it had before hinting.
    pub(super) fn op_ip(&mut self) -> Outcome {
        let start = self.node(self.zp0, self.rp1)?;
        // If rp2 does not exist, FreeType goes on as if it lay on rp1.
        let end = self.node(self.zp1, self.rp2).unwrap_or(start);
        let old_range = self.distance_for_ratio(&start, &end);
        let new_range = self.current_distance(&start, &end);
        let action = Action::Interpolate { parents: [self.zp0.id(self.rp1), self.zp1.id(self.rp2)] };
        self.for_each_point(|engine, point| {
            // This is read again, because rp1 may be among the points that move.
            let start = engine.node(engine.zp0, engine.rp1)?;
            let node = engine.node(engine.zp2, point)?;
            let old = engine.distance_for_ratio(&start, &node);
            // Between parents at one position, FreeType takes font units for 1/64 pixels.
            let new = if old_range == 0 { old } else { mul_div(old, new_range, old_range) };
            let present = engine.current_distance(&start, &node);
            engine.move_by(engine.zp2, point, new.wrapping_sub(present), action)
        })
    }

    /// `IUP[a]`, interpolate untouched points. The flag picks x, and not y.
    ///
    /// Takes nothing from the stack. On that axis, each untouched point of the glyph follows the touched points before
    /// and after it in its contour.
    pub(super) fn op_iup(&mut self, is_x: bool) -> Outcome {
        if self.is_frozen() {
            return Ok(());
        }
        if self.ignores_x {
            self.iup_done.x |= is_x;
            self.iup_done.y |= !is_x;
        }
        self.work.count_swept(self.glyph.len())?;
        let axis = if is_x { Axis::X } else { Axis::Y };
        let mut start = 0;
        for &last in self.contour_ends {
            let end = usize::from(last) + 1;
            // Each arm gets a copy for its own axis, since this is the interpreter's hottest loop.
            match axis {
                Axis::X => interpolate_contour(&mut self.glyph[start..end], Axis::X),
                Axis::Y => interpolate_contour(&mut self.glyph[start..end], Axis::Y),
            }
            start = end;
        }
        self.report(Event::Smooth(axis));
        Ok(())
    }

    /// `UTP[]`, untouch point.
    ///
    /// Pops a point in zp0, and lets IUP move it again on the axes that the freedom vector has a part in.
    pub(super) fn op_utp(&mut self) -> Outcome {
        let point = self.stack.pop()?;
        let freedom = self.vectors.freedom;
        let node = self.node_mut(self.zp0, point)?;
        node.touched.x &= freedom.x == 0;
        node.touched.y &= freedom.y == 0;
        Ok(())
    }

    /// A distance before hinting. It is left in font units, which keeps ratios exact, unless twilight points take part.
    fn distance_for_ratio(&self, from: &Node, to: &Node) -> i32 {
        let line = if self.uses_twilight() { to.original - from.original } else { to.design - from.design };
        line.along(self.vectors.dual)
    }
}

/// Moves the untouched points of one contour.
#[inline(always)]
fn interpolate_contour(nodes: &mut [Node], axis: Axis) {
    let is_touched = |node: &Node| node.touched.on(axis);
    let Some(first) = nodes.iter().position(is_touched) else { return };
    let mut last = first;
    while let Some(gap) = nodes[last + 1..].iter().position(is_touched) {
        let next = last + 1 + gap;
        let ends = [End::new(&nodes[last], axis), End::new(&nodes[next], axis)];
        interpolate_run(&mut nodes[last + 1..next], ends, axis);
        last = next;
    }
    if first == last {
        // The whole contour follows its only touched point.
        let shift = End::new(&nodes[first], axis).shift();
        for node in nodes.iter_mut().filter(|node| !is_touched(node)) {
            *node.current.on_mut(axis) = node.current.on(axis).wrapping_add(shift);
        }
    } else {
        // The last run goes round the end of the contour, so it has two parts.
        let ends = [End::new(&nodes[last], axis), End::new(&nodes[first], axis)];
        interpolate_run(&mut nodes[last + 1..], ends, axis);
        interpolate_run(&mut nodes[..first], ends, axis);
    }
}

/// One coordinate of a touched point.
#[derive(Clone, Copy)]
struct End {
    current: i32,
    original: i32,
    design: i32,
}

impl End {
    #[inline(always)]
    fn new(node: &Node, axis: Axis) -> Self {
        Self {
            current: node.current.on(axis),
            original: node.original.on(axis),
            design: node.design.on(axis),
        }
    }

    /// How far hinting has moved it.
    fn shift(self) -> i32 {
        self.current.wrapping_sub(self.original)
    }
}

/// Moves the untouched points between two touched ones. Those whose coordinates lie between the two are scaled, and the
/// others are shifted with the nearer.
#[inline(always)]
fn interpolate_run(nodes: &mut [Node], [first, second]: [End; 2], axis: Axis) {
    if nodes.is_empty() {
        return;
    }
    let (low, high) = select_unpredictable(first.design > second.design, (second, first), (first, second));
    let design_range = high.design.wrapping_sub(low.design);
    let current_range = high.current.wrapping_sub(low.current);
    let scale = if design_range == 0 { 0 } else { mul_div(current_range, UNIT_SCALE, design_range) };
    for node in nodes {
        let original = node.original.on(axis);
        let between = low.current.wrapping_add(scaled(node.design.on(axis).wrapping_sub(low.design), scale));
        let unless_below =
            select_unpredictable(original >= high.original, original.wrapping_add(high.shift()), between);
        *node.current.on_mut(axis) =
            select_unpredictable(original <= low.original, original.wrapping_add(low.shift()), unless_below);
    }
}
