//! Decides which contours are stored once as components, and how each glyph uses them.
//!
//! [`likeness`](super::likeness) proposes a component for each contour. Every use is priced with the real model, and is
//! kept only if it saves room. So is every component. The prices change with those choices, so this is done a few times.

use super::contour::{Contour, GridPoint};
use super::likeness::{find_models, scale_between, size};
use super::model::{
    CONTEXTS, FAMILIES, FIT_CLASSES, FULL_SCALE, GlyphModel, Placement, contour_count, follow,
};
use crate::error::Result;
use crate::memory;
use crate::pack::symbols::{BIT, Bill, Census, Prices, SymbolCoder, log2};
use std::cmp::Reverse;
use std::ops::Range;

const ROUNDS: usize = 3;
/// What a component takes beside its symbols: its entry in the index, and the end of its stream.
const COMPONENT_PRICE: u64 = 18 * BIT;

/// The contours of all glyphs.
pub(super) struct Glyphs {
    pub contours: Vec<Contour>,
    /// Each glyph's contours, unless it has no outline.
    pub ranges: Vec<Option<Range<usize>>>,
    pub stride: i32,
}

struct Component {
    /// The contour that it is made from.
    source: usize,
    /// As a reader has it, after rounding.
    contour: Contour,
}

/// One way to store the glyphs.
pub(super) struct Plan<'a> {
    glyphs: &'a Glyphs,
    components: Vec<Component>,
    /// For each contour, the component that suits it.
    placements: Vec<Option<Placement>>,
    /// For each contour, whether it uses that component.
    is_shared: Vec<bool>,
}

/// Copies a contour for the model to round.
fn copy_into(copy: &mut Contour, contour: &Contour) -> Result<()> {
    copy.steps.clear();
    copy.points.clear();
    memory::extend(&mut copy.steps, contour.steps.iter().copied())?;
    memory::extend(&mut copy.points, contour.points.iter().copied())
}

impl<'a> Plan<'a> {
    pub fn without_components(glyphs: &'a Glyphs) -> Result<Self> {
        let placements = memory::filled(glyphs.contours.len(), None)?;
        let is_shared = memory::filled(glyphs.contours.len(), false)?;
        Ok(Self { glyphs, components: Vec::new(), placements, is_shared })
    }

    pub fn with_components(glyphs: &'a Glyphs) -> Result<Self> {
        let mut plan = Self::without_components(glyphs)?;
        plan.propose()?;
        plan.keep_components(|_| true)?;
        for _ in 0..ROUNDS {
            if plan.components.is_empty() {
                break;
            }
            let prices = plan.census()?.prices(&FAMILIES)?;
            let savings = plan.choose_uses(&prices)?;
            plan.keep_components(|component| savings[component] > 0)?;
        }
        Ok(plan)
    }

    fn propose(&mut self) -> Result<()> {
        let Glyphs { contours, stride, .. } = self.glyphs;
        let mut numbers = memory::filled(contours.len(), None)?;
        let mut points = Vec::new();
        for (index, source) in find_models(contours, *stride)?.into_iter().enumerate() {
            let Some(source) = source else { continue };
            let component = *numbers[source].get_or_insert(self.components.len() as u32);
            if component as usize == self.components.len() {
                let mut contour = Contour::default();
                self.code_component(&mut Gauge::default(), source, &mut contour)?;
                memory::push(&mut self.components, Component { source, contour })?;
            }
            let model = &self.components[component as usize].contour;
            self.placements[index] =
                Some(Placement { component, ..place(model, &contours[index], *stride, &mut points)? });
            self.is_shared[index] = true;
        }
        Ok(())
    }

    /// Drops the components that are not wanted or are used only once, and numbers the others.
    ///
    /// Common ones get low numbers. Those that are about as common stay in the order of their first use, so that the
    /// strokes of a radical are neighbours.
    fn keep_components(&mut self, is_wanted: impl Fn(usize) -> bool) -> Result<()> {
        let mut uses = memory::filled(self.components.len(), 0_u32)?;
        let mut first_uses = memory::filled(self.components.len(), usize::MAX)?;
        for index in 0..self.placements.len() {
            if let Some(component) = self.use_of(index).map(|placement| placement.component as usize) {
                uses[component] += 1;
                first_uses[component] = first_uses[component].min(index);
            }
        }
        let mut numbers = memory::filled(self.components.len(), None)?;
        let old = std::mem::take(&mut self.components).into_iter().enumerate();
        let mut kept = memory::collect(old.filter(|&(old, _)| uses[old] > 1 && is_wanted(old)))?;
        kept.sort_unstable_by_key(|&(old, _)| (Reverse(uses[old].ilog2()), first_uses[old]));
        (0..).zip(&kept).for_each(|(number, &(old, _))| numbers[old] = Some(number));
        self.components = memory::collect(kept.into_iter().map(|(_, component)| component))?;
        for placement in &mut self.placements {
            *placement = placement
                .and_then(|old| Some(Placement { component: numbers[old.component as usize]?, ..old }));
        }
        Ok(())
    }

    /// Codes each contour in the cheaper way, and gives what each component saves.
    fn choose_uses(&mut self, prices: &Prices) -> Result<Vec<i64>> {
        let mut copy = Contour::default();
        let mut savings = memory::try_collect(self.components.iter().map(|component| {
            let mut bill = Bill { prices, total: COMPONENT_PRICE };
            self.code_component(&mut bill, component.source, &mut copy)?;
            Ok(-(bill.total as i64))
        }))?;
        for range in self.glyphs.ranges.iter().flatten() {
            let mut model = GlyphModel::new(self.glyphs.stride);
            for index in range.clone() {
                let mut sharing_model = model;
                let mut alone = Bill { prices, total: 0 };
                self.code_contour(&mut alone, &mut model, index, None, &mut copy)?;
                let Some(placement) = self.placements[index] else { continue };
                let mut shared = Bill { prices, total: 0 };
                self.code_contour(&mut shared, &mut sharing_model, index, Some(placement), &mut copy)?;
                self.is_shared[index] = shared.total < alone.total;
                if self.is_shared[index] {
                    savings[placement.component as usize] += (alone.total - shared.total) as i64;
                    model = sharing_model;
                }
            }
        }
        Ok(savings)
    }

    fn use_of(&self, contour: usize) -> Option<Placement> {
        self.placements[contour].filter(|_| self.is_shared[contour])
    }

    pub fn has_components(&self) -> bool {
        !self.components.is_empty()
    }

    pub fn census(&self) -> Result<Census> {
        let mut census = Census::new(CONTEXTS)?;
        self.code(&mut census, |_| Ok(()))?;
        Ok(census)
    }

    /// Codes each glyph and then each component, and calls `on_end` after each.
    pub fn code<C: SymbolCoder>(
        &self,
        coder: &mut C,
        mut on_end: impl FnMut(&mut C) -> Result<()>,
    ) -> Result<()> {
        let mut copy = Contour::default();
        for range in &self.glyphs.ranges {
            contour_count(coder, range.as_ref().map(|range| range.len() as u32));
            let mut model = GlyphModel::new(self.glyphs.stride);
            for index in range.clone().unwrap_or_default() {
                self.code_contour(coder, &mut model, index, self.use_of(index), &mut copy)?;
            }
            on_end(coder)?;
        }
        for component in &self.components {
            self.code_component(coder, component.source, &mut copy)?;
            on_end(coder)?;
        }
        Ok(())
    }

    fn code_component(&self, coder: &mut impl SymbolCoder, source: usize, copy: &mut Contour) -> Result<()> {
        copy_into(copy, &self.glyphs.contours[source])?;
        GlyphModel::new(self.glyphs.stride).contour(coder, copy, usize::MAX)
    }

    fn code_contour(
        &self,
        coder: &mut impl SymbolCoder,
        model: &mut GlyphModel,
        index: usize,
        placement: Option<Placement>,
        copy: &mut Contour,
    ) -> Result<()> {
        copy_into(copy, &self.glyphs.contours[index])?;
        model.source(coder, placement.map(|placement| placement.component));
        let Some(placement) = placement else { return model.contour(coder, copy, usize::MAX) };
        model.placed(
            coder,
            &self.components[placement.component as usize].contour,
            placement,
            &mut copy.points,
        );
        Ok(())
    }
}

/// Measures a use's corrections along one axis.
#[derive(Default)]
struct Gauge {
    count: u64,
    size: u64,
}

impl SymbolCoder for Gauge {
    fn symbol(&mut self, _: usize, symbol: u8) -> u8 {
        self.count += 1;
        self.size += log2(1 + u64::from(symbol));
        symbol
    }

    fn bits(&mut self, count: u32, value: u32) -> u32 {
        self.size += u64::from(count) * BIT / 2;
        value
    }
}

/// The scale that takes a component nearest to a contour, and how well it then fits.
fn place(
    component: &Contour,
    contour: &Contour,
    stride: i32,
    points: &mut Vec<GridPoint>,
) -> Result<Placement> {
    let mut placement = Placement { component: 0, scale: [FULL_SCALE; 2], fit: [0; 2] };
    let from = size(component);
    let to = size(contour);
    for axis in 0..2 {
        let mut least = u64::MAX;
        for scale in [FULL_SCALE, scale_between(from[axis], to[axis])] {
            let mut trial = Placement { component: 0, scale: [scale; 2], fit: [0; 2] };
            trial.fit[axis] = 1;
            let mut gauge = Gauge::default();
            points.clear();
            memory::extend(points, contour.points.iter().copied())?;
            follow(&mut gauge, component, trial, points, stride);
            if gauge.size + 3 * BIT < least {
                least = gauge.size;
                let mean = gauge.size / gauge.count.max(1);
                placement.scale[axis] = scale;
                placement.fit[axis] = (1 + (mean / BIT) as usize).min(FIT_CLASSES - 1);
            }
        }
    }
    // An axis needs no corrections if all its points land near enough without them.
    for axis in 0..2 {
        let mut trial = placement;
        trial.fit[axis] = 0;
        points.clear();
        points.extend(&contour.points);
        if follow(&mut Gauge::default(), component, trial, points, stride) {
            placement = trial;
        }
    }
    Ok(placement)
}
