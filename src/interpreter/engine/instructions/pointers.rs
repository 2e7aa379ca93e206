//! The instructions that choose the points that later ones work on. Zone 0 is the twilight zone, and 1 the glyph's.

use super::{Engine, Outcome};
use crate::interpreter::Fault;
use crate::interpreter::limits::MAX_LOOP_COUNT;

impl Engine<'_, '_> {
    /// `SRP0[]`, set reference point 0.
    ///
    /// Pops a point, and makes it rp0.
    pub(super) fn op_srp0(&mut self) -> Outcome {
        self.rp0 = self.stack.pop()?;
        Ok(())
    }

    /// `SRP1[]`, set reference point 1.
    ///
    /// Pops a point, and makes it rp1.
    pub(super) fn op_srp1(&mut self) -> Outcome {
        self.rp1 = self.stack.pop()?;
        Ok(())
    }

    /// `SRP2[]`, set reference point 2.
    ///
    /// Pops a point, and makes it rp2.
    pub(super) fn op_srp2(&mut self) -> Outcome {
        self.rp2 = self.stack.pop()?;
        Ok(())
    }

    /// `SZP0[]`, set zone pointer 0.
    ///
    /// Pops a zone, and points zp0 at it.
    pub(super) fn op_szp0(&mut self) -> Outcome {
        self.zp0 = self.pop_zone()?;
        Ok(())
    }

    /// `SZP1[]`, set zone pointer 1.
    ///
    /// Pops a zone, and points zp1 at it.
    pub(super) fn op_szp1(&mut self) -> Outcome {
        self.zp1 = self.pop_zone()?;
        Ok(())
    }

    /// `SZP2[]`, set zone pointer 2.
    ///
    /// Pops a zone, and points zp2 at it.
    pub(super) fn op_szp2(&mut self) -> Outcome {
        self.zp2 = self.pop_zone()?;
        Ok(())
    }

    /// `SZPS[]`, set zone pointers.
    ///
    /// Pops a zone, and points zp0, zp1 and zp2 at it.
    pub(super) fn op_szps(&mut self) -> Outcome {
        let zone = self.pop_zone()?;
        self.zp0 = zone;
        self.zp1 = zone;
        self.zp2 = zone;
        Ok(())
    }

    /// `SLOOP[]`, set loop variable.
    ///
    /// Pops `count`. The next SHP, SHPIX, IP, ALIGNRP or FLIPPT takes that many points in place of one.
    pub(super) fn op_sloop(&mut self) -> Outcome {
        let count = self.stack.pop()?;
        if count < 0 {
            return Err(Fault::BadArgument(count));
        }
        self.loop_count = count.min(MAX_LOOP_COUNT);
        Ok(())
    }
}
