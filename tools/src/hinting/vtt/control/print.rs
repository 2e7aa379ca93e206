//! Prints a Control Program: each item as it was written if it is unchanged, and otherwise in VTT's usual form.
//!
//! Attribute words are added before any entry whose attributes are not those in force.

use super::attributes::Scope;
use super::{ControlProgram, Entry, Item, Part, Setting};
use crate::hinting::vtt::spelling::{Fraction, write_list};
use crate::hinting::vtt::{DeltaMode, LINE_END};
use std::fmt::{Display, Formatter, Result};

/// The word that starts the deltas of a rendering mode.
pub(super) fn delta_name(mode: DeltaMode) -> &'static str {
    match mode {
        DeltaMode::Always => "Delta",
        DeltaMode::BlackAndWhite => "BDelta",
        DeltaMode::Grey => "GDelta",
        DeltaMode::ClearType => "CDelta",
    }
}

impl Display for ControlProgram {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut scope = Scope::default();
        for (index, item) in self.items.iter().enumerate() {
            match &item.part {
                Part::Group { name, .. } => scope.groups.push(name.clone()),
                Part::Category(name) => scope.categories.push(name.clone()),
                Part::Attribute(word) => _ = scope.apply(word),
                Part::Entry(entry) if entry.attributes != scope.attributes => {
                    let pairs = entry.attributes.words().into_iter().zip(scope.attributes.words());
                    let changed =
                        pairs.filter(|(wanted, in_force)| wanted != in_force).map(|(wanted, _)| wanted);
                    write_list(out, " ", changed)?;
                    out.write_str(LINE_END)?;
                    scope.attributes = entry.attributes.clone();
                }
                _ => {}
            }
            item.fmt(out)?;
            // An entry that has lost its deltas ends in a number, which must not run into the next one.
            if matches!(item.part, Part::Entry(_))
                && let Some(next) = self.items.get(index + 1)
                && !matches!(next.part, Part::Trivia(_))
                && !item.spelling.says(&item.part)
            {
                out.write_str(" ")?;
            }
        }
        Ok(())
    }
}

impl Display for Item {
    fn fmt(&self, out: &mut Formatter) -> Result {
        self.spelling.print(&self.part, out, |out| match &self.part {
            Part::Trivia(text) | Part::Attribute(text) => out.write_str(text),
            Part::Group { name, sample: None } => write!(out, "GROUP {name}"),
            Part::Group { name, sample: Some(sample) } => write!(out, "GROUP {name} \"{sample}\""),
            Part::Category(name) => write!(out, "CATEGORY {name}"),
            Part::Setting(setting) => setting.fmt(out),
            Part::Entry(entry) => entry.fmt(out),
            Part::Call { arguments, function } => {
                out.write_str("ASM(\"CALL[], ")?;
                write_list(out, ", ", arguments.iter().copied().chain([i32::from(*function)]))?;
                out.write_str("\")")
            }
            Part::Assembly(text) => write!(out, "ASM(\"{text}\")"),
        })
    }
}

impl Display for Setting {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::FunctionBias(bias) => write!(out, "FPgmBias = {bias}"),
            Self::InstructionsOn { smallest, largest } => {
                write!(out, "InstructionsOn @{smallest}..{largest}")
            }
            Self::DropOutControlOff(size) => write!(out, "DropOutCtrlOff @{size}"),
            Self::ScanControl(flags) => write!(out, "ScanCtrl = {flags}"),
            Self::ScanType(kind) => write!(out, "ScanType = {kind}"),
            Self::CutIn(first, steps) => {
                write!(out, "CvtCutIn = {}", Fraction(*first))?;
                for &(cut_in, size) in steps {
                    write!(out, ", {}@{size}", Fraction(cut_in))?;
                }
                Ok(())
            }
            Self::ClearTypeControl(native) => write!(out, "ClearTypeCtrl = {native}"),
            Self::LinearAdvanceWidths(linear) => write!(out, "LinearAdvanceWidths = {linear}"),
        }
    }
}

impl Display for Entry {
    fn fmt(&self, out: &mut Formatter) -> Result {
        write!(out, "{}: {:5}", self.number, self.value)?;
        if let Some(inheritance) = self.inheritance {
            let sign = if inheritance.relative { '~' } else { '=' };
            write!(out, " {sign} {} @{}", inheritance.parent, inheritance.size)?;
        }
        for list in self.deltas.iter().filter(|list| !list.deltas.is_empty()) {
            write!(out, " {}(", delta_name(list.mode))?;
            write_list(out, ", ", &list.deltas)?;
            out.write_str(")")?;
        }
        Ok(())
    }
}
