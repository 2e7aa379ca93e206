//! Cuts the subtables of `GPOS` that adjust single glyphs and pairs.

use super::cutter::{Covered, Cutter, PerGlyph, class_of};
use super::graph::Cell::{self, Offset, Word};
use super::graph::{Classed, Part, counted, offsets};
use super::table::Table;
use std::collections::HashMap;

/// The bit of a value format for the advance in x.
const X_ADVANCE: u16 = 4;

/// A value record's placement in x and y, and its advance in x and y.
type Value = [u16; 4];

/// Says which of a value's lengths are stored. Its next four bits say which of them have a device table.
#[derive(Clone, Copy)]
struct Format(u16);

impl Format {
    fn read(table: Table<'_>, place: usize) -> Option<Self> {
        table.word(place).filter(|&bits| bits <= 0xFF).map(Self)
    }

    fn words(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The format of the same lengths once their devices have been applied.
    fn without_devices(self) -> Self {
        Self((self.0 | self.0 >> 4) & 0xF)
    }

    /// The shortest format for some values of this one. It stays empty or not, since a pair whose second value is
    /// not empty keeps its second glyph from starting another pair.
    fn narrowed_to<'a>(self, values: impl Iterator<Item = &'a Value>) -> Self {
        let bits = |value: &Value| (0..4).map(|field| u16::from(value[field] != 0) << field).sum::<u16>();
        let used = values.fold(0, |used, value| used | bits(value));
        Self(if used == 0 && self.0 != 0 { X_ADVANCE } else { used })
    }

    fn write(self, value: Value) -> impl Iterator<Item = Cell> {
        (0..4).filter(move |field| self.0 >> field & 1 != 0).map(move |field| Word(value[field]))
    }
}

/// Numbers equal things alike, in the order in which they first come.
fn numbered<T: Eq + std::hash::Hash>(things: impl Iterator<Item = T>) -> Vec<u16> {
    let mut known = HashMap::<T, u16, foldhash::fast::RandomState>::default();
    let number = |thing| {
        let next = known.len() as u16;
        *known.entry(thing).or_insert(next)
    };
    things.map(number).collect()
}

/// The place of the first thing with each of the numbers that [`numbered`] gave.
fn firsts(numbers: &[u16]) -> Vec<usize> {
    let mut places = Vec::new();
    for (place, &number) in numbers.iter().enumerate() {
        if usize::from(number) == places.len() {
            places.push(place);
        }
    }
    places
}

/// Gives each glyph the number of its class among `classes`, which ascend.
fn renumbered(classed: &[Classed], classes: &[u16], numbers: &[u16]) -> Vec<Classed> {
    let number = |class: u16| numbers[classes.partition_point(|&other| other < class)];
    classed.iter().map(|&Classed { glyph, class }| Classed { glyph, class: number(class) }).collect()
}

fn ascending(classes: impl Iterator<Item = u16>) -> Vec<u16> {
    classes.collect::<read_fonts::collections::IntSet<u16>>().iter().collect()
}

impl Cutter<'_> {
    fn value(&mut self, table: Table<'_>, mut place: usize, format: Format) -> Option<Value> {
        self.step(0)?;
        let mut value = Value::default();
        for bit in (0..8).filter(|bit| format.0 >> bit & 1 != 0) {
            let word = table.word(place)?;
            value[bit % 4] = if bit < 4 { word } else { self.varied(value[bit % 4], table.at(word))? };
            place += 1;
        }
        Some(value)
    }

    fn pair(&mut self, table: Table<'_>, place: usize, [first, second]: [Format; 2]) -> Option<[Value; 2]> {
        Some([self.value(table, place, first)?, self.value(table, place + first.words(), second)?])
    }

    /// A format, a coverage and a value format. Then comes one value for all in format 1, and a list in format 2.
    pub fn single_adjustment(&mut self, table: Table<'_>) -> Option<Part> {
        let format = Format::read(table, 2)?;
        let covered = self.covered(table.child(1)?)?;
        let place = |entry: &Covered| match table.word(0)? {
            1 => Some(3),
            2 if entry.index < table.word(3)?.into() => Some(4 + entry.index * format.words()),
            _ => None,
        };
        let values: Vec<Value> =
            covered.iter().map(|entry| self.value(table, place(entry)?, format)).collect::<Option<_>>()?;
        let Some(&first) = values.first() else { return Some(Part::NONE) };
        let format = format.narrowed_to(values.iter());
        let start = [Offset(self.coverage_of(&covered)?), Word(format.0)];
        if values.iter().all(|&value| value == first) {
            return self.graph.add([Word(1)].into_iter().chain(start).chain(format.write(first)));
        }
        let start = [Word(2)].into_iter().chain(start).chain([Cell::count(values.len())]);
        self.graph.add(start.chain(values.into_iter().flat_map(|value| format.write(value))))
    }

    /// A format, a coverage and two value formats, and then what the format has.
    pub fn pair_adjustment(&mut self, table: Table<'_>) -> Option<Part> {
        let formats = [Format::read(table, 2)?, Format::read(table, 3)?];
        match table.word(0)? {
            1 => self.pairs_of_glyphs(table, formats),
            2 => self.pairs_of_classes(table, formats),
            _ => None,
        }
    }

    /// Each first glyph has a set, which lists second glyphs and their two values.
    fn pairs_of_glyphs(&mut self, table: Table<'_>, formats: [Format; 2]) -> Option<Part> {
        let width = 1 + formats[0].words() + formats[1].words();
        let written = formats.map(Format::without_devices);
        let PerGlyph { coverage, parts } = self.cut_for_each(table, 4, |cutter, set| {
            let count = set.word(0)?.into();
            cutter.step(count)?;
            let mut cells = Vec::new();
            let mut kept = 0;
            for place in (0..count).map(|record| 1 + record * width) {
                let second = set.word(place)?;
                if cutter.keeps(second) {
                    let [one, other] = cutter.pair(set, place + 1, formats)?;
                    cells.push(Word(second));
                    cells.extend(written[0].write(one).chain(written[1].write(other)));
                    kept += 1;
                }
            }
            if kept == 0 { Some(Part::NONE) } else { cutter.graph.add([Word(kept)].into_iter().chain(cells)) }
        })?;
        if parts.is_empty() {
            return Some(Part::NONE);
        }
        let start = [Word(1), Offset(coverage), Word(written[0].0), Word(written[1].0)];
        self.graph.add(start.into_iter().chain(counted(offsets(&parts))))
    }

    /// Two class definitions, their counts of classes, and two values for each pair of classes. Classes that the kept
    /// glyphs no longer tell apart are merged.
    fn pairs_of_classes(&mut self, table: Table<'_>, formats: [Format; 2]) -> Option<Part> {
        let row_count = table.word(6)?;
        let column_count = table.word(7)?;
        let first_definition = self.classed(table.child(4))?;
        let classed =
            |entry: Covered| Classed { glyph: entry.glyph, class: class_of(&first_definition, entry.glyph) };
        let mut first: Vec<Classed> = self.covered(table.child(1)?)?.into_iter().map(classed).collect();
        first.retain(|entry| entry.class < row_count);
        if first.is_empty() {
            return Some(Part::NONE);
        }
        let second = self.classed(table.child(5))?;
        let rows = ascending(first.iter().map(|entry| entry.class));
        let columns = ascending(second.iter().map(|entry| entry.class).chain([0]));
        columns.iter().all(|&column| column < column_count).then_some(())?;
        self.graph.check_room(rows.len().saturating_mul(8 * columns.len()))?;

        let width = formats[0].words() + formats[1].words();
        let mut values = Vec::with_capacity(rows.len() * columns.len());
        for &row in &rows {
            for &column in &columns {
                let record = usize::from(row) * usize::from(column_count) + usize::from(column);
                values.push(self.pair(table, record.checked_mul(width)?.checked_add(8)?, formats)?);
            }
        }
        let column = |place: usize| values[place..].iter().step_by(columns.len()).collect::<Vec<_>>();
        let row_numbers = numbered(values.chunks(columns.len()));
        let column_numbers = numbered((0..columns.len()).map(column));
        let [kept_rows, kept_columns] = [&row_numbers, &column_numbers].map(|numbers| firsts(numbers));
        let written = [0, 1].map(|side| formats[side].narrowed_to(values.iter().map(|pair| &pair[side])));
        let glyphs: Vec<u16> = first.iter().map(|entry| entry.glyph).collect();
        let mut cells = vec![
            Word(2),
            Offset(self.graph.coverage(&glyphs)?),
            Word(written[0].0),
            Word(written[1].0),
            Offset(self.graph.classes(&renumbered(&first, &rows, &row_numbers))?),
            Offset(self.graph.classes(&renumbered(&second, &columns, &column_numbers))?),
            Cell::count(kept_rows.len()),
            Cell::count(kept_columns.len()),
        ];
        for row in kept_rows {
            for column in &kept_columns {
                let [one, other] = values[row * columns.len() + column];
                cells.extend(written[0].write(one).chain(written[1].write(other)));
            }
        }
        self.graph.add(cells)
    }
}
