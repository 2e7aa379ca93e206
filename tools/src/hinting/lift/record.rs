//! Finds the steps of a glyph program by tracing it at several sizes.
//!
//! A program may branch on the size, and Talk cannot, so the commonest trace is kept. Where the program computes a
//! distance itself, no instruction tells how it is rounded, so that is inferred from the hinted points.

use super::control::ObservedValues;
use super::recorder::Recorder;
use super::step::{Kind, Step};
use crate::hinting::interpreter::{Machine, Outline, PIXEL, Size};
use crate::hinting::vtt::Rounding;
use crate::limits::MAX_RECORDED_MOVES;
use crate::sfnt::{Glyph, Point};

/// One run of a glyph's program.
struct Trace {
    steps: Vec<Step>,
    /// The hinted outline and then the two side-bearing points, as Talk numbers them.
    points: Vec<Point>,
}

/// The steps of a glyph's program, or the reason why it could not be traced.
pub(super) fn steps(
    machine: &mut Machine,
    sizes: &[Size],
    outline: &Outline,
    glyph: &Glyph,
    values: &ObservedValues,
) -> Result<Vec<Step>, String> {
    let mut traces = Vec::new();
    for size in sizes.iter().filter(|size| size.is_hinted()) {
        traces.push(trace(machine, size, outline, Recorder::new(glyph, values))?);
    }
    let mut steps = commonest_steps(&traces);
    for step in &mut steps {
        infer_rounding(step, &traces);
    }
    Ok(steps)
}

fn trace(
    machine: &mut Machine,
    size: &Size,
    outline: &Outline,
    mut recorder: Recorder,
) -> Result<Trace, String> {
    let hinted = machine.trace(size, outline, &outline.program, &mut |event| recorder.watch(event));
    let mut points = hinted.map_err(|error| error.to_string())?.to_vec();
    let steps = recorder.into_steps();
    if steps.len() > MAX_RECORDED_MOVES {
        return Err(format!("it makes over {MAX_RECORDED_MOVES} moves"));
    }
    points.extend([Point::default(), Point::new(machine.advance(), 0)]);
    Ok(Trace { steps, points })
}

fn commonest_steps(traces: &[Trace]) -> Vec<Step> {
    let occurrences = |trace: &&Trace| traces.iter().filter(|other| other.steps == trace.steps).count();
    // `max_by_key` takes the last of equals, so the order is reversed to let the first size win.
    let commonest = traces.iter().rev().max_by_key(occurrences);
    commonest.map(|trace| trace.steps.clone()).unwrap_or_default()
}

/// A link with no known rounding is taken as rounded if its length is whole at most sizes. If it also never shrinks to
/// nothing, it gets a minimum of one pixel.
fn infer_rounding(step: &mut Step, traces: &[Trace]) {
    let Kind::Link { parent, rounding: rounding @ None, minimum, .. } = &mut step.kind else { return };
    let mut whole_lengths = 0;
    let mut ever_vanishes = false;
    for Trace { points, .. } in traces {
        let length = (points[usize::from(step.point)] - points[usize::from(*parent)]).on(step.axis);
        whole_lengths += usize::from(length % PIXEL == 0);
        ever_vanishes |= length == 0;
    }
    let is_rounded = 2 * whole_lengths > traces.len();
    *rounding = Some(if is_rounded { Rounding::ToGrid } else { Rounding::NoRound });
    if is_rounded && !ever_vanishes {
        *minimum = PIXEL.max(*minimum);
    }
}
