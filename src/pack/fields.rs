//! The stored form of an adaptive field: its cells in order, with quantised coefficients.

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

const BRANCH: u8 = 0;
const OUTSIDE: u8 = 1;
const INSIDE: u8 = 2;
const SMOOTH: u8 = 3;
/// Creases add one if they are convex and two if they have a wedge.
const CREASE: u8 = 4;

/// `error` is the pack's, of which the field has used [`BUILD_SHARE`].
pub(crate) fn write(adf: &Adf, error: f32) -> Vec<u8> {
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
    let mut kinds = Vec::new();
    let mut values = Writer::default();
    for (address, leaf) in adf.tree.contents() {
        kinds.push(match leaf {
            None => BRANCH,
            Some(Leaf::Outside) => OUTSIDE,
            Some(Leaf::Inside) => INSIDE,
            Some(Leaf::Smooth(patch)) => {
                write_patch(&mut values, &patch, step);
                SMOOTH
            }
            Some(Leaf::Crease(Crease { sheets, is_convex, wedge })) => {
                sheets.iter().for_each(|sheet| write_patch(&mut values, sheet, step));
                if let Some(Wedge { tip, arriving, leaving }) = wedge {
                    let tip = tip * (root.part(address).half / step);
                    [tip.x, tip.y].into_iter().for_each(|value| values.signed(value.round() as i32));
                    values.bytes(
                        &[arriving.x, arriving.y, leaving.x, leaving.y]
                            .map(|value| (value * DIRECTION_STEPS).round() as i8 as u8),
                    );
                }
                CREASE + u8::from(is_convex) + 2 * u8::from(wedge.is_some())
            }
        });
    }
    writer.blob(
        &kinds
            .chunks(2)
            .map(|pair| pair[0] | pair.get(1).map_or(0, |second| second << 4))
            .collect::<Vec<_>>(),
    );
    writer.bytes(&values.0);
    writer.0
}

fn write_patch(writer: &mut Writer, patch: &Patch, step: f32) {
    let steps = patch.0.map(|coefficient| (coefficient / step).round() as i32);
    PLANE.iter().for_each(|&index| writer.signed(steps[index]));
    writer.byte(CURVED.iter().rev().fold(0, |mask, &index| mask << 1 | u8::from(steps[index] != 0)));
    CURVED.iter().filter(|&&index| steps[index] != 0).for_each(|&index| writer.signed(steps[index]));
}

pub(super) fn read(bytes: &[u8]) -> Result<Adf> {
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
    let kinds = reader.blob()?;
    let tree =
        Tree::grow(root, range, &mut StoredCells { root, step: error * STEP_SHARE, kinds, next: 0, reader })?;
    Ok(Adf::from_tree(tree, FieldInfo { bounds, error, range, stroke_width, is_bound: false }))
}

struct StoredCells<'a> {
    root: Square,
    step: f32,
    kinds: &'a [u8],
    next: usize,
    reader: Reader<'a>,
}

impl StoredCells<'_> {
    fn length(&mut self) -> Result<f32> {
        Ok(self.reader.signed()? as f32 * self.step)
    }

    fn patch(&mut self) -> Result<Patch> {
        let mut patch = Patch::default();
        for index in PLANE {
            patch.0[index] = self.length()?;
        }
        let mask = self.reader.byte()?;
        for bit in (0..CURVED.len()).filter(|bit| mask >> bit & 1 == 1) {
            patch.0[CURVED[bit]] = self.length()?;
        }
        Ok(patch)
    }

    fn wedge(&mut self, address: Address) -> Result<Wedge> {
        let tip = Point::new(self.length()?, self.length()?) * (1.0 / self.root.part(address).half);
        let [ax, ay, lx, ly] = self.reader.array()?.map(|byte| f32::from(byte as i8) / DIRECTION_STEPS);
        Ok(Wedge { tip, arriving: Point::new(ax, ay), leaving: Point::new(lx, ly) })
    }
}

impl CellSource for StoredCells<'_> {
    fn leaf(&mut self, address: Address) -> Result<Option<Leaf>> {
        let pair = self
            .kinds
            .get(self.next / 2)
            .ok_or_else(|| error!(BadData, "a field in the pack ends too soon"))?;
        let kind = pair >> (4 * (self.next % 2)) & 7;
        self.next += 1;
        Ok(Some(match kind {
            BRANCH => return Ok(None),
            OUTSIDE => Leaf::Outside,
            INSIDE => Leaf::Inside,
            SMOOTH => Leaf::Smooth(self.patch()?),
            _ => Leaf::Crease(Crease {
                sheets: [self.patch()?, self.patch()?],
                is_convex: kind & 1 != 0,
                wedge: (kind & 2 != 0).then(|| self.wedge(address)).transpose()?,
            }),
        }))
    }
}
