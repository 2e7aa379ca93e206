//! The instructions that change the settings of the graphics state.

use super::{Engine, Outcome};
use crate::interpreter::engine::graphics::{DEFAULT_SETTINGS, HINTING_OFF, NATIVE_CLEARTYPE};
use crate::interpreter::fixed::scaled;
use crate::interpreter::{Fault, Program, Version};

impl Engine<'_, '_> {
    /// `SMD[]`, set minimum distance.
    ///
    /// Pops a distance, and makes it the least that MDRP and MIRP keep when their flags ask for it.
    pub(super) fn op_smd(&mut self) -> Outcome {
        self.settings.minimum_distance = self.stack.pop()?;
        Ok(())
    }

    /// `SCVTCI[]`, set control value cut-in.
    ///
    /// Pops a distance. MIAP and MIRP pass over a control value that is further than this from the outline.
    pub(super) fn op_scvtci(&mut self) -> Outcome {
        self.settings.cut_in = self.stack.pop()?;
        Ok(())
    }

    /// `SSWCI[]`, set single width cut-in.
    ///
    /// Pops a distance. MDRP and MIRP use the single width for any distance that is nearer to it than this.
    pub(super) fn op_sswci(&mut self) -> Outcome {
        self.settings.single_width_cut_in = self.stack.pop()?;
        Ok(())
    }

    /// `SSW[]`, set single width.
    ///
    /// Pops a distance in font units, and makes it the single width.
    pub(super) fn op_ssw(&mut self) -> Outcome {
        let units = self.stack.pop()?;
        self.settings.single_width = scaled(units, self.environment.scale);
        Ok(())
    }

    /// `FLIPON[]`, set auto flip on.
    ///
    /// Takes nothing from the stack. MIRP then gives each control value the sign of the distance in the outline.
    pub(super) fn op_flipon(&mut self) {
        self.settings.auto_flip = true;
    }

    /// `FLIPOFF[]`, set auto flip off.
    ///
    /// Takes nothing from the stack. MIRP then uses each control value with its own sign.
    pub(super) fn op_flipoff(&mut self) {
        self.settings.auto_flip = false;
    }

    /// `SDB[]`, set delta base.
    ///
    /// Pops a size in pixels per em, from which the delta instructions then count their sizes.
    pub(super) fn op_sdb(&mut self) -> Outcome {
        self.settings.delta_base = self.stack.pop()? as u16;
        Ok(())
    }

    /// `SDS[]`, set delta shift.
    ///
    /// Pops `shift`, from 0 to 6. A step of the delta instructions is then a pixel halved that many times.
    pub(super) fn op_sds(&mut self) -> Outcome {
        self.settings.delta_shift = match self.stack.pop()? {
            shift @ 0..=6 => shift as u8,
            shift => return Err(Fault::BadArgument(shift)),
        };
        Ok(())
    }

    /// `INSTCTRL[]`, instruction execution control.
    ///
    /// Pops `value`, `selector`. The selector picks one of three flags, and the value is that flag to set it or 0 to
    /// clear it. The control program may change any of them. A glyph may change only native ClearType, for itself.
    pub(super) fn op_instctrl(&mut self) -> Outcome {
        let [value, selector] = self.stack.pop_many()?;
        let flag = match selector {
            1 => HINTING_OFF,
            2 => DEFAULT_SETTINGS,
            3 => NATIVE_CLEARTYPE,
            _ => 0,
        };
        let is_valid = flag != 0 && (value == 0 || value == flag);
        match self.entry {
            Program::Control if is_valid => {
                self.settings.instruction_control &= !flag;
                self.settings.instruction_control |= value;
            }
            Program::Glyph if is_valid && flag == NATIVE_CLEARTYPE => {
                self.ignores_x = self.environment.version == Version::V40 && value == 0;
            }
            _ if self.environment.programs.lenient => {}
            _ => return Err(Fault::BadArgument(selector)),
        }
        Ok(())
    }

    /// `SCANCTRL[]`, scan conversion control.
    ///
    /// Pops the conditions for dropout control, and discards them, since they move no point.
    pub(super) fn op_scanctrl(&mut self) -> Outcome {
        self.op_pop()
    }

    /// `SCANTYPE[]`, scan type.
    ///
    /// Pops the kind of dropout control, and discards it, since it moves no point.
    pub(super) fn op_scantype(&mut self) -> Outcome {
        self.op_pop()
    }

    /// `SANGW[]`, set angle weight.
    ///
    /// Pops a weight and discards it. The instruction is obsolete.
    pub(super) fn op_sangw(&mut self) -> Outcome {
        self.op_pop()
    }

    /// `AA[]`, adjust angle.
    ///
    /// Pops a point and leaves it where it is. The instruction is obsolete.
    pub(super) fn op_aa(&mut self) -> Outcome {
        self.op_pop()
    }
}
