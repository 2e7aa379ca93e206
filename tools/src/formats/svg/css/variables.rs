//! Custom properties, and the `var()` that reads them.

use super::syntax;
use crate::limits::{MAX_CSS_VALUE_BYTES, MAX_CSS_VARIABLE_DEPTH};
use std::collections::BTreeMap;

/// Why a value that has `var()` could not be written out.
pub enum Failure {
    /// The variable of this name has no value, and there is no fallback.
    Undefined(String),
    PastLimit,
}

/// The custom properties of one element, which may refer to each other in any order.
pub struct Variables<'a> {
    /// Those that it inherits, and those of its own that have been written out.
    pub values: &'a mut BTreeMap<String, String>,
    pub pending: BTreeMap<String, String>,
}

impl Variables<'_> {
    pub fn resolve_all(&mut self) -> Result<(), Failure> {
        while let Some(name) = self.pending.keys().next().cloned() {
            self.resolve(&name, 0)?;
        }
        Ok(())
    }

    /// Writes out a pending variable. It has no value meanwhile, which ends a cycle.
    fn resolve(&mut self, name: &str, depth: usize) -> Result<(), Failure> {
        let Some(value) = self.pending.remove(name).filter(|value| value != "inherit" && value != "unset")
        else {
            return Ok(());
        };
        self.values.remove(name);
        match self.substitute(&value, depth + 1) {
            Ok(value) if value != "initial" => drop(self.values.insert(name.into(), value)),
            Err(Failure::PastLimit) => return Err(Failure::PastLimit),
            _ => {}
        }
        Ok(())
    }

    /// The text with each `var()` replaced by its value.
    pub fn substitute(&mut self, mut text: &str, depth: usize) -> Result<String, Failure> {
        let mut written = String::new();
        while let Some(start) = find_var(text) {
            if depth > MAX_CSS_VARIABLE_DEPTH || written.len() > MAX_CSS_VALUE_BYTES {
                return Err(Failure::PastLimit);
            }
            written += &text[..start];
            let (arguments, rest) = syntax::split_once(&text[start + "var(".len()..], b')');
            let (name, fallback) = syntax::split_once(arguments, b',');
            let name = name.trim();
            self.resolve(name, depth)?;
            written += &match (self.values.get(name), fallback) {
                (Some(value), _) => value.clone(),
                (None, Some(fallback)) => self.substitute(fallback.trim(), depth + 1)?,
                (None, None) => return Err(Failure::Undefined(name.into())),
            };
            text = rest.unwrap_or_default();
        }
        Ok(written + text)
    }
}

pub fn find_var(text: &str) -> Option<usize> {
    text.as_bytes().windows("var(".len()).position(|bytes| bytes.eq_ignore_ascii_case(b"var("))
}
