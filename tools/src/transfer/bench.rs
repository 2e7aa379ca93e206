//! Runs glyph programs at many sizes, and at the ends of a variable font's axes.

use super::distortion::{Findings, Inspector};
use super::typeface::{Typeface, flatten};
use crate::interpreter::{Error, Font, Limits, Machine, Outline, PIXEL, Programs, Size, Version};
use crate::vtt::compile::{Context, FontProgram, compile_control};
use crate::vtt::{Axis, ValueVariations};
use anyhow::{Context as _, Result};
use std::cell::{OnceCell, RefCell};

/// Every glyph is run at these: text sizes, and large ones at which a wrong control value shows most.
const FIRST_SIZES: [u16; 9] = [9, 11, 12, 13, 15, 17, 22, 38, 71];
/// A glyph that comes near a limit is run at these too.
const FURTHER_SIZES: [u16; 20] =
    [10, 14, 16, 18, 19, 20, 21, 23, 24, 25, 26, 28, 32, 44, 50, 56, 64, 80, 100, 127];
/// Rasterisers that ignore horizontal moves take other branches of the font program.
const SUBPIXEL_SIZE: u16 = 14;
/// Grid fitting matters up to this size.
const LARGEST_TEXT_SIZE: u16 = 22;
/// In 64ths: how far from a pixel's boundary an edge still looks sharp.
const SHARP: i32 = 4;

/// A size of one instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Trial {
    instance: usize,
    size: usize,
}

struct Instance<'a> {
    font: Font<'a>,
    programs: Programs,
    sizes: Vec<OnceCell<Result<Size, Error>>>,
}

pub(super) struct Bench<'a> {
    target: &'a Typeface<'a>,
    instances: Vec<Instance<'a>>,
    /// Those that every glyph gets come first.
    sizes: Vec<(u16, Version)>,
    machine: RefCell<Machine>,
}

/// A glyph at each instance, ready to be run.
pub(super) struct Subject(Vec<(Outline, Vec<Inspector>)>);

impl Subject {
    /// The default instance's view of heights.
    pub fn heights(&self) -> &Inspector {
        &self.0[0].1[0]
    }

    pub fn outline(&self) -> &Outline {
        &self.0[0].0
    }

    pub fn set_component_programs(&mut self, program_of: &dyn Fn(u16) -> Vec<u8>) {
        self.0.iter_mut().for_each(|(outline, _)| outline.set_programs(program_of));
    }
}

#[derive(Default)]
pub(super) struct Examination {
    pub findings: Findings,
    /// The trials that found something.
    pub flawed: Vec<Trial>,
    /// For each horizontal edge, whether it missed the grid at some text size.
    pub unfitted: Vec<bool>,
}

impl<'a> Bench<'a> {
    pub fn new(
        target: &'a Typeface,
        context: &Context,
        font_program: &FontProgram,
        variations: &ValueVariations,
    ) -> Result<Self> {
        let control = compile_control(context).context("the source's Control Program cannot be compiled")?;
        let prep = control.program.encode()?;
        let mut sizes: Vec<_> =
            FIRST_SIZES.into_iter().chain(FURTHER_SIZES).map(|size| (size, Version::V35)).collect();
        sizes.insert(FIRST_SIZES.len(), (SUBPIXEL_SIZE, Version::V40));
        let plain = Programs::new(
            &font_program.code,
            &prep,
            &control.values,
            target.frame.units_per_em,
            Limits::GENEROUS,
        );
        let instance = |location: Vec<read_fonts::types::F2Dot14>| {
            let mut programs = plain.clone();
            let is_here = |master: &&crate::vtt::Master| {
                master.location.iter().copied().eq(location.iter().map(|value| value.to_bits()))
            };
            for (&number, &value) in
                variations.masters.iter().filter(is_here).flat_map(|master| &master.values)
            {
                programs
                    .control_values
                    .get_mut(usize::from(number))
                    .into_iter()
                    .for_each(|slot| *slot = i32::from(value) * 64);
            }
            let font = target.font.at(&location);
            programs.coordinates = font.coordinates().to_vec();
            Instance { font, programs, sizes: vec![OnceCell::new(); sizes.len()] }
        };
        let instances = [Vec::new()].into_iter().chain(target.font.extremes()).map(instance).collect();
        let bench = Self { target, instances, sizes, machine: RefCell::default() };
        for trial in bench.trials(true) {
            bench.size(trial).context("the source's font program or Control Program fails")?;
        }
        Ok(bench)
    }

    fn trials(&self, first: bool) -> impl Iterator<Item = Trial> {
        let split = FIRST_SIZES.len() + 1;
        let sizes = if first { 0..split } else { split..self.sizes.len() };
        (0..self.instances.len())
            .flat_map(move |instance| sizes.clone().map(move |size| Trial { instance, size }))
    }

    fn size(&self, trial: Trial) -> Result<&Size, Error> {
        let (instance, (ppem, version)) = (&self.instances[trial.instance], self.sizes[trial.size]);
        instance.sizes[trial.size]
            .get_or_init(|| Size::new(&instance.programs, ppem, version))
            .as_ref()
            .map_err(Error::clone)
    }

    pub fn subject(&self, id: u16, moves_in_x: bool) -> Result<Subject, Error> {
        let axes: &[Axis] = if moves_in_x { &[Axis::Y, Axis::X] } else { &[Axis::Y] };
        let prepare = |instance: &Instance| {
            let outline = instance.font.outline(id)?;
            let drawing = flatten(&outline);
            Ok((
                outline,
                axes.iter()
                    .map(|&axis| Inspector::new(&drawing, axis, self.target.frame.units_per_em))
                    .collect(),
            ))
        };
        self.instances.iter().map(prepare).collect::<Result<_, _>>().map(Subject)
    }

    /// Runs `program` at the usual sizes, and at all of them if it comes near a limit.
    pub fn examine(&self, subject: &Subject, program: &[u8]) -> Result<Examination, Error> {
        let mut examination =
            Examination { unfitted: vec![false; subject.heights().edges.len()], ..Examination::default() };
        self.run(subject, program, self.trials(true), &mut examination)?;
        if examination.findings.suspect && examination.flawed.is_empty() {
            self.run(subject, program, self.trials(false), &mut examination)?;
        }
        Ok(examination)
    }

    pub fn run(
        &self,
        subject: &Subject,
        program: &[u8],
        trials: impl Iterator<Item = Trial>,
        examination: &mut Examination,
    ) -> Result<(), Error> {
        let mut machine = self.machine.borrow_mut();
        for trial in trials {
            let ((outline, inspectors), (ppem, version)) =
                (&subject.0[trial.instance], self.sizes[trial.size]);
            let points = machine.run(self.size(trial)?, outline, program)?;
            let before = examination.findings.severity;
            inspectors
                .iter()
                .for_each(|inspector| inspector.inspect(points, ppem, &mut examination.findings));
            if examination.findings.severity > before {
                examination.flawed.push(trial);
            }
            if trial.instance == 0 && version == Version::V35 && ppem <= LARGEST_TEXT_SIZE {
                for (edge, unfitted) in inspectors[0].edges.iter().zip(&mut examination.unfitted) {
                    *unfitted |=
                        points[usize::from(edge.point)].y.wrapping_add(SHARP).rem_euclid(PIXEL) > 2 * SHARP;
                }
            }
        }
        Ok(())
    }
}
