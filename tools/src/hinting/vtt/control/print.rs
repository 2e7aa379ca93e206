//! Prints a Control Program.

use super::attributes::Scope;
use super::{ControlProgram, Entry, Item, Part, Setting};
use crate::hinting::vtt::spelling::{Fraction, write_list};
use crate::hinting::vtt::{DeltaMode, LINE_END};
use std::fmt::{Display, Formatter, Result};

pub(super) const DELTA_NAMES: [(&str, DeltaMode); 4] = [
    ("Delta", DeltaMode::Always),
    ("BDelta", DeltaMode::BlackAndWhite),
    ("GDelta", DeltaMode::Grey),
    ("CDelta", DeltaMode::ClearType),
];

impl Display for ControlProgram {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut scope = Scope::default();
        for (index, item) in self.items.iter().enumerate() {
            match &item.part {
                Part::Group(name, _) => scope.groups.push(name.clone()),
                Part::Category(name) => scope.categories.push(name.clone()),
                Part::Attribute(word) => _ = scope.apply(word),
                Part::Entry(entry) if entry.attributes != scope.attributes => {
                    let pairs = entry.attributes.words().into_iter().zip(scope.attributes.words());
                    write_list(out, " ", pairs.filter(|(wanted, held)| wanted != held).map(|pair| pair.0))?;
                    out.write_str(LINE_END)?;
                    scope.attributes = entry.attributes.clone();
                }
                _ => {}
            }
            item.fmt(out)?;
            // An entry that has lost its deltas ends in a number, which must not run into the next one.
            if let (Part::Entry(_), Some(next)) = (&item.part, self.items.get(index + 1))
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
            Part::Group(name, None) => write!(out, "GROUP {name}"),
            Part::Group(name, Some(sample)) => write!(out, "GROUP {name} \"{sample}\""),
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
            Self::InstructionsOn(low, high) => write!(out, "InstructionsOn @{low}..{high}"),
            Self::DropOutControlOff(size) => write!(out, "DropOutCtrlOff @{size}"),
            Self::ScanControl(flags) => write!(out, "ScanCtrl = {flags}"),
            Self::ScanType(kind) => write!(out, "ScanType = {kind}"),
            Self::CutIn(first, steps) => {
                write!(out, "CvtCutIn = {}", Fraction(*first))?;
                steps.iter().try_for_each(|(cut_in, size)| write!(out, ", {}@{size}", Fraction(*cut_in)))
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
        for (mode, deltas) in self.deltas.iter().filter(|(_, deltas)| !deltas.is_empty()) {
            let name = DELTA_NAMES.iter().find(|named| named.1 == *mode).map_or("Delta", |named| named.0);
            write!(out, " {name}(")?;
            write_list(out, ", ", deltas)?;
            out.write_str(")")?;
        }
        Ok(())
    }
}
