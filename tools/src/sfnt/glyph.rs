//! The records of `glyf`, with points numbered as instructions see them.

use super::{FontFile, Reader};
use anyhow::{Context, Result, bail, ensure};
use std::ops::Range;

const HEADER_LENGTH: usize = 10;
const ARGUMENTS_ARE_WORDS: u16 = 0x1;
const HAS_SCALE: u16 = 0x8;
const MORE_COMPONENTS: u16 = 0x20;
const HAS_TWO_SCALES: u16 = 0x40;
const HAS_MATRIX: u16 = 0x80;
const HAS_INSTRUCTIONS: u16 = 0x100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
    pub on_curve: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn letter(self) -> &'static str {
        match self {
            Self::X => "X",
            Self::Y => "Y",
        }
    }

    /// A point's coordinate on this axis.
    pub fn of(self, point: Point) -> i32 {
        match self {
            Self::X => point.x,
            Self::Y => point.y,
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub glyph: u16,
    /// The record's flags, without those that only describe its encoding.
    pub flags: u16,
    /// An offset with [`Self::IS_OFFSET`], else a point of the glyph so far and a point of this component.
    pub arguments: [i32; 2],
    /// xx, xy, yx and yy, with 14 fractional bits.
    pub matrix: [i16; 4],
}

impl Component {
    pub const IS_OFFSET: u16 = 0x2;
    pub const ROUND_TO_GRID: u16 = 0x4;
    pub const USE_MY_METRICS: u16 = 0x200;
    pub const OVERLAP: u16 = 0x400;
    pub const SCALED_OFFSET: u16 = 0x800;
    pub const UNSCALED_OFFSET: u16 = 0x1000;
    pub const IDENTITY: [i16; 4] = [0x4000, 0, 0, 0x4000];

    pub fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}

/// A glyph in font units. A simple one has points, a composite has components, an empty one has neither.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Glyph {
    pub points: Vec<Point>,
    /// The last point of each contour.
    pub contour_ends: Vec<u16>,
    pub components: Vec<Component>,
    pub instructions: Vec<u8>,
    /// The x of the two side-bearing points, which are numbered after the outline's.
    pub sides: [i32; 2],
}

impl Glyph {
    pub fn is_composite(&self) -> bool {
        !self.components.is_empty()
    }

    /// The point numbers of each contour.
    pub fn contours(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        self.contour_ends.iter().map(move |&end| {
            let end = usize::from(end) + 1;
            std::mem::replace(&mut start, end)..end
        })
    }

    /// Twice the area of a contour's polygon, positive if it runs anticlockwise.
    pub fn doubled_area(&self, contour: Range<usize>) -> i64 {
        let points = &self.points[contour];
        let cross =
            |(a, b): (&Point, &Point)| i64::from(a.x) * i64::from(b.y) - i64::from(b.x) * i64::from(a.y);
        points.iter().zip(points.iter().cycle().skip(1)).map(cross).fold(0, i64::wrapping_add)
    }

    /// Whether the ink lies to the right of the direction of travel, as TrueType asks.
    pub fn is_clockwise(&self) -> bool {
        self.contours().map(|contour| self.doubled_area(contour)).fold(0, i64::wrapping_add) <= 0
    }

    /// The index of a point's contour. The side-bearing points come after the last.
    pub fn contour_of(&self, point: u16) -> usize {
        self.contour_ends.partition_point(|&end| end < point)
    }

    /// A point of the outline or a side-bearing point.
    pub fn point(&self, number: u16) -> Option<Point> {
        let number = usize::from(number);
        let side = || self.sides.get(number - self.points.len()).map(|&x| Point { x, y: 0, on_curve: true });
        self.points.get(number).copied().or_else(side)
    }

    fn parse(record: &[u8]) -> Result<Self> {
        let mut glyph = Self::default();
        let mut reader = Reader::at(record, HEADER_LENGTH);
        let contours = if record.is_empty() { 0 } else { Reader::new(record).i16()? };
        if contours < 0 {
            let has_instructions;
            (glyph.components, has_instructions) = read_components(&mut reader)?;
            if has_instructions && reader.remaining() > 0 {
                glyph.instructions = read_instructions(&mut reader)?.to_vec();
            }
        } else if contours > 0 {
            glyph.contour_ends = (0..contours).map(|_| reader.u16()).collect::<Result<_>>()?;
            ensure!(glyph.contour_ends.is_sorted_by(|a, b| a < b), "its contours are out of order");
            glyph.instructions = read_instructions(&mut reader)?.to_vec();
            let count = glyph.contour_ends.last().map_or(0, |&end| usize::from(end) + 1);
            glyph.points = read_points(&mut reader, count)?;
        }
        Ok(glyph)
    }
}

pub(super) fn is_sound(record: &[u8]) -> bool {
    Glyph::parse(record).is_ok()
}

/// The glyph's components alone, or none if it is simple or damaged.
pub(super) fn components_only(record: &[u8]) -> Glyph {
    let is_composite = Reader::new(record).i16().is_ok_and(|contours| contours < 0);
    is_composite.then(|| Glyph::parse(record).ok()).flatten().unwrap_or_default()
}

/// How many points a record claims to have.
fn point_count(record: &[u8]) -> Option<usize> {
    let last = usize::try_from(Reader::new(record).i16().ok()?).ok()?.checked_sub(1)?;
    Some(usize::from(Reader::at(record, HEADER_LENGTH + 2 * last).u16().ok()?) + 1)
}

fn read_instructions<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let length = reader.u16()?;
    reader.bytes(usize::from(length))
}

fn read_points(reader: &mut Reader, count: usize) -> Result<Vec<Point>> {
    const REPEATS: u8 = 0x8;
    let mut flags = Vec::with_capacity(count);
    while flags.len() < count {
        let flag = reader.u8()?;
        let repeats = if flag & REPEATS == 0 { 0 } else { reader.u8()? };
        flags.resize(count.min(flags.len() + 1 + usize::from(repeats)), flag);
    }
    let mut step = |is_short: bool, is_same_or_positive: bool| match (is_short, is_same_or_positive) {
        (true, true) => reader.u8().map(i32::from),
        (true, false) => reader.u8().map(|step| -i32::from(step)),
        (false, true) => Ok(0),
        (false, false) => reader.i16().map(i32::from),
    };
    let mut points = Vec::with_capacity(count);
    let mut x = 0;
    let mut y = 0;
    for flag in &flags {
        x += step(flag & 0x2 != 0, flag & 0x10 != 0)?;
        points.push(Point { x, y, on_curve: flag & 0x1 != 0 });
    }
    for (point, flag) in points.iter_mut().zip(&flags) {
        y += step(flag & 0x4 != 0, flag & 0x20 != 0)?;
        point.y = y;
    }
    let fits = |value: i32| i16::try_from(value).is_ok();
    ensure!(
        points.iter().all(|point| fits(point.x) && fits(point.y)),
        "a point lies outside the font's grid"
    );
    Ok(points)
}

/// Also says whether instructions follow.
fn read_components(reader: &mut Reader) -> Result<(Vec<Component>, bool)> {
    const ENCODING: u16 =
        ARGUMENTS_ARE_WORDS | HAS_SCALE | MORE_COMPONENTS | HAS_TWO_SCALES | HAS_MATRIX | HAS_INSTRUCTIONS;
    let mut components = Vec::new();
    loop {
        let flags = reader.u16()?;
        let glyph = reader.u16()?;
        let mut argument = || match (flags & ARGUMENTS_ARE_WORDS != 0, flags & Component::IS_OFFSET != 0) {
            (true, true) => reader.i16().map(i32::from),
            (true, false) => reader.u16().map(i32::from),
            (false, true) => reader.u8().map(|byte| i32::from(byte as i8)),
            (false, false) => reader.u8().map(i32::from),
        };
        let arguments = [argument()?, argument()?];
        let matrix = if flags & HAS_SCALE != 0 {
            reader.i16().map(|scale| [scale, 0, 0, scale])?
        } else if flags & HAS_TWO_SCALES != 0 {
            [reader.i16()?, 0, 0, reader.i16()?]
        } else if flags & HAS_MATRIX != 0 {
            [reader.i16()?, reader.i16()?, reader.i16()?, reader.i16()?]
        } else {
            Component::IDENTITY
        };
        components.push(Component { glyph, flags: flags & !ENCODING, arguments, matrix });
        if flags & MORE_COMPONENTS == 0 {
            return Ok((components, flags & HAS_INSTRUCTIONS != 0));
        }
    }
}

fn write_components(out: &mut Vec<u8>, components: &[Component], has_instructions: bool) {
    for (index, component) in components.iter().enumerate() {
        let byte_range = if component.has(Component::IS_OFFSET) { -128..128 } else { 0..256 };
        let are_words = !component.arguments.iter().all(|argument| byte_range.contains(argument));
        let (scale_flag, scales) = match component.matrix {
            Component::IDENTITY => (0, vec![]),
            [xx, 0, 0, yy] if xx == yy => (HAS_SCALE, vec![xx]),
            [xx, 0, 0, yy] => (HAS_TWO_SCALES, vec![xx, yy]),
            matrix => (HAS_MATRIX, matrix.to_vec()),
        };
        let sequel = match index + 1 < components.len() {
            true => MORE_COMPONENTS,
            false => u16::from(has_instructions) * HAS_INSTRUCTIONS,
        };
        out.extend((component.flags | u16::from(are_words) | scale_flag | sequel).to_be_bytes());
        out.extend(component.glyph.to_be_bytes());
        for argument in component.arguments {
            out.extend(&argument.to_be_bytes()[if are_words { 2 } else { 3 }..]);
        }
        out.extend(scales.into_iter().flat_map(i16::to_be_bytes));
    }
}

/// Appends `record` with other instructions and, if given, other components. Points are copied bytewise.
pub(super) fn write_record(
    out: &mut Vec<u8>,
    record: &[u8],
    instructions: &[u8],
    components: Option<&[Component]>,
) -> Result<()> {
    let length = u16::try_from(instructions.len()).context("its instructions exceed 65,535 bytes")?;
    let mut reader = Reader::new(record);
    let contours = if record.is_empty() { 0 } else { Reader::new(record).i16()? };
    if contours == 0 {
        out.extend(record);
    } else if contours < 0 {
        out.extend(reader.bytes(HEADER_LENGTH)?);
        let (stored, _) = read_components(&mut reader)?;
        write_components(out, components.unwrap_or(&stored), length > 0);
        if length > 0 {
            out.extend(length.to_be_bytes());
            out.extend(instructions);
        }
    } else {
        out.extend(reader.bytes(HEADER_LENGTH + 2 * contours as usize)?);
        read_instructions(&mut reader)?;
        out.extend(length.to_be_bytes());
        out.extend(instructions);
        out.extend(reader.bytes(reader.remaining())?);
    }
    Ok(())
}

impl FontFile<'_> {
    /// Each glyph's bytes in `glyf`.
    pub(super) fn glyph_records(&self) -> Result<Vec<&[u8]>> {
        if self.table(b"glyf").is_none() && (self.table(b"CFF ").is_some() || self.table(b"CFF2").is_some()) {
            bail!("the font has CFF outlines, which take no TrueType instructions; convert it to TTF first");
        }
        let table = self.required(b"glyf")?;
        let mut offsets = Reader::new(self.required(b"loca")?);
        let is_long = self.field(b"head", 50)? != 0;
        let mut next = || {
            let offset = if is_long { offsets.u32() } else { offsets.u16().map(|half| 2 * u32::from(half)) };
            offset.map(|offset| offset as usize).context("the loca table is damaged")
        };
        let mut start = next()?;
        (0..self.glyph_count()?)
            .map(|id| {
                let end = next()?;
                let record = table.get(std::mem::replace(&mut start, end)..end);
                record.with_context(|| format!("the loca table is damaged at glyph {id}"))
            })
            .collect()
    }

    /// Every glyph of a TrueType font, at a variable font's default instance.
    pub fn glyphs(&self) -> Result<Vec<Glyph>> {
        /// Three times the points of a large CJK font. Repeated flags let a small table claim far more.
        const MAX_POINTS_IN_FONT: usize = 30_000_000;
        let records = self.glyph_records()?;
        let points: usize = records.iter().filter_map(|record| point_count(record)).sum();
        ensure!(points <= MAX_POINTS_IN_FONT, "the font has over {MAX_POINTS_IN_FONT} points");
        let long_metrics = self.field(b"hhea", 34)?;
        let mut metrics = Reader::new(self.required(b"hmtx")?);
        let mut glyphs = Vec::with_capacity(records.len());
        let mut advance = 0;
        for (id, record) in records.into_iter().enumerate() {
            let mut glyph = Glyph::parse(record).with_context(|| format!("glyph {id} is damaged"))?;
            if id < usize::from(long_metrics) {
                advance = metrics.u16().context("the hmtx table is damaged")?;
            }
            let [x_min, bearing] = [Reader::at(record, 2).i16(), metrics.i16()].map(|x| x.unwrap_or(0));
            let left = i32::from(x_min) - i32::from(bearing);
            glyph.sides = [left, left + i32::from(advance)];
            glyphs.push(glyph);
        }
        Ok(glyphs)
    }
}
