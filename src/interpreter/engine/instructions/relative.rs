//! The instructions that move a point, the child, to a distance from another, its parent.
//!
//! Except in ALIGNPTS, the parent is rp0 in zp0 and the child is in zp1.

use super::{Engine, Outcome};
use crate::interpreter::Action;
use crate::interpreter::engine::zones::Zone;

/// The index by which MIRP asks for a distance of zero, with no control value.
const NO_CONTROL_VALUE: i32 = -1;

/// The flags `abcde` of MDRP and MIRP. `de` names an engine compensation, which FreeType leaves at zero.
#[derive(Clone, Copy)]
struct LinkFlags {
    /// `a`: the child becomes rp0.
    sets_rp0: bool,
    /// `b`: the distance is at least the minimum distance.
    keeps_minimum: bool,
    /// `c`: the distance is rounded.
    rounds: bool,
}

impl LinkFlags {
    fn of(opcode: u8) -> Self {
        Self { sets_rp0: opcode & 0x10 != 0, keeps_minimum: opcode & 0x08 != 0, rounds: opcode & 0x04 != 0 }
    }
}

/// What MDRP or MIRP has decided, before rounding and the minimum distance apply.
struct Link {
    parent: i32,
    child: i32,
    distance: i32,
    /// Whether the minimum distance is kept on the negative side of the parent.
    is_backwards: bool,
    /// The control value that was asked for.
    control: Option<u16>,
}

impl Engine<'_, '_> {
    /// `MDRP[abcde]`, move direct relative point. The flags are [`LinkFlags`].
    ///
    /// Pops the child, and moves it to the distance that it had from its parent before hinting. The parent becomes rp1
    /// and the child rp2.
    pub(super) fn op_mdrp(&mut self, opcode: u8) -> Outcome {
        let flags = LinkFlags::of(opcode);
        let child = self.stack.pop()?;
        let parent = self.rp0;
        self.update_references(child, flags.sets_rp0);
        let unhinted = self.unhinted_distance(&self.node(self.zp0, parent)?, &self.node(self.zp1, child)?);
        let distance = self.settings.apply_single_width(unhinted);
        self.apply_link(Link { parent, child, distance, is_backwards: distance < 0, control: None }, flags)
    }

    /// `MIRP[abcde]`, move indirect relative point. The flags are [`LinkFlags`], and rounding applies the cut-in too.
    ///
    /// Pops the child and the index of a control value, and moves the child to that value's distance from its parent.
    /// The parent becomes rp1 and the child rp2.
    pub(super) fn op_mirp(&mut self, opcode: u8) -> Outcome {
        let flags = LinkFlags::of(opcode);
        let [child, index] = self.stack.pop_many()?;
        let parent = self.rp0;
        self.update_references(child, flags.sets_rp0);
        let value = if index == NO_CONTROL_VALUE { 0 } else { self.control_value(index)? };
        let mut distance = self.settings.apply_single_width(value);
        let start = self.node(self.zp0, parent)?.original;
        if self.zp1 == Zone::Twilight {
            self.place_twilight_point(child, start + self.vectors.freedom.with_length(distance))?;
        }
        let end = self.node(self.zp1, child)?.original;
        let unhinted = (end - start).along(self.vectors.dual);
        let is_backwards = unhinted < 0;
        if self.settings.auto_flip && is_backwards != (distance < 0) {
            distance = distance.wrapping_neg();
        }
        // The cut-in holds only between points of one zone.
        if flags.rounds && self.zp0 == self.zp1 && self.exceeds_cut_in(distance, unhinted) {
            distance = unhinted;
        }
        let control = u16::try_from(index).ok();
        self.apply_link(Link { parent, child, distance, is_backwards, control }, flags)
    }

    /// `MSIRP[a]`, move stack indirect relative point. The flag makes the child rp0.
    ///
    /// Pops the child and a distance, and moves the child to that distance from its parent. The parent becomes rp1 and
    /// the child rp2.
    pub(super) fn op_msirp(&mut self, sets_rp0: bool) -> Outcome {
        let [child, distance] = self.stack.pop_many()?;
        let parent = self.rp0;
        self.update_references(child, sets_rp0);
        if self.zp1 == Zone::Twilight {
            let start = self.node(self.zp0, parent)?.original;
            self.place_twilight_point(child, start + self.vectors.step(distance))?;
        }
        self.move_to_distance(parent, child, distance, Action::SetDistance { parent: self.zp0.id(parent) })
    }

    /// `ALIGNRP[]`, align to reference point.
    ///
    /// Pops as many children as SLOOP asked for, and moves each to no distance from the parent.
    pub(super) fn op_alignrp(&mut self) -> Outcome {
        let parent = self.rp0;
        let action = Action::Align { parent: self.zp0.id(parent) };
        self.for_each_point(|engine, child| engine.move_to_distance(parent, child, 0, action))
    }

    /// `ALIGNPTS[]`, align points.
    ///
    /// Pops the point `first` in zp1 and the point `second` in zp0, and moves each half way towards the other.
    pub(super) fn op_alignpts(&mut self) -> Outcome {
        let [first, second] = self.stack.pop_many()?;
        let distance = self.current_distance(&self.node(self.zp1, first)?, &self.node(self.zp0, second)?);
        let half = distance / 2;
        self.move_by(self.zp1, first, half, Action::Align { parent: self.zp0.id(second) })?;
        self.move_by(self.zp0, second, -half, Action::Align { parent: self.zp1.id(first) })
    }

    /// Sets the reference points as a link from rp0 to `child` leaves them, whether or not the link then succeeds.
    fn update_references(&mut self, child: i32, sets_rp0: bool) {
        self.rp1 = self.rp0;
        self.rp2 = child;
        if sets_rp0 {
            self.rp0 = child;
        }
    }

    /// Rounds a link's distance and keeps the minimum, as its flags ask, and moves its child.
    #[inline]
    fn apply_link(&mut self, link: Link, flags: LinkFlags) -> Outcome {
        let rounding = self.rounding_if(flags.rounds);
        let mut distance = rounding.apply(link.distance);
        let mut minimum = 0;
        if flags.keeps_minimum {
            minimum = self.minimum_distance();
            distance =
                if link.is_backwards { distance.min(minimum.wrapping_neg()) } else { distance.max(minimum) };
        }
        let action =
            Action::Link { parent: self.zp0.id(link.parent), control: link.control, rounding, minimum };
        self.move_to_distance(link.parent, link.child, distance, action)
    }

    #[inline]
    fn move_to_distance(&mut self, parent: i32, child: i32, distance: i32, action: Action) -> Outcome {
        let present = self.current_distance(&self.node(self.zp0, parent)?, &self.node(self.zp1, child)?);
        self.move_by(self.zp1, child, distance.wrapping_sub(present), action)
    }
}
