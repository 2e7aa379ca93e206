//! Reads programs and outlines from a font, at any point of its design space.
//!
//! read-fonts parses the tables and works out the deltas of `gvar` and `cvar`. They are rounded here as FreeType rounds them.

use super::outline::PHANTOM_POINTS;
use super::{Code, Error, Outline, Part, Placement, Programs};
use crate::limits::{MAX_COMPONENT_DEPTH, MAX_COMPONENTS};
use crate::sfnt::{Anchor, Component, Glyph, HintLimits, Point, Transform};
use glyphfield::interpreter::ClearType;
use glyphfield::interpreter::fixed::{UNIT_SCALE, scaled};
use glyphfield::interpreter::limits::{MAX_CONTROL_VALUES, MAX_POINTS};
use read_fonts::tables::fvar::VariationAxisRecord;
use read_fonts::tables::glyf::{self, Glyf, PointFlags};
use read_fonts::tables::gvar::{DeltaBuffers, Gvar};
use read_fonts::tables::{hmtx::Hmtx, loca::Loca, maxp::Maxp};
use read_fonts::types::{self, F2Dot14, Fixed, GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};
use std::cmp::Reverse;
use std::collections::BTreeMap;

const DAMAGED: &str = "has a damaged outline";
const DAMAGED_VARIATIONS: &str = "has damaged variation data";

const IDENTITY: [Point; 2] = [Point::new(UNIT_SCALE, 0), Point::new(0, UNIT_SCALE)];

/// A font with TrueType outlines, or one instance of a variable one.
#[derive(Clone)]
pub struct Font<'a> {
    tables: FontRef<'a>,
    glyf: Glyf<'a>,
    loca: Loca<'a>,
    hmtx: Hmtx<'a>,
    maxp: Maxp<'a>,
    units_per_em: u16,
    /// Where the vertical phantom points go in a font without vertical metrics.
    ascender: i32,
    descender: i32,
    coordinates: Vec<F2Dot14>,
    /// Present only away from the default instance.
    gvar: Option<Gvar<'a>>,
}

impl<'a> Font<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        let tables = FontRef::new(bytes).map_err(|_| Error::NotAFont)?;
        let units_per_em = tables.head().map_or(0, |head| head.units_per_em());
        if units_per_em == 0 {
            return Err(Error::Table("head"));
        }
        let hhea = tables.hhea().map_err(|_| Error::Table("hhea"))?;
        let os2 = tables.os2().ok();
        let ascender = os2.as_ref().map_or(hhea.ascender().to_i16(), |os2| os2.s_typo_ascender());
        let descender = os2.as_ref().map_or(hhea.descender().to_i16(), |os2| os2.s_typo_descender());
        let axis_count = tables.fvar().map_or(0, |fvar| fvar.axis_count().into());
        Ok(Self {
            glyf: tables.glyf().map_err(|_| Error::Table("glyf"))?,
            loca: tables.loca(None).map_err(|_| Error::Table("loca"))?,
            hmtx: tables.hmtx().map_err(|_| Error::Table("hmtx"))?,
            maxp: tables.maxp().map_err(|_| Error::Table("maxp"))?,
            units_per_em,
            ascender: ascender.into(),
            descender: descender.into(),
            coordinates: vec![F2Dot14::ZERO; axis_count],
            gvar: None,
            tables,
        })
    }

    /// The instance at normalised coordinates. Axes left out stay at their default.
    pub fn at(&self, coordinates: &[F2Dot14]) -> Self {
        let mut coordinates = coordinates.to_vec();
        coordinates.resize(self.coordinates.len(), F2Dot14::ZERO);
        let varies = coordinates.iter().any(|&coordinate| coordinate != F2Dot14::ZERO);
        let gvar = if varies { self.tables.gvar().ok() } else { None };
        Self { gvar, coordinates, ..self.clone() }
    }

    /// The instance at values on the axes' own scales, such as 700 for `wght`, if the font has those axes.
    pub fn at_values(&self, values: &[(Tag, f64)]) -> Option<Self> {
        let has_axis = |tag| self.axes().iter().any(|axis| axis.axis_tag() == tag);
        if !values.iter().all(|&(tag, _)| has_axis(tag)) {
            return None;
        }
        let mut coordinates = self.coordinates.clone();
        if let Ok(fvar) = self.tables.fvar() {
            let values = values.iter().map(|&(tag, value)| (tag, Fixed::from_f64(value)));
            fvar.user_to_normalized(self.tables.avar().ok().as_ref(), values, &mut coordinates);
        }
        Some(self.at(&coordinates))
    }

    fn axes(&self) -> &'a [VariationAxisRecord] {
        self.tables.fvar().and_then(|fvar| fvar.axes()).unwrap_or_default()
    }

    /// The coordinates of each end of each axis, other than the default instance.
    pub fn extremes(&self) -> Vec<Vec<F2Dot14>> {
        let axes = self.axes();
        let mut extremes = Vec::new();
        for (index, axis) in axes.iter().enumerate() {
            for (end, coordinate) in [(axis.min_value(), -1.0), (axis.max_value(), 1.0)] {
                if end != axis.default_value() {
                    let mut coordinates = vec![F2Dot14::ZERO; axes.len()];
                    coordinates[index] = F2Dot14::from_f32(coordinate);
                    extremes.push(coordinates);
                }
            }
        }
        extremes
    }

    /// The coordinates at which the variations of some glyph peak, those that most glyphs use first.
    pub fn masters(&self) -> Vec<Vec<F2Dot14>> {
        let Ok(gvar) = self.tables.gvar() else { return Vec::new() };
        let mut uses = BTreeMap::<Vec<F2Dot14>, usize>::new();
        for glyph in 0..self.glyph_count() {
            let Ok(Some(variations)) = gvar.glyph_variation_data(glyph.into()) else { continue };
            for tuple in variations.tuples() {
                let peak = tuple.peak();
                let coordinates = (0..peak.len()).filter_map(|axis| peak.get(axis)).collect();
                *uses.entry(coordinates).or_default() += 1;
            }
        }
        let mut masters: Vec<_> = uses.into_iter().collect();
        masters.sort_by_key(|&(_, count)| Reverse(count));
        masters.into_iter().map(|(peak, _)| peak).collect()
    }

    /// A normalised coordinate for each axis.
    pub fn coordinates(&self) -> &[F2Dot14] {
        &self.coordinates
    }

    pub fn glyph_count(&self) -> u16 {
        self.maxp.num_glyphs()
    }

    pub fn units_per_em(&self) -> u16 {
        self.units_per_em
    }

    /// The font's own `fpgm`, `prep` and control values, the last varied by `cvar`.
    pub fn programs(&self) -> Programs {
        Programs {
            font_program: self.code(Tag::new(b"fpgm")),
            control_program: self.code(Tag::new(b"prep")),
            control_values: self.control_values(),
            units_per_em: self.units_per_em,
            limits: HintLimits::declared_in(&self.maxp),
            highest_function: u16::MAX,
            coordinates: self.coordinates.clone(),
            lenient: false,
            is_monochrome: false,
            cleartype: Some(ClearType::GREY),
        }
    }

    fn code(&self, table: Tag) -> Code {
        Code::new(self.tables.table_data(table).map_or(&[], |data| data.as_bytes()))
    }

    /// The control values of this instance, in 1/64 font unit.
    fn control_values(&self) -> Vec<i32> {
        let values = self.tables.cvt().unwrap_or_default();
        let mut deltas = vec![0; values.len().min(MAX_CONTROL_VALUES)];
        if self.gvar.is_some()
            && let Ok(cvar) = self.tables.cvar()
            && let Some(variations) = cvar.variation_data(self.coordinates.len() as u16)
        {
            for (tuple, scalar) in variations.active_tuples_at(&self.coordinates) {
                for delta in tuple.deltas() {
                    if let Some(sum) = deltas.get_mut(usize::from(delta.position)) {
                        *sum = delta.apply_scalar(scalar).to_bits().wrapping_add(*sum);
                    }
                }
            }
        }
        values
            .iter()
            .zip(deltas)
            .map(|(value, delta)| i32::from(value.get()) * 64 + in_64ths(delta))
            .collect()
    }

    /// A glyph's outline in this instance.
    pub fn outline(&self, glyph: u16) -> Result<Outline, Error> {
        let mut components_read = 0;
        self.read(glyph, 0, &mut components_read).map_err(|cause| Error::Outline { glyph, cause })
    }

    /// Reads a glyph that lies `depth` composites deep. `components_read` counts components at all depths together.
    fn read(&self, glyph: u16, depth: usize, components_read: &mut usize) -> Result<Outline, &'static str> {
        if glyph >= self.glyph_count() {
            return Err(DAMAGED);
        }
        let id = GlyphId::from(glyph);
        let entry = self.loca.get(id, &self.glyf).ok_or(DAMAGED)?;
        let stored = match entry.glyph() {
            Some(data) => Glyph::decode(data).map_err(|_| DAMAGED)?,
            None => Glyph::default(),
        };
        if stored.points.len() + PHANTOM_POINTS > MAX_POINTS {
            return Err(DAMAGED);
        }
        let mut outline = Outline {
            glyph,
            program: stored.instructions,
            points: stored.points,
            on_curve: stored.on_curve,
            contour_ends: stored.contour_ends,
            ..Outline::default()
        };
        outline.points.extend(self.phantom_points(id, entry.glyph()));
        if stored.components.is_empty() {
            self.vary_contours(&mut outline)?;
        } else {
            self.read_components(&stored.components, &mut outline, depth, components_read)?;
        }
        Ok(outline)
    }

    fn phantom_points(&self, id: GlyphId, glyph: Option<&glyf::Glyph>) -> [Point; PHANTOM_POINTS] {
        let x_min = glyph.map_or(0, |glyph| glyph.x_min().into());
        let y_max = glyph.map_or(0, |glyph| glyph.y_max().into());
        let left = x_min - i32::from(self.hmtx.side_bearing(id).unwrap_or(0));
        let right = left + i32::from(self.hmtx.advance(id).unwrap_or(0));
        let mut top = self.ascender;
        let mut bottom = self.descender;
        if let Ok(vmtx) = self.tables.vmtx()
            && let Some(bearing) = vmtx.side_bearing(id)
            && let Some(advance) = vmtx.advance(id)
        {
            top = y_max + i32::from(bearing);
            bottom = top - i32::from(advance);
        }
        [Point::new(left, 0), Point::new(right, 0), Point::new(0, top), Point::new(0, bottom)]
    }

    /// Moves a simple glyph's points, phantom points included, to where this instance has them.
    fn vary_contours(&self, outline: &mut Outline) -> Result<(), &'static str> {
        let Some(gvar) = &self.gvar else { return Ok(()) };
        let points: Vec<_> = outline.points.iter().map(|point| types::Point::new(point.x, point.y)).collect();
        let mut deltas = vec![types::Point::<Fixed>::default(); points.len()];
        let mut inferred = deltas.clone();
        let mut buffers = DeltaBuffers { iup: &mut inferred, deltas: &mut deltas };
        let mut flags = vec![PointFlags::default(); points.len()];
        let ends = &outline.contour_ends;
        gvar.simple_deltas(outline.glyph.into(), &self.coordinates, &points, &mut flags, ends, &mut buffers)
            .ok_or(DAMAGED_VARIATIONS)?;
        let mut fine_points = Vec::with_capacity(points.len());
        for (point, delta) in outline.points.iter_mut().zip(deltas) {
            fine_points.push(point.map(|part| part.wrapping_mul(64)) + delta_in_64ths(delta));
            *point = *point + delta_in_units(delta);
        }
        outline.fine_points = Some(fine_points);
        Ok(())
    }

    /// Adds a composite's components to its outline, each placed as this instance places it.
    fn read_components(
        &self,
        components: &[Component],
        outline: &mut Outline,
        depth: usize,
        components_read: &mut usize,
    ) -> Result<(), &'static str> {
        let count = components.len();
        *components_read += count;
        if depth >= MAX_COMPONENT_DEPTH || *components_read > MAX_COMPONENTS {
            return Err("has too many components, or contains itself");
        }
        // There is a delta for the offset of each component, and then one for each phantom point.
        let mut deltas = vec![types::Point::<Fixed>::default(); count + PHANTOM_POINTS];
        if let Some(gvar) = &self.gvar {
            gvar.composite_deltas(outline.glyph.into(), &self.coordinates, &mut deltas)
                .ok_or(DAMAGED_VARIATIONS)?;
        }
        for (phantom, &delta) in outline.points.iter_mut().zip(&deltas[count..]) {
            *phantom = *phantom + delta_in_units(delta);
        }
        for (component, &delta) in components.iter().zip(&deltas) {
            let glyph = u16::try_from(component.glyph.to_u32()).map_err(|_| DAMAGED)?;
            let part = self.read(glyph, depth + 1, components_read)?;
            let first = outline.on_curve.len();
            if first + part.on_curve.len() + PHANTOM_POINTS > MAX_POINTS {
                return Err("has too many points");
            }
            let placement = placement(component, delta_in_units(delta));
            if let Placement::Points { base, own } = placement
                && (usize::from(base) >= first || usize::from(own) >= part.on_curve.len())
            {
                return Err("attaches a component to a point that it lacks");
            }
            outline.contour_ends.extend(part.contour_ends.iter().map(|end| end + first as u16));
            outline.on_curve.extend(&part.on_curve);
            let matrix = axis_images(&component.transform);
            outline.components.push(Part {
                outline: part,
                placement,
                transform: (matrix != IDENTITY).then_some(matrix),
                lends_metrics: component.flags.use_my_metrics,
            });
        }
        Ok(())
    }
}

/// Where a transform takes the x and y axes, in 16.16.
fn axis_images(transform: &Transform) -> [Point; 2] {
    let vector = |x: F2Dot14, y: F2Dot14| Point::new(x.to_fixed().to_bits(), y.to_fixed().to_bits());
    [vector(transform.xx, transform.yx), vector(transform.xy, transform.yy)]
}

/// Where a component goes, if this instance moves its offset by `delta`.
fn placement(component: &Component, delta: Point) -> Placement {
    match component.anchor {
        Anchor::Point { base, component } => Placement::Points { base, own: component },
        Anchor::Offset { x, y } => {
            let mut offset = Point::new(x.into(), y.into()) + delta;
            if component.flags.scaled_component_offset {
                let [x_axis, y_axis] = axis_images(&component.transform);
                offset.x = scaled(offset.x, hypotenuse(x_axis.x, y_axis.x));
                offset.y = scaled(offset.y, hypotenuse(x_axis.y, y_axis.y));
            }
            Placement::Offset { offset, rounded: component.flags.round_xy_to_grid }
        }
    }
}

fn hypotenuse(a: i32, b: i32) -> i32 {
    f64::from(a).hypot(b.into()).round() as i32
}

fn delta_in_64ths(delta: types::Point<Fixed>) -> Point {
    Point::new(in_64ths(delta.x.to_bits()), in_64ths(delta.y.to_bits()))
}

fn delta_in_units(delta: types::Point<Fixed>) -> Point {
    Point::new(in_units(delta.x.to_bits()), in_units(delta.y.to_bits()))
}

/// Rounds a 16.16 number to 26.6.
fn in_64ths(fixed: i32) -> i32 {
    fixed.wrapping_add(1 << 9) >> 10
}

/// Rounds a 16.16 number to a whole one.
fn in_units(fixed: i32) -> i32 {
    fixed.wrapping_add(1 << 15) >> 16
}
