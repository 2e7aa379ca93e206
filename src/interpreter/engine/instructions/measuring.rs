//! The instructions that measure points.

use super::{Engine, Outcome};

impl Engine<'_, '_> {
    /// `GC[a]`, get coordinate. The flag measures the outline as it was before hinting.
    ///
    /// Pops a point in zp2, and pushes its position along the projection vector, or with the flag along the dual one.
    pub(super) fn op_gc(&mut self, unhinted: bool) -> Outcome {
        let point = self.stack.pop()?;
        let coordinate = if unhinted {
            self.node(self.zp2, point).map(|node| node.original.along(self.vectors.dual))
        } else {
            self.coordinate(self.zp2, point)
        };
        self.stack.push_reading(coordinate)
    }

    /// `MD[a]`, measure distance. The second of its two opcodes measures the outline as it was before hinting.
    ///
    /// Pops the point `to` in zp0 and the point `from` in zp1, and pushes the signed distance between them.
    pub(super) fn op_md(&mut self, unhinted: bool) -> Outcome {
        let [to, from] = self.stack.pop_many()?;
        let distance = self.measure_distance(from, to, unhinted);
        self.stack.push_reading(distance)
    }

    fn measure_distance(&self, from: i32, to: i32, unhinted: bool) -> Outcome<i32> {
        let from = self.node(self.zp1, from)?;
        let to = self.node(self.zp0, to)?;
        Ok(if unhinted { self.unhinted_distance(&from, &to) } else { self.current_distance(&from, &to) })
    }
}
