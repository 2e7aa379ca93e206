//! Reads TOML so that every mistake is told with its line and key.

use crate::limits::MAX_SCENE_NUMBER;
use anyhow::{Error, Result, anyhow};
use std::cell::RefCell;
use std::fmt::Display;
use std::ops::RangeInclusive;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// No number in a scene is larger than this.
pub(super) const ANY: RangeInclusive<f32> = -MAX_SCENE_NUMBER..=MAX_SCENE_NUMBER;
pub(super) const POSITIVE: RangeInclusive<f32> = 0.0..=MAX_SCENE_NUMBER;
pub(super) const SHARE: RangeInclusive<f32> = 0.0..=1.0;

/// Where something is written.
#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    line: usize,
    key: String,
}

#[derive(Clone)]
pub(super) struct Value<'a> {
    /// The offset of each line break in the text.
    breaks: &'a [usize],
    value: &'a DeValue<'a>,
    pub place: Place,
}

/// A table that remembers which keys were asked for.
pub(super) struct Table<'a> {
    pub whole: Value<'a>,
    entries: &'a DeTable<'a>,
    known: RefCell<Vec<&'static str>>,
}

impl Place {
    pub fn error(&self, cause: impl Display) -> Error {
        anyhow!(
            "line {}, {}: {cause:#}",
            self.line,
            if self.key.is_empty() { "the scene" } else { &self.key }
        )
    }

    /// Lays a failure at this place.
    pub fn blame<T>(&self, result: Result<T, impl Display>) -> Result<T> {
        result.map_err(|cause| self.error(cause))
    }
}

/// Parses `text` and gives its top table to `read`.
pub(super) fn read_document<T>(text: &str, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let document = DeTable::parse(text).map_err(|error| {
        let line = breaks.partition_point(|&at| at < error.span().map_or(0, |span| span.start));
        let written = text.lines().nth(line).unwrap_or_default().split('=').next().unwrap_or_default();
        Place { line: line + 1, key: written.trim().chars().take(40).collect() }.error(error.message())
    })?;
    let value = DeValue::Table(document.into_inner());
    Value { breaks: &breaks, value: &value, place: Place { line: 1, key: String::new() } }.table(read)
}

impl<'a> Value<'a> {
    fn child(&self, key: &str, value: &'a Spanned<DeValue<'a>>) -> Self {
        let line = self.breaks.partition_point(|&at| at < value.span().start) + 1;
        let key = [self.place.key.as_str(), key]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(".");
        Self { breaks: self.breaks, value: value.get_ref(), place: Place { line, key } }
    }

    fn expected(&self, what: &str) -> Error {
        self.place.error(format_args!("expected {what}, but found this {}", self.value.type_str()))
    }

    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    pub fn is_table(&self) -> bool {
        self.value.is_table()
    }

    fn exact_number(&self) -> Option<f64> {
        match self.value {
            DeValue::Integer(whole) => {
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
            }
            DeValue::Float(number) => number.as_str().parse().ok(),
            _ => None,
        }
    }

    pub fn number(&self, range: RangeInclusive<f32>) -> Result<f32> {
        let number = self.exact_number().ok_or_else(|| self.expected("a number"))? as f32;
        match range.contains(&number) {
            true => Ok(number),
            false => Err(self.place.error(format_args!(
                "{number} is not from {} to {}",
                range.start(),
                range.end()
            ))),
        }
    }

    pub fn count(&self, range: RangeInclusive<u32>) -> Result<u32> {
        let number = self.exact_number().filter(|number| number.fract() == 0.0);
        let number = number.ok_or_else(|| self.expected("a whole number"))?;
        match (f64::from(*range.start())..=f64::from(*range.end())).contains(&number) {
            true => Ok(number as u32),
            false => Err(self.place.error(format_args!(
                "{number} is not from {} to {}",
                range.start(),
                range.end()
            ))),
        }
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    /// The meaning of one of a few words.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let word = self.text()?;
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
            self.place.error(format_args!("{word:?} is not one of {}", words.join(", ")))
        })
    }

    /// Red, green, blue and alpha from `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`.
    pub fn color(&self) -> Result<[u8; 4]> {
        crate::formats::color::parse(self.text()?).map_err(|cause| self.place.error(cause))
    }

    pub fn list<T>(&self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        items.iter().map(|item| self.child("", item)).map(read).collect()
    }

    /// A list of exactly `N` numbers.
    pub fn numbers<const N: usize>(&self) -> Result<[f32; N]> {
        let numbers = self.list(|item| item.number(ANY))?;
        numbers.try_into().map_err(|_| self.place.error(format_args!("expected a list of {N} numbers")))
    }

    /// The entries of a table whose keys are the author's own.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>> {
        let table = self.value.as_table().ok_or_else(|| self.expected("a table"))?;
        Ok(table.iter().map(|(key, value)| (&**key.get_ref(), self.child(key.get_ref(), value))).collect())
    }

    /// Reads a table, and refuses any key that `read` did not ask for.
    pub fn table<T>(&self, read: impl FnOnce(&Table<'a>) -> Result<T>) -> Result<T> {
        let entries = self.value.as_table().ok_or_else(|| self.expected("a table"))?;
        let table = Table { whole: self.clone(), entries, known: RefCell::default() };
        let result = read(&table)?;
        let mut known = table.known.into_inner();
        known.sort_unstable();
        known.dedup();
        match self.entries()?.into_iter().find(|(key, _)| !known.contains(key)) {
            Some((_, value)) => {
                Err(value.place.error(format_args!("this key has no meaning here; use {}", known.join(", "))))
            }
            None => Ok(result),
        }
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &'static str) -> Option<Value<'a>> {
        self.known.borrow_mut().push(key);
        self.entries.get(key).map(|value| self.whole.child(key, value))
    }

    pub fn required(&self, key: &'static str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| self.whole.place.error(format_args!("the key {key} is missing")))
    }

    pub fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(&Value<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// No table, one, or a list of up to `most`.
    pub fn tables<T>(
        &self,
        key: &'static str,
        most: usize,
        read: impl Fn(&Table<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let Some(value) = self.get(key) else { return Ok(Vec::new()) };
        let tables = if value.is_list() { value.list(Ok)? } else { vec![value] };
        if let Some(extra) = tables.get(most) {
            return Err(extra.place.error(format_args!("there are more than the limit of {most}")));
        }
        tables.iter().map(|table| table.table(&read)).collect()
    }

    pub fn number(&self, key: &'static str, range: RangeInclusive<f32>, default: f32) -> Result<f32> {
        Ok(self.optional(key, |value| value.number(range))?.unwrap_or(default))
    }

    pub fn count(&self, key: &'static str, range: RangeInclusive<u32>, default: u32) -> Result<u32> {
        Ok(self.optional(key, |value| value.count(range))?.unwrap_or(default))
    }

    pub fn flag(&self, key: &'static str) -> Result<bool> {
        Ok(self.optional(key, Value::flag)?.unwrap_or(false))
    }
}
