//! From opcodes to instructions.

use super::{Engine, Fault, Outcome};
use crate::hinting::interpreter::Rounding;
use crate::hinting::interpreter::code::{EIF, ELSE, ENDF, FDEF, IDEF, IF, NPUSHB, NPUSHW};
use crate::hinting::interpreter::fixed::{PIXEL, UNIT_LENGTH, mul_div, scaled};
use crate::sfnt::Axis;

/// The grid of S45ROUND: half the square root of two, in 2.14.
const DIAGONAL_GRID: i32 = 0x2D41;
/// What GETDATA answers in a variable font.
const VARIATION_MARK: i32 = 17;

impl Engine<'_, '_> {
    #[inline(always)]
    pub(super) fn execute(&mut self, opcode: u8) -> Outcome {
        let flag = opcode & 1 == 1;
        let scale = self.environment.scale;
        let rounding = &self.rounding;
        match opcode {
            0x00..=0x05 => self.set_vectors_to_axis(opcode),
            0x06 | 0x07 => self.set_projection_to_line(flag, false)?,
            0x08 | 0x09 => self.set_freedom_to_line(flag)?,
            0x0A => {
                self.pop_vector(self.vectors.projection).map(|vector| self.vectors.set_projection(vector))?
            }
            0x0B => self.vectors.freedom = self.pop_vector(self.vectors.freedom)?,
            0x0C => self.push_vector(self.vectors.projection)?,
            0x0D => self.push_vector(self.vectors.freedom)?,
            0x0E => self.vectors.freedom = self.vectors.projection,
            0x0F => self.intersect()?,
            0x10..=0x12 => self.references[usize::from(opcode - 0x10)] = self.stack.pop()?,
            0x13..=0x15 => self.zones[usize::from(opcode - 0x13)] = self.pop_zone()?,
            0x16 => self.zones = [self.pop_zone()?; 3],
            0x17 => self.set_repeat()?,
            0x18 => self.rounding = Rounding::Grid,
            0x19 => self.rounding = Rounding::HalfGrid,
            0x1A => self.settings.minimum_distance = self.stack.pop()?,
            ELSE => self.skip_branch()?,
            0x1C => self.stack.pop().and_then(|distance| self.jump(distance))?,
            0x1D => self.settings.cut_in = self.stack.pop()?,
            0x1E => self.settings.single_width_cut_in = self.stack.pop()?,
            0x1F => self.settings.single_width = scaled(self.stack.pop()?, scale),
            0x20 => self.stack.copy_to_top(1)?,
            // POP, and SANGW, AA, SCANCTRL and SCANTYPE, whose arguments move no point.
            0x21 | 0x7E | 0x7F | 0x85 | 0x8D => self.stack.pop().map(drop)?,
            0x22 => self.stack.clear(),
            0x23 => self.stack.move_to_top(2)?,
            0x24 => self.stack.push(self.stack.depth() as i32)?,
            0x25 => self.stack.pop().and_then(|position| self.stack.copy_to_top(position))?,
            0x26 => {
                let position = self.stack.pop()?;
                self.stack.move_to_top(position)?;
                self.spend_on_skip(position as usize)?;
            }
            0x27 => self.align_both()?,
            0x29 => self.untouch()?,
            0x2A => self.call_repeatedly()?,
            0x2B => self.stack.pop().and_then(|number| self.call(number, 1))?,
            FDEF => self.define_function()?,
            ENDF => self.leave()?,
            0x2E | 0x2F => self.anchor(flag)?,
            0x30 => self.smooth(Axis::Y)?,
            0x31 => self.smooth(Axis::X)?,
            0x32 | 0x33 => self.shift_points(flag)?,
            0x34 | 0x35 => {
                let number = self.stack.pop()?;
                self.shift_range(flag, self.contour(number)?, true)?;
            }
            0x36 | 0x37 => self.pop_zone().and_then(|_| self.shift_range(flag, self.whole_zone(), false))?,
            0x38 => self.nudge()?,
            0x39 => self.interpolate()?,
            0x3A | 0x3B => self.set_distance(flag)?,
            0x3C => self.align()?,
            0x3D => self.rounding = Rounding::DoubleGrid,
            0x3E | 0x3F => self.anchor_to_control(flag)?,
            NPUSHB => self.read_code(1).and_then(|count| self.push_bytes(count[0]))?,
            NPUSHW => self.read_code(1).and_then(|count| self.push_words(count[0]))?,
            0x42 => self.write_storage()?,
            0x43 => self.read_storage()?,
            0x44 => self.write_control_value(|pixels| pixels)?,
            0x45 => self.read_control_value()?,
            0x46 | 0x47 => self.get_coordinate(flag)?,
            0x48 => self.set_coordinate()?,
            0x49 | 0x4A => self.measure_distance(!flag)?,
            0x4B => self.stack.push(self.environment.ppem.into())?,
            0x4C => self.stack.push(self.point_size())?,
            0x4D | 0x4E => self.settings.auto_flip = flag,
            0x50 => self.stack.binary(|a, b| a < b)?,
            0x51 => self.stack.binary(|a, b| a <= b)?,
            0x52 => self.stack.binary(|a, b| a > b)?,
            0x53 => self.stack.binary(|a, b| a >= b)?,
            0x54 => self.stack.binary(|a, b| a == b)?,
            0x55 => self.stack.binary(|a, b| a != b)?,
            0x56 => self.stack.unary(|value| (rounding.apply(value) & (2 * PIXEL - 1) == PIXEL).into())?,
            0x57 => self.stack.unary(|value| (rounding.apply(value) & (2 * PIXEL - 1) == 0).into())?,
            IF => {
                if self.stack.pop()? == 0 {
                    self.skip_branch()?;
                }
            }
            EIF => {}
            0x5A => self.stack.binary(|a, b| a != 0 && b != 0)?,
            0x5B => self.stack.binary(|a, b| a != 0 || b != 0)?,
            0x5C => self.stack.unary(|value| (value == 0).into())?,
            0x5D => self.delta_points(0)?,
            0x5E => self.settings.delta_base = self.stack.pop()? as u16,
            0x5F => self.set_delta_shift()?,
            0x60 => self.stack.binary(i32::wrapping_add)?,
            0x61 => self.stack.binary(i32::wrapping_sub)?,
            0x62 => {
                let [a, b] = self.stack.take()?.map(i64::from);
                self.stack.push((a * i64::from(PIXEL)).checked_div(b).ok_or(Fault::DivisionByZero)? as i32)?;
            }
            0x63 => self.stack.binary(|a, b| mul_div(a, b, PIXEL))?,
            0x64 => self.stack.unary(i32::wrapping_abs)?,
            0x65 => self.stack.unary(i32::wrapping_neg)?,
            0x66 => self.stack.unary(|value| value & -PIXEL)?,
            0x67 => self.stack.unary(|value| value.wrapping_add(PIXEL - 1) & -PIXEL)?,
            0x68..=0x6B => self.stack.unary(|value| rounding.apply(value))?,
            0x6C..=0x6F => self.stack.unary(|value| value)?,
            0x70 => self.write_control_value(|units| scaled(units, scale))?,
            0x71 | 0x72 => self.delta_points(opcode - 0x70)?,
            0x73..=0x75 => self.delta_control_values(opcode - 0x73)?,
            0x76 => self.rounding = Rounding::from_selector(self.stack.pop()?, UNIT_LENGTH),
            0x77 => self.rounding = Rounding::from_selector(self.stack.pop()?, DIAGONAL_GRID),
            // JROT and JROF.
            0x78 | 0x79 => {
                let [distance, condition] = self.stack.take()?;
                if (condition == 0) == flag {
                    self.jump(distance)?;
                }
            }
            0x7A => self.rounding = Rounding::Off,
            0x7C => self.rounding = Rounding::Up,
            0x7D => self.rounding = Rounding::Down,
            0x80 => self.for_each_point(|engine, point| engine.check_flipped(point))?,
            0x81 | 0x82 => self.stack.take::<2>()?.into_iter().try_for_each(|end| self.check_flipped(end))?,
            0x86 | 0x87 => self.set_projection_to_line(flag, true)?,
            0x88 => self.get_information()?,
            IDEF => self.define_instruction()?,
            0x8A => self.stack.move_to_top(3)?,
            0x8B => self.stack.binary(i32::max)?,
            0x8C => self.stack.binary(i32::min)?,
            0x8E => self.set_instruction_control()?,
            0x91 if self.is_variable() => self.get_variation()?,
            0x92 if self.is_variable() => self.stack.push(VARIATION_MARK)?,
            0xB0..=0xB7 => self.push_bytes((opcode & 7) + 1)?,
            0xB8..=0xBF => self.push_words((opcode & 7) + 1)?,
            0xC0..=0xDF => self.link(opcode)?,
            0xE0..=0xFF => self.link_to_control(opcode)?,
            _ => self.call_instruction(opcode)?,
        }
        Ok(())
    }
}
