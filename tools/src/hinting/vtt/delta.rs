//! Size-specific moves, as Talk and the Control Program write them: `-3/8@12;15..18`.

use super::Problem;
use super::scanner::Scanner;
use super::spelling::Fraction;
use crate::limits::MAX_DELTA_AMOUNT;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

/// The rendering in which a delta applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeltaMode {
    Always,
    BlackAndWhite,
    Grey,
    ClearType,
}

/// An amount, and the sizes at which it applies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Delta {
    /// In 64ths of a pixel.
    pub amount: i32,
    /// In pixels per em.
    pub sizes: Vec<RangeInclusive<u8>>,
    /// A trailing `%n`, which overrides the statement's mode.
    pub rendering: Option<u16>,
}

/// Reads a size in pixels per em.
pub(super) fn parse_size(scanner: &mut Scanner) -> Result<u8, Problem> {
    match scanner.whole("size (1 to 255)")? {
        0 => scanner.fail("0 is not a valid size (1 to 255)"),
        size => Ok(size),
    }
}

impl Delta {
    /// The fewest deltas that move by these amounts, in 64ths of a pixel, at these sizes. VTT wants the sizes of a
    /// statement in ascending order, so an amount may come more than once.
    pub fn list(amounts: &BTreeMap<u16, i32>) -> Vec<Self> {
        let mut deltas = Vec::<Self>::new();
        for (&size, &amount) in amounts.iter().filter(|&(_, &amount)| amount != 0) {
            let Ok(size) = u8::try_from(size) else { break };
            let last = deltas.pop_if(|last| last.amount == amount);
            let mut delta = last.unwrap_or(Self { amount, sizes: Vec::new(), rendering: None });
            let adjoining = delta.sizes.pop_if(|sizes| sizes.end() + 1 == size);
            delta.sizes.push(adjoining.map_or(size, |sizes| *sizes.start())..=size);
            deltas.push(delta);
        }
        deltas
    }

    /// Reads what follows `amount@`.
    pub(super) fn parse_sizes(scanner: &mut Scanner, amount: i32) -> Result<Self, Problem> {
        if amount == 0 || amount.abs() > MAX_DELTA_AMOUNT {
            return scanner.fail("a delta moves by 1/64 to 8 pixels");
        }
        let mut sizes = Vec::new();
        loop {
            let low = parse_size(scanner)?;
            let high = if scanner.accept("..") { parse_size(scanner)? } else { low };
            if high < low {
                return scanner.fail(format!("the sizes {low}..{high} run backwards"));
            }
            sizes.push(low..=high);
            if !scanner.accept(";") {
                break;
            }
        }
        let rendering = if scanner.accept("%") { Some(scanner.whole("rendering mode")?) } else { None };
        Ok(Self { amount, sizes, rendering })
    }
}

impl fmt::Display for Delta {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", Fraction(self.amount))?;
        for (index, sizes) in self.sizes.iter().enumerate() {
            let separator = if index == 0 { '@' } else { ';' };
            write!(out, "{separator}{}", sizes.start())?;
            if sizes.end() != sizes.start() {
                write!(out, "..{}", sizes.end())?;
            }
        }
        if let Some(rendering) = self.rendering {
            write!(out, "%{rendering}")?;
        }
        Ok(())
    }
}
