//! Values that may change with time.

use super::reader::{ANY, POSITIVE, Table, Value};
use anyhow::Result;
use glyphfield::shape::Point;
use std::ops::RangeInclusive;

/// From the share of the time between two keys to the share of the change.
type Ease = fn(f32) -> f32;

const EASES: [(&str, Ease); 5] = [
    ("smooth", |t| t * t * (3.0 - 2.0 * t)),
    ("linear", |t| t),
    ("in", |t| t * t),
    ("out", |t| t * (2.0 - t)),
    ("step", f32::floor),
];

/// Some numbers, either fixed or given at moments as `{ keys = [[seconds, value], ...], ease = "smooth" }`.
pub(super) struct Keyed {
    keys: Vec<(f32, Vec<f32>)>,
    ease: Ease,
}

impl Keyed {
    /// Reads the key of a table, where `read` makes numbers of one value.
    pub fn read(
        table: &Table,
        key: &'static str,
        default: &[f32],
        read: impl Fn(&Value) -> Result<Vec<f32>>,
    ) -> Result<Self> {
        let fixed = |numbers| Self { keys: vec![(0.0, numbers)], ease: EASES[0].1 };
        let Some(value) = table.get(key) else { return Ok(fixed(default.to_vec())) };
        if !value.is_table() {
            return read(&value).map(fixed);
        }
        value.table(|table| {
            let list = table.required("keys")?;
            let mut latest = None::<(f32, usize)>;
            let keys = list.list(|key| {
                let [time, value] = &key.list(Ok)?[..] else {
                    return Err(key.place.error("expected [seconds, value]"));
                };
                let time = time.number(POSITIVE)?;
                let numbers = read(value)?;
                match latest.replace((time, numbers.len())) {
                    Some((earlier, _)) if earlier >= time => {
                        Err(key.place.error("each key must be later than the last"))
                    }
                    Some((_, count)) if count != numbers.len() => {
                        Err(key.place.error("each key needs as many numbers as the last"))
                    }
                    _ => Ok((time, numbers)),
                }
            })?;
            if keys.is_empty() {
                return Err(list.place.error("there are no keys"));
            }
            Ok(Self { keys, ease: table.optional("ease", |ease| ease.choice(&EASES))?.unwrap_or(EASES[0].1) })
        })
    }

    pub fn read_number(
        table: &Table,
        key: &'static str,
        range: RangeInclusive<f32>,
        default: f32,
    ) -> Result<Self> {
        Self::read(table, key, &[default], |value| Ok(vec![value.number(range.clone())?]))
    }

    /// A pair of numbers, or one that stands for both.
    pub fn read_point(table: &Table, key: &'static str, default: f32) -> Result<Self> {
        let read = |value: &Value| {
            Ok(if value.is_list() { value.numbers::<2>()?.to_vec() } else { vec![value.number(ANY)?; 2] })
        };
        Self::read(table, key, &[default; 2], read)
    }

    /// One number or a list of them.
    pub fn read_profile(
        table: &Table,
        key: &'static str,
        range: RangeInclusive<f32>,
        default: f32,
    ) -> Result<Self> {
        let number = |value: Value| value.number(range.clone());
        Self::read(table, key, &[default], |value| {
            if value.is_list() { value.list(number) } else { Ok(vec![number(value.clone())?]) }
        })
    }

    /// The moment that stands for `time`. Times with the same moment have the same value.
    pub fn moment(&self, time: f32) -> f32 {
        time.clamp(self.keys[0].0, self.keys[self.keys.len() - 1].0)
    }

    /// When its keys are.
    pub fn times(&self) -> impl Iterator<Item = f32> {
        self.keys.iter().map(|key| key.0)
    }

    pub fn numbers(&self, time: f32) -> Vec<f32> {
        let next = self.keys.partition_point(|key| key.0 <= time);
        let from = &self.keys[next.saturating_sub(1)];
        let to = &self.keys[next.min(self.keys.len() - 1)];
        let share = if to.0 > from.0 { (self.ease)((time - from.0) / (to.0 - from.0)) } else { 0.0 };
        let mix = |(&from, &to): (&f32, &f32)| (from + (to - from) * share).clamp(from.min(to), from.max(to));
        from.1.iter().zip(&to.1).map(mix).collect()
    }

    pub fn number(&self, time: f32) -> f32 {
        self.numbers(time)[0]
    }

    pub fn points(&self, time: f32) -> Vec<Point> {
        self.numbers(time).as_chunks().0.iter().map(|&[x, y]| Point::new(x, y)).collect()
    }

    pub fn point(&self, time: f32) -> Point {
        self.points(time)[0]
    }
}
