//! The stored form of an adaptive field: its cells in order, with quantised coefficients.
//!
//! Version 1 writes those as plain numbers. Version 2 [entropy codes](super::cell_model) the same numbers.

use super::cell_model::{BRANCH, CREASE, CellModel, INSIDE, OUTSIDE, SMOOTH, StoredCell, StoredPatch};
use super::container::Version;
use super::entropy::{Decoder, Encoder};
use crate::adf::cell::{Address, Crease, Leaf, Patch, Square, Wedge};
use crate::adf::{Adf, CellSource, Tree};
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::field::{Field, FieldInfo};
use crate::limits::{MAX_STORED_LENGTH, MIN_STORED_LENGTH};
use crate::shape::{Point, Rect};

/// The share of a pack's error that building may use. Rounding nine coefficients takes the rest.
pub(crate) const BUILD_SHARE: f32 = 0.8;
const STEP_SHARE: f32 = (1.0 - BUILD_SHARE) / 4.5;
/// The coefficients of 1, u and v, which nearly every patch has, and the six that a straight edge lacks.
const PLANE: [usize; 3] = [0, 1, 3];
const CURVED: [usize; 6] = [2, 4, 6, 5, 7, 8];
const DIRECTION_STEPS: f32 = 127.0;

/// `error` is the pack's, of which the field has used [`BUILD_SHARE`].
pub(crate) fn write(adf: &Adf, error: f32, version: Version) -> Result<Vec<u8>> {
    let info = adf.info();
    let root = adf.tree.root;
    let step = error * STEP_SHARE;
    let Rect { x_min, y_min, x_max, y_max } = info.bounds;
    let mut writer = Writer::default();
    for value in [
        x_min,
        y_min,
        x_max,
        y_max,
        root.centre.x,
        root.centre.y,
        root.half,
        info.range,
        error,
        info.stroke_width.min(1e3),
    ] {
        writer.f32(value);
    }
    let grid = Grid { root, step };
    let cells = adf.tree.contents().map(|(address, leaf)| (address, grid.round(address, leaf)));
    match version {
        Version::Plain => write_plain(&mut writer, cells.map(|(_, cell)| cell)),
        Version::Coded => {
            let mut model = grid.model();
            let mut encoder = Encoder::default();
            cells.for_each(|(address, mut cell)| model.cell(&mut encoder, address.level, &mut cell));
            writer.bytes(&encoder.finish()?);
        }
    }
    Ok(writer.0)
}

/// How one field's values are rounded.
#[derive(Clone, Copy)]
struct Grid {
    root: Square,
    /// The unit of length.
    step: f32,
}

impl Grid {
    fn model(&self) -> CellModel {
        CellModel::new((self.root.half / self.step) as u32)
    }

    fn round(&self, address: Address, leaf: Option<Leaf>) -> StoredCell {
        let round = |patch: Patch| patch.0.map(|coefficient| (coefficient / self.step).round() as i32);
        let mut cell = StoredCell::default();
        cell.kind = match leaf {
            None => BRANCH,
            Some(Leaf::Outside) => OUTSIDE,
            Some(Leaf::Inside) => INSIDE,
            Some(Leaf::Smooth(patch)) => {
                cell.patches[0] = round(patch);
                SMOOTH
            }
            Some(Leaf::Crease(Crease { sheets, is_convex, wedge })) => {
                cell.patches = sheets.map(round);
                if let Some(Wedge { tip, arriving, leaving }) = wedge {
                    let tip = tip * (self.root.part(address).half / self.step);
                    cell.tip = [tip.x, tip.y].map(|value| value.round() as i32);
                    cell.directions = [arriving.x, arriving.y, leaving.x, leaving.y]
                        .map(|value| (value * DIRECTION_STEPS).round() as i8);
                }
                CREASE + u8::from(is_convex) + 2 * u8::from(wedge.is_some())
            }
        };
        cell
    }

    fn restore(&self, address: Address, cell: &StoredCell) -> Option<Leaf> {
        let length = |steps: i32| steps as f32 * self.step;
        let patch = |steps: StoredPatch| Patch(steps.map(length));
        let wedge = || {
            let tip =
                Point::new(length(cell.tip[0]), length(cell.tip[1])) * (1.0 / self.root.part(address).half);
            let [ax, ay, lx, ly] = cell.directions.map(|value| f32::from(value) / DIRECTION_STEPS);
            Wedge { tip, arriving: Point::new(ax, ay), leaving: Point::new(lx, ly) }
        };
        Some(match cell.kind {
            BRANCH => return None,
            OUTSIDE => Leaf::Outside,
            INSIDE => Leaf::Inside,
            SMOOTH => Leaf::Smooth(patch(cell.patches[0])),
            kind => Leaf::Crease(Crease {
                sheets: cell.patches.map(patch),
                is_convex: kind & 1 != 0,
                wedge: cell.has_wedge().then(wedge),
            }),
        })
    }
}

fn write_plain(writer: &mut Writer, cells: impl Iterator<Item = StoredCell>) {
    let mut kinds = Vec::new();
    let mut values = Writer::default();
    for cell in cells {
        kinds.push(cell.kind);
        cell.patches[..cell.patch_count()].iter().for_each(|patch| write_patch(&mut values, patch));
        if cell.has_wedge() {
            cell.tip.into_iter().for_each(|value| values.signed(value));
            values.bytes(&cell.directions.map(|value| value as u8));
        }
    }
    let pair = |pair: &[u8]| pair[0] | pair.get(1).map_or(0, |second| second << 4);
    writer.list(kinds.chunks(2).map(pair), Writer::byte);
    writer.bytes(&values.0);
}

fn write_patch(writer: &mut Writer, steps: &StoredPatch) {
    PLANE.iter().for_each(|&index| writer.signed(steps[index]));
    writer.byte(CURVED.iter().rev().fold(0, |mask, &index| mask << 1 | u8::from(steps[index] != 0)));
    CURVED.iter().filter(|&&index| steps[index] != 0).for_each(|&index| writer.signed(steps[index]));
}

pub(super) fn read(bytes: &[u8], version: Version) -> Result<Adf> {
    let mut reader = Reader(bytes);
    let bounds = Rect::new(reader.f32()?, reader.f32()?, reader.f32()?, reader.f32()?);
    let root = Square { centre: Point::new(reader.f32()?, reader.f32()?), half: reader.f32()? };
    let range = reader.f32()?;
    let error = reader.f32()?;
    let stroke_width = reader.f32()?;
    ensure!(
        [root.half, range, error]
            .iter()
            .all(|length| (MIN_STORED_LENGTH..=MAX_STORED_LENGTH).contains(length))
            && stroke_width > 0.0,
        BadData,
        "a field in the pack has an impossible size"
    );
    let grid = Grid { root, step: error * STEP_SHARE };
    let tree = match version {
        Version::Plain => {
            Tree::grow(root, range, &mut PlainCells { grid, kinds: reader.blob()?, next: 0, reader })
        }
        Version::Coded => Tree::grow(
            root,
            range,
            &mut CodedCells { grid, model: grid.model(), decoder: Decoder::new(reader.0) },
        ),
    }?;
    Ok(Adf::from_tree(tree, FieldInfo { bounds, error, range, stroke_width, is_bound: false }))
}

struct PlainCells<'a> {
    grid: Grid,
    kinds: &'a [u8],
    next: usize,
    reader: Reader<'a>,
}

fn read_patch(reader: &mut Reader<'_>) -> Result<StoredPatch> {
    let mut patch = StoredPatch::default();
    for index in PLANE {
        patch[index] = reader.signed()?;
    }
    let mask = reader.byte()?;
    for bit in (0..CURVED.len()).filter(|bit| mask >> bit & 1 == 1) {
        patch[CURVED[bit]] = reader.signed()?;
    }
    Ok(patch)
}

impl CellSource for PlainCells<'_> {
    fn leaf(&mut self, address: Address) -> Result<Option<Leaf>> {
        let pair = self
            .kinds
            .get(self.next / 2)
            .ok_or_else(|| error!(BadData, "a field in the pack ends too soon"))?;
        let mut cell = StoredCell { kind: pair >> (4 * (self.next % 2)) & 7, ..StoredCell::default() };
        self.next += 1;
        for index in 0..cell.patch_count() {
            cell.patches[index] = read_patch(&mut self.reader)?;
        }
        if cell.has_wedge() {
            cell.tip = [self.reader.signed()?, self.reader.signed()?];
            cell.directions = self.reader.array()?.map(|byte| byte as i8);
        }
        Ok(self.grid.restore(address, &cell))
    }
}

struct CodedCells<'a> {
    grid: Grid,
    model: CellModel,
    decoder: Decoder<'a>,
}

impl CellSource for CodedCells<'_> {
    fn leaf(&mut self, address: Address) -> Result<Option<Leaf>> {
        let mut cell = StoredCell::default();
        self.model.cell(&mut self.decoder, address.level, &mut cell);
        self.decoder.check().map(|()| self.grid.restore(address, &cell))
    }
}
