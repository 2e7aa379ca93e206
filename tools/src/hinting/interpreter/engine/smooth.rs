//! IUP: untouched points follow the touched ones on either side.

use super::{Engine, Node, Outcome};
use crate::hinting::interpreter::fixed::{UNIT_SCALE, mul_div, scaled};
use crate::hinting::interpreter::{Event, Point};
use crate::sfnt::Axis;

impl Engine<'_, '_> {
    pub(super) fn smooth(&mut self, axis: Axis) -> Outcome {
        if self.is_frozen() {
            return Ok(());
        }
        self.smoothed[axis as usize] |= self.ignores_x;
        self.spend_on_sweep(self.glyph.len())?;
        let mut start = 0;
        for end in self.contour_ends.iter().map(|&end| usize::from(end) + 1) {
            smooth_contour(&mut self.glyph[start..end], axis);
            start = end;
        }
        self.report(Event::Smooth(axis));
        Ok(())
    }
}

fn smooth_contour(nodes: &mut [Node], axis: Axis) {
    let is_touched = |node: &Node| node.touched[axis as usize];
    let Some(first) = nodes.iter().position(is_touched) else { return };
    let mut last = first;
    while let Some(gap) = nodes[last + 1..].iter().position(is_touched) {
        let next = last + 1 + gap;
        let ends = [nodes[last], nodes[next]];
        interpolate(&mut nodes[last + 1..next], ends, axis);
        last = next;
    }
    let ends = [nodes[last], nodes[first]];
    if first == last {
        let shift = (ends[0].current - ends[0].original).on(axis);
        for node in nodes.iter_mut().filter(|node| !is_touched(node)) {
            let coordinate = node.current.on_mut(axis);
            *coordinate = coordinate.wrapping_add(shift);
        }
    } else {
        interpolate(&mut nodes[last + 1..], ends, axis);
        interpolate(&mut nodes[..first], ends, axis);
    }
}

fn interpolate(nodes: &mut [Node], [a, b]: [Node; 2], axis: Axis) {
    if nodes.is_empty() {
        return;
    }
    let of = |point: Point| point.on(axis);
    let (low, high) = if of(a.design) > of(b.design) { (b, a) } else { (a, b) };
    let scale = match of(high.design - low.design) {
        0 => 0,
        span => mul_div(of(high.current - low.current), UNIT_SCALE, span),
    };
    for node in nodes {
        *node.current.on_mut(axis) = if of(node.original) <= of(low.original) {
            of(node.original + low.current - low.original)
        } else if of(node.original) >= of(high.original) {
            of(node.original + high.current - high.original)
        } else {
            of(low.current).wrapping_add(scaled(of(node.design - low.design), scale))
        };
    }
}
