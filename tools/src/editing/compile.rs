//! Makes a font of a project, or of some of its glyphs.

use super::ink::{InkCache, Inker};
use super::margins::Margins;
use super::project::{Glyph, Id, Operation, Placement, Project};
use crate::finishing::building::{add_stand_ins, glyph_name, notdef};
use crate::finishing::kerning::{GlyphNames, KernSettings, PairOverride, kern_font};
use crate::finishing::source::{AnchorSource, ComponentSource, FontSource, GlyphSource, NOTDEF};
use crate::sfnt::{FontFile, Move};
use anyhow::{Context, Result};
use glyphfield::Font;
use glyphfield::glyphs::PackSelection;
use glyphfield::spacing::{Spacer, SpacingOptions};
use kurbo::{Affine, Point, Rect, Shape, Vec2};
use std::collections::{HashMap, HashSet};

/// The glyph at each number of the font. A place without one is `.notdef`, or belonged to a glyph that was deleted.
fn glyph_order(project: &Project) -> Vec<Option<&Glyph>> {
    let numbered = project.layout.as_ref().map_or(0, |layout| layout.glyph_count);
    let mut order = vec![None; numbered.max(1) as usize];
    let mut others = Vec::new();
    for glyph in &project.glyphs {
        let is_made = !glyph.parts.is_empty() || glyph.may_be_blank();
        if glyph.id < numbered {
            order[glyph.id as usize] = Some(glyph).filter(|_| is_made);
        } else if is_made && numbered == 0 && order[0].is_none() && glyph.name.as_deref() == Some(NOTDEF) {
            order[0] = Some(glyph);
        } else if is_made {
            others.push(glyph);
        }
    }
    others.sort_by_key(|glyph| glyph.id);
    order.extend(others.into_iter().map(Some));
    order
}

/// A glyph for each place, with a name that no other has, and as yet without ink.
fn blank_glyphs(order: &[Option<&Glyph>], em: f64) -> Vec<GlyphSource> {
    let mut names = HashSet::new();
    let blank = |(number, glyph): (usize, &Option<&Glyph>)| {
        let characters = glyph.map(|glyph| glyph.characters.clone()).unwrap_or_default();
        let own = if number == 0 { Some(NOTDEF.into()) } else { glyph.and_then(|glyph| glyph.name.clone()) };
        let standard = characters.first().map(|&character| glyph_name(character));
        let numbered = (number..).map(|count| format!("glyph{count:05}"));
        let mut candidates = own.into_iter().chain(standard).chain(numbered);
        let name = candidates.find(|name| !name.is_empty() && names.insert(name.clone())).unwrap_or_default();
        GlyphSource { name, characters, ..GlyphSource::default() }
    };
    let mut glyphs: Vec<GlyphSource> = order.iter().enumerate().map(blank).collect();
    if order[0].is_none() {
        glyphs[0] = notdef(em);
    }
    glyphs
}

/// A glyph as a part of a composite.
struct Base {
    number: usize,
    /// From its drawing into the composite's.
    place: Affine,
}

/// A project as a font that is spaced, but not yet kerned or hinted.
pub(super) struct Compiled<'a> {
    project: &'a Project,
    pub source: FontSource,
    /// The project's glyph at each number.
    pub order: Vec<Option<&'a Glyph>>,
    pub numbers: HashMap<Id, usize>,
    /// For each number, in the coordinates of the glyph's drawing. A glyph without ink has no box.
    pub margins: Vec<Margins>,
    pub inks: Vec<Option<Rect>>,
}

impl<'a> Compiled<'a> {
    /// A font that maps and shapes text as the project's does, but whose glyphs are blank.
    pub fn blank(project: &'a Project) -> Self {
        let order = glyph_order(project);
        let mut glyphs = blank_glyphs(&order, project.em());
        add_stand_ins(&mut glyphs);
        let numbers = order.iter().enumerate().filter_map(|(number, glyph)| Some(((*glyph)?.id, number)));
        Self {
            project,
            source: FontSource { info: project.info.clone(), glyphs },
            numbers: numbers.collect(),
            margins: vec![Margins::default(); order.len()],
            inks: vec![None; order.len()],
            order,
        }
    }

    /// Draws and spaces the glyphs at some numbers, and those that they are composed of. `on_glyph` is called for each.
    pub fn draw(&mut self, mut numbers: Vec<usize>, cache: &mut InkCache, on_glyph: &dyn Fn()) -> Result<()> {
        let mut inker = Inker::new(self.project, cache);
        let mut is_drawn = vec![false; self.order.len()];
        let mut composites = HashMap::new();
        while let Some(number) = numbers.pop() {
            let Some(glyph) = self.order[number].filter(|_| !is_drawn[number]) else { continue };
            let failure = || format!("glyph {} cannot be drawn", glyph.label());
            is_drawn[number] = true;
            if let Some(bases) = self.bases(glyph, &mut inker).with_context(failure)? {
                numbers.extend(bases.iter().map(|base| base.number));
                let component = |base: &Base| ComponentSource {
                    base: self.source.glyphs[base.number].name.clone(),
                    transform: base.place,
                };
                self.source.glyphs[number].components = bases.iter().map(component).collect();
                composites.insert(number, bases);
            } else {
                let outline = inker.weighted_outline(glyph.id).with_context(failure)?;
                self.source.glyphs[number].outline.clone_from(&outline);
            }
            on_glyph();
        }
        let outlines = self.source.whole_outlines()?;
        self.inks = outlines.iter().map(|it| (!it.is_empty()).then(|| it.bounding_box())).collect();
        self.space(&is_drawn)?;
        let origin = |number: usize| Affine::translate((self.margins[number].start, 0.0));
        for (number, bases) in composites {
            for (component, base) in self.source.glyphs[number].components.iter_mut().zip(bases) {
                component.transform = origin(number).inverse() * base.place * origin(base.number);
            }
        }
        Ok(())
    }

    /// The glyphs that one consists of, if it only adds glyphs together. It then stays a composite, which is smaller, and
    /// is hinted as its parts are.
    fn bases(&self, glyph: &Glyph, inker: &mut Inker) -> Result<Option<Vec<Base>>> {
        let weight = self.project.weight;
        let mut bases = Vec::new();
        let mut boxes: Vec<Rect> = Vec::new();
        for part in &glyph.parts {
            let Some(&Placement { source, transform }) = part.placement() else { return Ok(None) };
            let Some(&number) = self.numbers.get(&source) else { return Ok(None) };
            // A part that is scaled would gain another weight than the rest.
            if part.operation != Operation::Union || weight != 0.0 && transform[..4] != [1.0, 0.0, 0.0, 1.0] {
                return Ok(None);
            }
            // Parts that touch would come apart if each were thinned by itself.
            if weight < 0.0 {
                let bounds =
                    Affine::new(transform).transform_rect_bbox(inker.outline(source)?.bounding_box());
                if boxes.iter().any(|other| other.overlaps(bounds)) {
                    return Ok(None);
                }
                boxes.push(bounds);
            }
            let [.., x, y] = transform;
            let offset = Vec2::new(x, y * self.project.squeeze().determinant()).round();
            bases.push(Base { number, place: Affine::new(transform).with_translation(offset) });
        }
        Ok(Some(bases))
    }

    fn spacer(&mut self, is_drawn: &[bool]) -> Result<Spacer> {
        let is_automatic = |(glyph, &is_drawn): (&Option<&Glyph>, &bool)| {
            is_drawn && glyph.is_some_and(|glyph| glyph.start.is_none() || glyph.end.is_none())
        };
        if !self.order.iter().zip(is_drawn).any(is_automatic) {
            return Ok(Spacer::default());
        }
        for (number, glyph) in self.order.iter().enumerate() {
            // The spacer takes a glyph without an advance for a mark.
            let Some(glyph) = glyph.filter(|glyph| glyph.start.is_none() || glyph.start != glyph.end) else {
                continue;
            };
            let plain = Margins::of(glyph, self.inks[number], 0, &Spacer::default(), self.project);
            self.source.glyphs[number].advance = plain.advance();
        }
        let options =
            SpacingOptions::default().with_tightness(self.project.tightness).with_ignore_widths(true);
        Ok(Font::new(self.unkerned()?, 0)?.spacer(&options)?)
    }

    /// Finds the margins, and moves each glyph so that its origin is at the first.
    fn space(&mut self, is_drawn: &[bool]) -> Result<()> {
        let spacer = self.spacer(is_drawn)?;
        for (number, glyph) in self.order.iter().enumerate() {
            let Some(glyph) = glyph else { continue };
            let margins = Margins::of(glyph, self.inks[number], number as u32, &spacer, self.project);
            self.margins[number] = margins;
            let shift = Affine::translate((-margins.start, 0.0));
            let source = &mut self.source.glyphs[number];
            source.advance = margins.advance();
            source.outline.apply_affine(shift);
            let anchors = glyph.anchors.iter().map(|anchor| AnchorSource {
                name: anchor.name.clone(),
                position: shift * Point::new(anchor.at[0], anchor.at[1]),
            });
            source.anchors = anchors.collect();
            // A letter that was rubbed out is missing, so that a reader sees another font's and not a gap.
            if is_drawn[number] && self.inks[number].is_none() && !glyph.may_be_blank() {
                source.characters.clear();
            }
        }
        Ok(())
    }

    /// The font with the shaping rules that the project keeps.
    pub fn unkerned(&self) -> Result<Vec<u8>> {
        let plain = self.source.to_truetype()?;
        let Some(layout) = &self.project.layout else { return Ok(plain) };
        let mut file = FontFile::parse(&plain)?;
        layout.write(&mut file)?;
        let moved =
            |margins: &Margins| Move { shift: -margins.start as i16, advance: margins.advance() as u16 };
        if self.margins.iter().any(|margins| margins.start != 0.0) {
            file.move_anchors(&self.margins.iter().map(moved).collect::<Vec<_>>())?;
        }
        file.build()
    }

    /// How `font`, which is the unkerned one, is to be kerned.
    pub fn kern_settings(&self, font: &Font) -> KernSettings {
        let names = GlyphNames::of_font(font);
        let name = |id: Id| Some(names.name(*self.numbers.get(&id)? as u16).to_owned());
        let overrides = self.project.kerns.iter().filter_map(|kern| {
            Some(PairOverride { first: name(kern.left)?, second: name(kern.right)?, units: kern.units })
        });
        let is_automatic = self.project.kerns_automatically;
        KernSettings {
            replaces: is_automatic,
            follows_taste: false,
            excluded_names: if is_automatic { Vec::new() } else { vec!["*".into()] },
            overrides: overrides.collect(),
            ..KernSettings::default()
        }
    }

    pub fn kerned(&self) -> Result<Vec<u8>> {
        let font = self.unkerned()?;
        if !self.project.kerns_automatically && self.project.kerns.is_empty() {
            return Ok(font);
        }
        let settings = self.kern_settings(&Font::new(font.clone(), 0)?);
        kern_font(&font, &settings).context("the font cannot be kerned")
    }
}

impl Project {
    /// Whether the shaping rules turn other glyphs into this one, so that text would lose letters without it.
    pub fn is_substitute(&self, id: Id) -> Result<bool> {
        let count = self.layout.as_ref().map_or(0, |layout| layout.glyph_count);
        if id == 0 || id >= count {
            return Ok(false);
        }
        let font = Font::new(Compiled::blank(self).unkerned()?, 0)?;
        let others: Vec<u32> = (0..count).filter(|&other| other != id).collect();
        Ok(font
            .glyphs_to_pack(&PackSelection::default().with_glyphs(&others).with_features("*"))?
            .contains(&id))
    }
}
