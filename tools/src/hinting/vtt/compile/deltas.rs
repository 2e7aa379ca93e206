//! Deltas as calls of the font program's functions.

use super::function::VALUE_DELTA;
use crate::hinting::vtt::control::{ControlProgram, Item, Part};
use crate::hinting::vtt::{Delta, DeltaMode, LINE_END};

/// How much higher the numbers of the functions that take a rendering mode are.
const WITH_MODE: u16 = 4;

/// The calls that carry out a delta: the arguments that follow its subject and amount, and the function.
pub(super) fn delta_calls(
    delta: &Delta,
    mode: DeltaMode,
    first_function: u16,
) -> impl Iterator<Item = (Vec<i32>, u16)> {
    let rendering = delta.rendering.or(match mode {
        DeltaMode::Always => None,
        DeltaMode::BlackAndWhite => Some(0),
        DeltaMode::Grey => Some(1),
        DeltaMode::ClearType => Some(2),
    });
    delta.sizes.iter().map(move |sizes| {
        let high = Some(*sizes.end()).filter(|high| high != sizes.start());
        let sizes = [*sizes.start()].into_iter().chain(high).map(i32::from);
        let function =
            first_function + u16::from(high.is_none()) + WITH_MODE * u16::from(rendering.is_some());
        (sizes.chain(rendering.map(i32::from)).collect(), function)
    })
}

/// VTT refuses a value's delta at a size where the value still inherits. This writes each such delta as the calls
/// that it would compile to.
pub fn call_early_deltas(control: &mut ControlProgram) {
    let bias = control.bias();
    for mut item in std::mem::take(&mut control.items) {
        let mut calls = Vec::new();
        if let Part::Entry(entry) = &mut item.part
            && let Some(inheritance) = entry.inheritance
        {
            let is_early = |delta: &mut Delta| {
                delta.sizes.iter().any(|sizes| u16::from(*sizes.start()) < inheritance.size)
            };
            for (mode, deltas) in &mut entry.deltas {
                for delta in deltas.extract_if(.., is_early) {
                    calls.extend(delta_calls(&delta, *mode, VALUE_DELTA).map(|(rest, function)| {
                        Part::Call {
                            arguments: [delta.amount, entry.number.into()].into_iter().chain(rest).collect(),
                            function: function.saturating_add(bias),
                        }
                    }));
                }
            }
        }
        control.items.push(item);
        control
            .items
            .extend(calls.into_iter().flat_map(|call| [Part::Trivia(LINE_END.into()), call]).map(Item::new));
    }
}

/// Removes the deltas of the values that `is_stale` picks, whether they are written as deltas or as calls.
pub fn drop_value_deltas(control: &mut ControlProgram, is_stale: impl Fn(u16) -> bool) {
    let functions =
        [0, 1, WITH_MODE, WITH_MODE + 1].map(|step| (VALUE_DELTA + step).saturating_add(control.bias()));
    for item in &mut control.items {
        match &mut item.part {
            Part::Entry(entry) if is_stale(entry.number) => entry.deltas.clear(),
            Part::Call { arguments, function }
                if functions.contains(function)
                    && arguments.get(1).is_some_and(|&number| is_stale(number as u16)) =>
            {
                item.comment_out("dropped: it repaired the source's pixels");
            }
            _ => {}
        }
    }
}
