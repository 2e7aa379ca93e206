//! Fits cells to any field, knowing only its values at each cell's [probes](super::probes).
//!
//! A cell is marked inside or outside if all its probes are out of range. Otherwise it gets one patch, or is divided.

use super::cell::{Address, Leaf, Square};
use super::probes::{FOLDED_SHARE, Probes, SLACK, U, V};
use super::target::Target;
use super::tree::CellSource;
use crate::error::Result;
use crate::field::{Field, Query, Sample};
use crate::shape::Point;
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;

pub(super) struct FieldCells<'a> {
    pub field: &'a dyn Field,
    pub target: Target,
}

impl CellSource for FieldCells<'_> {
    fn leaf(&mut self, address: Address) -> Result<Option<Leaf>> {
        let square = self.target.root.part(address);
        let place = |probe: usize| Point::new(U.as_flattened()[probe], V.as_flattened()[probe]);
        let points: [Point; 2 * LANES] =
            std::array::from_fn(|probe| square.centre + place(probe) * square.half);
        let mut samples = [Sample::default(); 2 * LANES];
        self.field.sample(&points, Query::within(self.target.range + 4.0 * square.half), &mut samples);
        let distances = samples.map(|sample| sample.distance);
        Ok(vectorised!(simd => self.fit(simd, address, &square, &distances)))
    }
}

impl FieldCells<'_> {
    #[inline(always)]
    fn fit<S: Simd>(
        &self,
        simd: S,
        address: Address,
        square: &Square,
        distances: &[f32; 2 * LANES],
    ) -> Option<Leaf> {
        let values =
            [Lanes::from_slice(simd, &distances[..LANES]), Lanes::from_slice(simd, &distances[LANES..])];
        let band = self.target.range + SLACK * square.half;
        if values[0].max(values[1]).reduce_max() <= -band {
            return Some(Leaf::Outside);
        }
        if values[0].min(values[1]).reduce_min() >= band {
            return Some(Leaf::Inside);
        }
        // A clamped field looks flat from afar, and could hide ink between the probes.
        if SLACK * square.half > self.field.info().range {
            return self.target.leaf_if_finest(address, &values);
        }
        let patch = Probes::new(simd).fit(&values, band, FOLDED_SHARE * self.target.error);
        patch.map(Leaf::Smooth).or(self.target.leaf_if_finest(address, &values))
    }
}
