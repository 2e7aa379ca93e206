//! Where two fields overlap: points of each are looked up in the other.

use crate::design::exact_form;
use crate::error::{Result, ensure};
use crate::field::{ExactField, Field, Query, Sample};
use crate::shape::{Point, Rect, ScaleRange, Transform};

/// Probes along the outline are this share of its size apart, unless that would make too many.
const PROBE_SPACING: f32 = 1.0 / 40.0;
const MOST_SPACED_PROBES: f32 = 2048.0;
/// One probe in this many has a twin inside the ink, for shapes whose outlines coincide.
const INNER_EVERY: usize = 4;
/// A joint that turns left with a cosine below this is a corner, and gets a probe.
const CORNER_COSINE: f32 = 0.9;

/// The deepest place where two shapes overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Contact {
    /// Where it is.
    pub point: Point,
    /// The direction, of length one, in which the second shape must move to get out there.
    pub normal: Point,
    /// How far it must move.
    pub depth: f32,
}

/// A disc that lies in the ink. Those on the outline have no radius.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub centre: Point,
    pub radius: f32,
}

/// A field that is ready for collision tests.
#[derive(Clone, Debug)]
pub struct Collider {
    pub(super) field: ExactField,
    pub(super) probes: Vec<Probe>,
}

impl Collider {
    /// Prepares a field.
    pub fn new(field: &dyn Field) -> Result<Self> {
        let field = exact_form(field)?.into_owned();
        let shape = field.shape();
        let perimeter: f32 = shape.segments().iter().map(|segment| segment.chord().length()).sum();
        let spacing = (shape.bounds().longer_side() * PROBE_SPACING).max(perimeter / MOST_SPACED_PROBES);
        let mut probes = Vec::new();
        let mut inner = Vec::new();
        let inset = 0.5 * field.info().stroke_width;
        for ring in shape.contours().rings() {
            let mut ahead = 0.0;
            for (segment, previous) in ring.iter().zip(ring.iter().cycle().skip(ring.len() - 1)) {
                let arriving = previous.velocity(1.0).unit();
                let leaving = segment.velocity(0.0).unit();
                let is_extreme = leaving.x * leaving.y == 0.0;
                if is_extreme || (arriving.dot(leaving) < CORNER_COSINE && arriving.cross(leaving) >= 0.0) {
                    ahead = 0.0;
                }
                let length = segment.chord().length();
                while ahead < length {
                    let centre = segment.at(ahead / length);
                    if probes.len() % INNER_EVERY == 1 {
                        inner.push(centre + segment.velocity(ahead / length).unit().left() * inset);
                    }
                    probes.push(Probe { centre, radius: 0.0 });
                    ahead += spacing;
                }
                ahead -= length;
            }
        }
        let inner =
            inner.into_iter().map(|centre| Probe { centre, radius: field.sample_at(centre).distance });
        probes.extend(inner.filter(|probe| probe.radius > 0.0));
        Ok(Self { field, probes })
    }

    pub(super) fn bounds(&self) -> Rect {
        self.field.shape().bounds()
    }

    /// The deepest overlap of this shape at `place` and the `other` at `other_place`, if they overlap.
    /// The places may move, turn, mirror and scale evenly.
    pub fn contact(
        &self,
        place: &Transform,
        other: &Self,
        other_place: &Transform,
    ) -> Result<Option<Contact>> {
        let pushing = self.deepest(place, other, other_place)?;
        let pushed =
            other.deepest(other_place, self, place)?.map(|found| Contact { normal: -found.normal, ..found });
        Ok(pushing.into_iter().chain(pushed).max_by(|a, b| a.depth.total_cmp(&b.depth)))
    }

    /// The probe of `other` that is deepest in this shape.
    fn deepest(&self, place: &Transform, other: &Self, other_place: &Transform) -> Result<Option<Contact>> {
        let to_local = other_place.then(&place.inverse()?);
        let ScaleRange { least, most: scale } = place.scale_range();
        ensure!(
            scale <= 1.001 * least,
            InvalidArgument,
            "a collider's place must scale evenly, without shear"
        );
        let bounds = self.bounds();
        let growth = to_local.scale_range().most;
        let local =
            |probe: &Probe| Probe { centre: to_local.apply(probe.centre), radius: probe.radius * growth };
        let is_near =
            |probe: &Probe| bounds.grown(probe.radius).touches(&Rect::spanning(probe.centre, probe.centre));
        let probes: Vec<Probe> = other.probes.iter().map(local).filter(is_near).collect();
        let centres: Vec<Point> = probes.iter().map(|probe| probe.centre).collect();
        let mut samples = vec![Sample::default(); probes.len()];
        self.field.sample(&centres, Query::FULL, &mut samples);
        let contacts = probes.iter().zip(samples).map(|(probe, sample)| Contact {
            point: place.apply(probe.centre + sample.gradient * probe.radius),
            normal: -place.apply_to_vector(sample.gradient).unit(),
            depth: (sample.distance + probe.radius) * scale,
        });
        Ok(contacts.filter(|contact| contact.depth > 0.0).max_by(|a, b| a.depth.total_cmp(&b.depth)))
    }
}
