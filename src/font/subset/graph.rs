//! Builds a layout table from parts that refer to each other. Equal parts are stored once.

use std::collections::HashMap;
use std::rc::Rc;

/// What a part takes beside its cells, in a table that grows by doubling.
const PART_BYTES: usize = 160;

/// Names a part of a [`Graph`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Part(u32);

impl Part {
    /// No part. An offset to it is null.
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Word(u16),
    Offset(Part),
    /// An offset of two words.
    LongOffset(Part),
}

impl Cell {
    /// Nothing is counted that was not counted in one word before it was cut.
    pub fn count(count: usize) -> Self {
        Self::Word(count as u16)
    }

    fn bytes(self) -> usize {
        if matches!(self, Self::LongOffset(_)) { 4 } else { 2 }
    }
}

/// A count, and that many cells.
pub(super) fn counted(cells: impl ExactSizeIterator<Item = Cell>) -> impl Iterator<Item = Cell> {
    [Cell::count(cells.len())].into_iter().chain(cells)
}

pub(super) fn offsets(parts: &[Part]) -> impl ExactSizeIterator<Item = Cell> {
    parts.iter().map(|&part| Cell::Offset(part))
}

pub(super) struct Graph {
    /// The first stands for [`Part::NONE`].
    parts: Vec<Rc<[Cell]>>,
    known: HashMap<Rc<[Cell]>, Part, foldhash::fast::RandomState>,
    /// The bytes of memory that it may still take.
    room: usize,
}

impl Graph {
    pub fn new(room: usize) -> Self {
        Self { parts: vec![Rc::from([])], known: HashMap::default(), room }
    }

    /// Fails if `count` more cells would not fit.
    pub fn check_room(&self, count: usize) -> Option<()> {
        (count.saturating_mul(size_of::<Cell>()) <= self.room).then_some(())
    }

    /// Counts the memory of `count` cells that are held elsewhere.
    pub fn take_room(&mut self, count: usize) -> Option<()> {
        self.check_room(count).map(|()| self.room -= count * size_of::<Cell>())
    }

    /// Parts are written in the reverse of the order in which they are added.
    pub fn add(&mut self, cells: impl IntoIterator<Item = Cell>) -> Option<Part> {
        let cells: Rc<[Cell]> = cells.into_iter().collect();
        if let Some(&part) = self.known.get(&cells) {
            return Some(part);
        }
        self.room = self.room.checked_sub(size_of_val(&*cells) + PART_BYTES)?;
        let part = Part(self.parts.len() as u32);
        self.parts.push(cells.clone());
        self.known.insert(cells, part);
        Some(part)
    }

    /// Later parts share nothing with earlier ones, which may be out of an offset's reach.
    pub fn stop_sharing(&mut self) {
        self.known.clear();
    }

    /// A coverage table of glyphs that ascend, in the shorter of its formats.
    pub fn coverage(&mut self, glyphs: &[u16]) -> Option<Part> {
        let ranges = || glyphs.chunk_by(|a, b| a + 1 == *b);
        if glyphs.len() <= 3 * ranges().count() {
            return self.add([1, glyphs.len() as u16].iter().chain(glyphs).map(|&word| Cell::Word(word)));
        }
        let mut words = vec![2, ranges().count() as u16];
        let mut index = 0;
        for range in ranges() {
            words.extend([range[0], range[range.len() - 1], index as u16]);
            index += range.len();
        }
        self.add(words.into_iter().map(Cell::Word))
    }

    /// A class definition of glyphs that ascend, in the shorter of its formats.
    pub fn classes(&mut self, classed: &[Classed]) -> Option<Part> {
        let classed: Vec<Classed> = classed.iter().copied().filter(|entry| entry.class != 0).collect();
        let ranges = || classed.chunk_by(|a, b| a.glyph + 1 == b.glyph && a.class == b.class);
        let first = classed.first().map_or(0, |entry| entry.glyph);
        let span = classed.last().map_or(0, |last| usize::from(last.glyph - first) + 1);
        let mut words;
        if span < (3 * ranges().count()).min(u16::MAX.into()) {
            words = vec![1, first, span as u16];
            words.resize(3 + span, 0);
            classed.iter().for_each(|entry| words[3 + usize::from(entry.glyph - first)] = entry.class);
        } else {
            words = vec![2, ranges().count() as u16];
            words.extend(ranges().flat_map(|run| [run[0].glyph, run[run.len() - 1].glyph, run[0].class]));
        }
        self.add(words.into_iter().map(Cell::Word))
    }

    /// The bytes of `root` and of all that it leads to, or `None` if an offset cannot reach.
    pub fn write(&self, root: Part) -> Option<Vec<u8>> {
        let parts = &self.parts[..=root.0 as usize];
        // A part was added after those that it refers to, so one pass from the root finds and places them all.
        let mut starts = vec![None; parts.len()];
        starts[root.0 as usize] = Some(0);
        let mut length = 0;
        for (index, cells) in parts.iter().enumerate().skip(1).rev() {
            let Some(start) = &mut starts[index] else { continue };
            *start = length;
            for &cell in cells.iter() {
                length += cell.bytes();
                if let Cell::Offset(part) | Cell::LongOffset(part) = cell {
                    starts[part.0 as usize] = Some(0);
                }
            }
        }
        let mut bytes = Vec::with_capacity(length);
        for (cells, start) in parts.iter().zip(&starts).rev() {
            let Some(start) = start else { continue };
            let distance = |part: Part| starts[part.0 as usize].map_or(0, |end| end.saturating_sub(*start));
            for &cell in cells.iter() {
                match cell {
                    Cell::Word(word) => bytes.extend(word.to_be_bytes()),
                    Cell::Offset(part) => bytes.extend(u16::try_from(distance(part)).ok()?.to_be_bytes()),
                    Cell::LongOffset(part) => bytes.extend(u32::try_from(distance(part)).ok()?.to_be_bytes()),
                }
            }
        }
        Some(bytes)
    }
}

/// A glyph and its class.
#[derive(Clone, Copy)]
pub(super) struct Classed {
    pub glyph: u16,
    pub class: u16,
}
