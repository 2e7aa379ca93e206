//! Reads the values of msdf-atlas-gen's options, in the spellings that it takes.

use crate::cli::BadUsage;
use anyhow::Result;
use glyphfield::atlas::{Axes, Padding, Unit};
use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

/// An option, and the words that follow it.
pub struct Words<'a> {
    pub option: &'a str,
    pub rest: &'a [OsString],
}

/// The command line ended before an option had all its values.
#[derive(Debug)]
pub struct TooFewValues;

impl std::fmt::Display for TooFewValues {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("a value is missing")
    }
}

impl std::error::Error for TooFewValues {}

impl Words<'_> {
    pub fn path(&mut self) -> Result<PathBuf> {
        Ok(self.rest.split_off_first().ok_or(TooFewValues)?.into())
    }

    /// The next word as `read` understands it. `wanted` says what that takes.
    pub fn value<T>(&mut self, wanted: &str, read: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let word = self.rest.split_off_first().ok_or(TooFewValues)?;
        let refusal = || BadUsage(format!("{} takes {wanted}, not {word:?}", self.option)).into();
        word.to_str().and_then(read).ok_or_else(refusal)
    }

    pub fn text(&mut self) -> Result<String> {
        self.value("UTF-8 text", |word| Some(word.to_owned()))
    }

    pub fn number<T: FromStr>(&mut self, wanted: &str, is_allowed: fn(&T) -> bool) -> Result<T> {
        self.value(wanted, |word| word.trim().parse().ok().filter(is_allowed))
    }

    pub fn real(&mut self) -> Result<f32> {
        self.number("numbers", |value: &f32| value.is_finite())
    }

    pub fn positive(&mut self) -> Result<f32> {
        self.number("a positive number", |value: &f32| value.is_finite() && *value > 0.0)
    }

    pub fn count(&mut self) -> Result<u32> {
        self.number("whole numbers above 0", |&value| value > 0)
    }

    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        let find = |word: &str| choices.iter().find(|&&(name, _)| name == word).map(|&(_, value)| value);
        self.value(&format!("one of {}", names.join(", ")), find)
    }

    pub fn axes(&mut self) -> Result<Axes> {
        self.value("on, off, horizontal or vertical", |word| match word {
            "off" | "0" | "false" => Some(Axes::None),
            "on" | "1" | "true" | "hv" => Some(Axes::Both),
            "baseline" | "default" => Some(Axes::Vertical),
            _ if word.starts_with("disable") || word.starts_with('n') => Some(Axes::None),
            _ if word.starts_with("enable") || word.starts_with('y') => Some(Axes::Both),
            _ if word.starts_with('h') => Some(Axes::Horizontal),
            _ => word.starts_with('v').then_some(Axes::Vertical),
        })
    }

    /// The least turn, in degrees, that is a corner. Only the sine of the given angle counts.
    pub fn corner_angle(&mut self) -> Result<f32> {
        self.value("an angle in radians, or in degrees with a D", |word| {
            let degrees = match word.strip_suffix(['d', 'D']) {
                Some(degrees) => degrees.trim().parse::<f32>().ok()?,
                None => word.trim().parse::<f32>().ok()?.to_degrees(),
            };
            let turn = degrees.rem_euclid(360.0);
            degrees.is_finite().then(|| turn.min(180.0 - turn).max(0.0))
        })
    }

    pub fn uniform_padding(&mut self, unit: Unit) -> Result<Padding> {
        Ok(Padding::uniform(self.real()?, unit))
    }

    pub fn sided_padding(&mut self, unit: Unit) -> Result<Padding> {
        Ok(Padding { left: self.real()?, bottom: self.real()?, right: self.real()?, top: self.real()?, unit })
    }
}
