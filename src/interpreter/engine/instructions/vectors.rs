//! The instructions that set and read the freedom and projection vectors.

use super::{Engine, Outcome};
use crate::interpreter::Point;

impl Engine<'_, '_> {
    /// `SVTCA[a]`, set vectors to coordinate axis. The flag picks x, and not y.
    ///
    /// Takes nothing from the stack. Sets both the freedom and the projection vector to that axis.
    pub(super) fn op_svtca(&mut self, is_x: bool) {
        self.op_spvtca(is_x);
        self.op_sfvtca(is_x);
    }

    /// `SPVTCA[a]`, set projection vector to coordinate axis. The flag picks x, and not y.
    ///
    /// Takes nothing from the stack.
    pub(super) fn op_spvtca(&mut self, is_x: bool) {
        self.vectors.set_projection(axis_vector(is_x));
    }

    /// `SFVTCA[a]`, set freedom vector to coordinate axis. The flag picks x, and not y.
    ///
    /// Takes nothing from the stack.
    pub(super) fn op_sfvtca(&mut self, is_x: bool) {
        self.vectors.freedom = axis_vector(is_x);
    }

    /// `SPVTL[a]`, set projection vector to line. The flag turns the vector across the line.
    ///
    /// Pops the point `to` in zp1 and the point `from` in zp2, whose present positions give the line.
    pub(super) fn op_spvtl(&mut self, across: bool) -> Outcome {
        let [to, from] = self.stack.pop_many()?;
        let end = self.node(self.zp1, to)?;
        let start = self.node(self.zp2, from)?;
        self.vectors.set_projection(line_vector(end.current - start.current, across));
        self.vectors.projection_line = Some([self.zp1.id(to), self.zp2.id(from)]);
        Ok(())
    }

    /// `SDPVTL[a]`, set dual projection vector to line. The flag turns the vectors across the line.
    ///
    /// Pops the point `to` in zp1 and the point `from` in zp2. Their present positions give the projection vector, and
    /// their positions before hinting give the dual one.
    pub(super) fn op_sdpvtl(&mut self, across: bool) -> Outcome {
        let [to, from] = self.stack.pop_many()?;
        let end = self.node(self.zp1, to)?;
        let start = self.node(self.zp2, from)?;
        // FreeType turns neither vector if the points began at one position.
        let across = across && end.original != start.original;
        self.vectors.projection = line_vector(end.current - start.current, across);
        self.vectors.dual = line_vector(end.original - start.original, across);
        self.vectors.projection_line = Some([self.zp1.id(to), self.zp2.id(from)]);
        Ok(())
    }

    /// `SFVTL[a]`, set freedom vector to line. The flag turns the vector across the line.
    ///
    /// Pops the point `to` in zp1 and the point `from` in zp2, whose present positions give the line.
    pub(super) fn op_sfvtl(&mut self, across: bool) -> Outcome {
        let [to, from] = self.stack.pop_many()?;
        let end = self.node(self.zp1, to)?;
        let start = self.node(self.zp2, from)?;
        self.vectors.freedom = line_vector(end.current - start.current, across);
        Ok(())
    }

    /// `SFVTPV[]`, set freedom vector to projection vector.
    ///
    /// Takes nothing from the stack. Points then move in the direction in which they are measured.
    pub(super) fn op_sfvtpv(&mut self) {
        self.vectors.freedom = self.vectors.projection;
    }

    /// `SPVFS[]`, set projection vector from stack.
    ///
    /// Pops `x`, `y` in 2.14, and normalises them. If both are zero, the projection vector keeps its direction.
    pub(super) fn op_spvfs(&mut self) -> Outcome {
        let projection = self.pop_unit_vector()?.unwrap_or(self.vectors.projection);
        self.vectors.set_projection(projection);
        Ok(())
    }

    /// `SFVFS[]`, set freedom vector from stack.
    ///
    /// Pops `x`, `y` in 2.14, and normalises them. If both are zero, the freedom vector keeps its direction.
    pub(super) fn op_sfvfs(&mut self) -> Outcome {
        self.vectors.freedom = self.pop_unit_vector()?.unwrap_or(self.vectors.freedom);
        Ok(())
    }

    /// `GPV[]`, get projection vector.
    ///
    /// Pushes its `x`, `y` in 2.14.
    pub(super) fn op_gpv(&mut self) -> Outcome {
        self.stack.push(self.vectors.projection.x)?;
        self.stack.push(self.vectors.projection.y)
    }

    /// `GFV[]`, get freedom vector.
    ///
    /// Pushes its `x`, `y` in 2.14.
    pub(super) fn op_gfv(&mut self) -> Outcome {
        self.stack.push(self.vectors.freedom.x)?;
        self.stack.push(self.vectors.freedom.y)
    }

    /// Pops a direction, of whose parts only the low 16 bits count.
    fn pop_unit_vector(&mut self) -> Outcome<Option<Point>> {
        let [x, y] = self.stack.pop_many()?;
        let vector = Point::new((x as i16).into(), (y as i16).into());
        Ok(vector.normalized())
    }
}

fn axis_vector(is_x: bool) -> Point {
    if is_x { Point::X_AXIS } else { Point::Y_AXIS }
}

/// The unit vector along a line or across it. A line of no length gives the x axis.
fn line_vector(line: Point, across: bool) -> Point {
    let direction = if across { line.perpendicular() } else { line };
    direction.normalized().unwrap_or(Point::X_AXIS)
}
