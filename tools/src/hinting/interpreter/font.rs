//! Reads programs and outlines from a font, at any point of its design space.

use super::fixed::{UNIT_SCALE, scaled};
use super::limits::{MAX_CONTROL_VALUES, MAX_POINTS};
use super::outline::PHANTOM_POINTS;
use super::{Code, Error, Outline, Part, Placement, Point, Programs};
use crate::limits::{MAX_COMPONENT_DEPTH, MAX_COMPONENTS};
use crate::sfnt::{Anchor, Component, Glyph, HintLimits, Transform};
use read_fonts::tables::glyf::{self, Glyf, PointFlags};
use read_fonts::tables::gvar::{DeltaBuffers, Gvar};
use read_fonts::tables::{hmtx::Hmtx, loca::Loca, maxp::Maxp};
use read_fonts::types::{self, F2Dot14, Fixed, GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};
use std::cmp::Reverse;
use std::collections::BTreeMap;

const DAMAGED: &str = "has a damaged outline";
const DAMAGED_VARIATIONS: &str = "has damaged variation data";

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
        let (ascender, descender) = match tables.os2() {
            Ok(os2) => (os2.s_typo_ascender(), os2.s_typo_descender()),
            Err(_) => (hhea.ascender().to_i16(), hhea.descender().to_i16()),
        };
        Ok(Self {
            glyf: tables.glyf().map_err(|_| Error::Table("glyf"))?,
            loca: tables.loca(None).map_err(|_| Error::Table("loca"))?,
            hmtx: tables.hmtx().map_err(|_| Error::Table("hmtx"))?,
            maxp: tables.maxp().map_err(|_| Error::Table("maxp"))?,
            units_per_em,
            ascender: ascender.into(),
            descender: descender.into(),
            coordinates: vec![F2Dot14::ZERO; tables.fvar().map_or(0, |fvar| fvar.axis_count().into())],
            gvar: None,
            tables,
        })
    }

    /// The instance at normalised coordinates. Axes left out stay at their default.
    pub fn at(&self, coordinates: &[F2Dot14]) -> Self {
        let mut coordinates = coordinates.to_vec();
        coordinates.resize(self.coordinates.len(), F2Dot14::ZERO);
        let varies = coordinates.iter().any(|&coordinate| coordinate != F2Dot14::ZERO);
        Self { gvar: self.tables.gvar().ok().filter(|_| varies), coordinates, ..self.clone() }
    }

    /// The instance at values on the axes' own scales, such as 700 for `wght`, if the font has those axes.
    pub fn at_values(&self, values: &[(Tag, f64)]) -> Option<Self> {
        let axes = self.tables.fvar().and_then(|fvar| fvar.axes()).unwrap_or_default();
        let mut coordinates = self.coordinates.clone();
        if let Ok(fvar) = self.tables.fvar() {
            let values = values.iter().map(|&(tag, value)| (tag, Fixed::from_f64(value)));
            fvar.user_to_normalized(self.tables.avar().ok().as_ref(), values, &mut coordinates);
        }
        let exists = |tag| axes.iter().any(|axis| axis.axis_tag() == tag);
        values.iter().all(|&(tag, _)| exists(tag)).then(|| self.at(&coordinates))
    }

    /// The coordinates of each end of each axis, other than the default instance.
    pub fn extremes(&self) -> Vec<Vec<F2Dot14>> {
        let axes = self.tables.fvar().and_then(|fvar| fvar.axes()).unwrap_or_default();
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
        for data in
            (0..self.glyph_count()).filter_map(|glyph| gvar.glyph_variation_data(glyph.into()).ok()?)
        {
            for peak in data.tuples().map(|tuple| tuple.peak()) {
                *uses.entry((0..peak.len()).filter_map(|axis| peak.get(axis)).collect()).or_default() += 1;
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
        let code = |tag| Code::new(self.tables.table_data(Tag::new(tag)).map_or(&[], |data| data.as_bytes()));
        let values = self.tables.cvt().unwrap_or_default();
        let mut deltas = vec![0; values.len().min(MAX_CONTROL_VALUES)];
        let variations = self.tables.cvar().ok().filter(|_| self.gvar.is_some());
        if let Some(data) = variations.and_then(|cvar| cvar.variation_data(self.coordinates.len() as u16)) {
            for (tuple, scalar) in data.active_tuples_at(&self.coordinates) {
                for delta in tuple.deltas() {
                    if let Some(sum) = deltas.get_mut(usize::from(delta.position)) {
                        *sum = delta.apply_scalar(scalar).to_bits().wrapping_add(*sum);
                    }
                }
            }
        }
        Programs {
            font_program: code(b"fpgm"),
            control_program: code(b"prep"),
            control_values: std::iter::zip(values, deltas)
                .map(|(value, delta)| i32::from(value.get()) * 64 + in_64ths(delta))
                .collect(),
            units_per_em: self.units_per_em,
            limits: HintLimits::declared_in(&self.maxp),
            coordinates: self.coordinates.clone(),
            lenient: false,
        }
    }

    pub fn outline(&self, glyph: u16) -> Result<Outline, Error> {
        self.read(glyph, 0, &mut 0).map_err(|cause| Error::Outline { glyph, cause })
    }

    fn read(&self, glyph: u16, depth: usize, components: &mut usize) -> Result<Outline, &'static str> {
        let id = GlyphId::from(glyph);
        let entry = self.loca.get(id, &self.glyf).filter(|_| glyph < self.glyph_count()).ok_or(DAMAGED)?;
        let stored = entry.glyph().map_or(Ok(Glyph::default()), Glyph::decode).map_err(|_| DAMAGED)?;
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
            self.read_components(&stored.components, &mut outline, depth, components)?;
        }
        Ok(outline)
    }

    fn phantom_points(&self, id: GlyphId, glyph: Option<&glyf::Glyph>) -> [Point; PHANTOM_POINTS] {
        let (x_min, y_max) = glyph.map_or((0, 0), |glyph| (glyph.x_min().into(), glyph.y_max().into()));
        let left = x_min - i32::from(self.hmtx.side_bearing(id).unwrap_or(0));
        let right = left + i32::from(self.hmtx.advance(id).unwrap_or(0));
        let vertical = self.tables.vmtx().ok().and_then(|vmtx| vmtx.side_bearing(id).zip(vmtx.advance(id)));
        let (top, bottom) = vertical.map_or((self.ascender, self.descender), |(bearing, advance)| {
            let top = y_max + i32::from(bearing);
            (top, top - i32::from(advance))
        });
        [Point::new(left, 0), Point::new(right, 0), Point::new(0, top), Point::new(0, bottom)]
    }

    fn vary_contours(&self, outline: &mut Outline) -> Result<(), &'static str> {
        let Some(gvar) = &self.gvar else { return Ok(()) };
        let points: Vec<_> = outline.points.iter().map(|point| types::Point::new(point.x, point.y)).collect();
        let mut deltas = vec![types::Point::<Fixed>::default(); points.len()];
        let mut buffers = DeltaBuffers { iup: &mut deltas.clone(), deltas: &mut deltas };
        let mut flags = vec![PointFlags::default(); points.len()];
        let ends = &outline.contour_ends;
        gvar.simple_deltas(outline.glyph.into(), &self.coordinates, &points, &mut flags, ends, &mut buffers)
            .ok_or(DAMAGED_VARIATIONS)?;
        let fine = std::iter::zip(&outline.points, &deltas)
            .map(|(point, &delta)| point.map(|part| part.wrapping_mul(64)) + bits(delta).map(in_64ths));
        outline.fine_points = Some(fine.collect());
        for (point, delta) in outline.points.iter_mut().zip(deltas) {
            *point = *point + bits(delta).map(in_units);
        }
        Ok(())
    }

    fn read_components(
        &self,
        components: &[Component],
        outline: &mut Outline,
        depth: usize,
        total: &mut usize,
    ) -> Result<(), &'static str> {
        let count = components.len();
        *total += count;
        if depth >= MAX_COMPONENT_DEPTH || *total > MAX_COMPONENTS {
            return Err("has too many components, or contains itself");
        }
        let mut deltas = vec![types::Point::<Fixed>::default(); count + PHANTOM_POINTS];
        if let Some(gvar) = &self.gvar {
            gvar.composite_deltas(outline.glyph.into(), &self.coordinates, &mut deltas)
                .ok_or(DAMAGED_VARIATIONS)?;
        }
        for (phantom, &delta) in outline.points.iter_mut().zip(&deltas[count..]) {
            *phantom = *phantom + bits(delta).map(in_units);
        }
        for (component, &delta) in components.iter().zip(&deltas) {
            let part =
                self.read(component.glyph.to_u32().try_into().map_err(|_| DAMAGED)?, depth + 1, total)?;
            let first = outline.on_curve.len();
            if first + part.on_curve.len() + PHANTOM_POINTS > MAX_POINTS {
                return Err("has too many points");
            }
            let placement = placement(component, bits(delta).map(in_units));
            if let Placement::Points { base, own } = placement
                && (usize::from(base) >= first || usize::from(own) >= part.on_curve.len())
            {
                return Err("attaches a component to a point that it lacks");
            }
            outline.contour_ends.extend(part.contour_ends.iter().map(|end| end + first as u16));
            outline.on_curve.extend(&part.on_curve);
            outline.components.push(Part {
                outline: part,
                placement,
                transform: Some(axes(&component.transform))
                    .filter(|&axes| axes != [Point::new(UNIT_SCALE, 0), Point::new(0, UNIT_SCALE)]),
                lends_metrics: component.flags.use_my_metrics,
            });
        }
        Ok(())
    }
}

fn axes(transform: &Transform) -> [Point; 2] {
    [(transform.xx, transform.yx), (transform.xy, transform.yy)]
        .map(|(x, y)| Point::new(x.to_fixed().to_bits(), y.to_fixed().to_bits()))
}

fn placement(component: &Component, delta: Point) -> Placement {
    match component.anchor {
        Anchor::Point { base, component } => Placement::Points { base, own: component },
        Anchor::Offset { x, y } => {
            let mut offset = Point::new(x.into(), y.into()) + delta;
            if component.flags.scaled_component_offset {
                let [across, up] = axes(&component.transform);
                let length = |a: i32, b: i32| f64::from(a).hypot(b.into()).round() as i32;
                offset.x = scaled(offset.x, length(across.x, up.x));
                offset.y = scaled(offset.y, length(across.y, up.y));
            }
            Placement::Offset { offset, rounded: component.flags.round_xy_to_grid }
        }
    }
}

fn bits(delta: types::Point<Fixed>) -> Point {
    Point::new(delta.x.to_bits(), delta.y.to_bits())
}

fn in_64ths(fixed: i32) -> i32 {
    fixed.wrapping_add(1 << 9) >> 10
}

fn in_units(fixed: i32) -> i32 {
    fixed.wrapping_add(1 << 15) >> 16
}
