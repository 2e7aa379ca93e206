//! A source and what is done to it: the shape of a layer, or one part of a component.

use super::Loader;
use super::keyframes::Keyed;
use super::reader::{ANY, POSITIVE, Place, SHARE, Table, Value};
use super::source::Source;
use crate::limits::MAX_SLANT_DEGREES;
use anyhow::Result;
use glyphfield::Font;
use glyphfield::design::{self, Components, Lattice, Operation, Part, deform, offset, transform, union};
use glyphfield::field::SharedField;
use glyphfield::limits::MAX_LATTICE_SIDE;
use glyphfield::motion::morph;
use glyphfield::shape::Transform;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A figure scaled by less than this is not there.
const LEAST_SCALE: f32 = 1e-4;

/// A result, kept for as long as what it was made from stays the same.
#[derive(Default)]
struct Memo(RefCell<Option<Kept>>);

/// The moments of the keyframes, the input fields, and the result.
type Kept = (Vec<f32>, Vec<SharedField>, Vec<SharedField>);

impl Memo {
    fn get<'a>(
        &self,
        keyed: impl IntoIterator<Item = &'a Keyed>,
        time: f32,
        inputs: &[SharedField],
        make: impl FnOnce() -> glyphfield::Result<Vec<SharedField>>,
    ) -> glyphfield::Result<Vec<SharedField>> {
        let moments: Vec<f32> = keyed.into_iter().map(|keyed| keyed.moment(time)).collect();
        if let Some((kept_moments, kept_inputs, result)) = &*self.0.borrow()
            && (kept_moments, kept_inputs.len()) == (&moments, inputs.len())
            && kept_inputs.iter().zip(inputs).all(|(kept, input)| Arc::ptr_eq(kept, input))
        {
            return Ok(result.clone());
        }
        let result = make()?;
        self.0.replace(Some((moments, inputs.to_vec(), result.clone())));
        Ok(result)
    }
}

pub(super) struct Figure {
    pub place: Place,
    source: Source,
    morph: Option<(Box<Figure>, Keyed)>,
    /// The columns of a lattice, and its offsets.
    lattice: Option<(usize, Keyed)>,
    offset: Keyed,
    scale: Keyed,
    slant: Keyed,
    rotate: Keyed,
    at: Keyed,
    /// The drawn source, the finished pieces, and their union.
    memos: [Memo; 3],
}

/// A component's parts, each with its operation and the radius of a blend.
struct Component {
    parts: Vec<(Figure, Operation, Keyed)>,
    memo: Memo,
}

/// A scene's components.
#[derive(Default)]
pub(super) struct Library(BTreeMap<String, Component>);

fn read_lattice(table: &Table) -> Result<(usize, Keyed)> {
    let columns = table.required("columns")?.count(2..=MAX_LATTICE_SIDE as u32)?;
    table.required("offsets")?;
    let offsets =
        Keyed::read(table, "offsets", &[], |list| Ok(list.list(|offset| offset.numbers::<2>())?.concat()))?;
    Ok((columns as usize, offsets))
}

impl Figure {
    pub fn read(table: &Table, load: Loader, font: &Font) -> Result<Self> {
        let read_morph = |table: &Table| {
            let to = table.required("to")?.table(|to| Self::read(to, load, font))?;
            table.required("share")?;
            Ok((Box::new(to), Keyed::read_number(table, "share", SHARE, 0.0)?))
        };
        Ok(Self {
            place: table.whole.place.clone(),
            source: Source::read(table, load, font)?,
            morph: table.optional("morph", |value| value.table(read_morph))?,
            lattice: table.optional("deform", |value| value.table(read_lattice))?,
            offset: Keyed::read_number(table, "offset", ANY, 0.0)?,
            scale: Keyed::read_point(table, "scale", 1.0)?,
            slant: Keyed::read_number(table, "slant", -MAX_SLANT_DEGREES..=MAX_SLANT_DEGREES, 0.0)?,
            rotate: Keyed::read_number(table, "rotate", ANY, 0.0)?,
            at: Keyed::read_point(table, "at", 0.0)?,
            memos: Default::default(),
        })
    }

    /// This figure and those that it morphs into.
    fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |figure| figure.morph.as_ref().map(|morph| &*morph.0))
    }

    /// The figure at a time. Text that is not deformed has a piece for each letter.
    pub fn pieces(&self, time: f32, library: &Library) -> Result<Vec<SharedField>> {
        let pieces = match &self.source {
            Source::Pieces(pieces) => pieces.clone(),
            Source::Pen(pen) => {
                self.place.blame(self.memos[0].get(pen.keyed(), time, &[], || Ok(vec![pen.draw(time)?])))?
            }
            Source::Component(name) => library.build(name, time, &self.place)?,
        };
        let targets =
            self.morph.as_ref().map(|(to, _)| to.pieces(time, library)).transpose()?.unwrap_or_default();
        let optional =
            [self.morph.as_ref().map(|morph| &morph.1), self.lattice.as_ref().map(|lattice| &lattice.1)];
        let keyed = [&self.offset, &self.scale, &self.slant, &self.rotate, &self.at]
            .into_iter()
            .chain(optional.into_iter().flatten());
        let inputs = [&pieces[..], &targets].concat();
        self.place.blame(self.memos[1].get(keyed, time, &inputs, || self.finish(pieces, &targets, time)))
    }

    /// The figure at a time, as one field.
    pub fn whole(&self, time: f32, library: &Library) -> Result<SharedField> {
        let pieces = self.pieces(time, library)?;
        Ok(self.place.blame(self.memos[2].get([], time, &pieces, || Ok(vec![union(&pieces)?])))?.remove(0))
    }

    fn finish(
        &self,
        mut pieces: Vec<SharedField>,
        targets: &[SharedField],
        time: f32,
    ) -> glyphfield::Result<Vec<SharedField>> {
        if let Some((_, share)) = &self.morph {
            // Words of one length morph letter by letter.
            let share = share.number(time);
            pieces = match pieces.len() == targets.len() {
                true => pieces
                    .iter()
                    .zip(targets)
                    .map(|(from, to)| morph(from, to, share))
                    .collect::<Result<_, _>>()?,
                false => vec![morph(&union(&pieces)?, &union(targets)?, share)?],
            };
        }
        if let Some((columns, offsets)) = &self.lattice {
            let whole = union(&pieces)?;
            if !whole.info().bounds.is_empty() {
                pieces = vec![deform(
                    &*whole,
                    &Lattice::new(whole.info().bounds, *columns, &offsets.points(time))?,
                )?];
            }
        }
        let scale = self.scale.point(time);
        let at = self.at.point(time);
        if scale.x.abs().min(scale.y.abs()) < LEAST_SCALE {
            return Ok(Vec::new());
        }
        let place = Transform::scale(scale.x, scale.y)
            .then(&Transform { xy: self.slant.number(time).to_radians().tan(), ..Transform::IDENTITY })
            .then(&Transform::rotate(self.rotate.number(time).to_radians()))
            .then(&Transform::translate(at.x, at.y));
        pieces.iter().map(|piece| transform(&offset(piece, self.offset.number(time))?, &place)).collect()
    }
}

impl Library {
    pub fn read(value: &Value, load: Loader, font: &Font) -> Result<Self> {
        let operations = [
            ("add", Operation::Union),
            ("intersect", Operation::Intersection),
            ("subtract", Operation::Difference),
            ("blend", Operation::Blend(0.0)),
        ];
        let read_part = |table: &Table| {
            let operation =
                table.optional("operation", |value| value.choice(&operations))?.unwrap_or_default();
            if operation == Operation::Blend(0.0) {
                table.required("radius")?;
            } else if let Some(radius) = table.get("radius") {
                return Err(radius.place.error("only the operation \"blend\" has a radius"));
            }
            Ok((
                Figure::read(table, load, font)?,
                operation,
                Keyed::read_number(table, "radius", POSITIVE, 0.0)?,
            ))
        };
        let mut library = Self::default();
        for (name, parts) in value.entries()? {
            let parts = if parts.is_list() {
                parts.list(|part| part.table(read_part))?
            } else {
                vec![parts.table(read_part)?]
            };
            library.0.insert(name.to_owned(), Component { parts, memo: Memo::default() });
        }
        Ok(library)
    }

    /// Refuses components that are missing, contain themselves or are too many, without drawing any.
    pub fn check<'a>(&'a self, layers: impl Iterator<Item = &'a Figure>) -> Result<()> {
        let mut skeleton = Components::new();
        let nothing = union(&[])?;
        let part = |figure: &Figure| {
            let source = match &figure.source {
                Source::Component(name) => design::Source::Component(name.clone()),
                _ => design::Source::Field(nothing.clone()),
            };
            Part::new(source, Transform::IDENTITY, Operation::Union)
        };
        let figures = |component: &'a Component| component.parts.iter().flat_map(|part| part.0.chain());
        self.0
            .iter()
            .for_each(|(name, component)| skeleton.define(name, figures(component).map(part).collect()));
        let uses =
            self.0.values().flat_map(figures).chain(layers.flat_map(Figure::chain)).filter_map(|figure| {
                match &figure.source {
                    Source::Component(name) => Some((name, &figure.place)),
                    _ => None,
                }
            });
        // A missing name is reported where it is written, not where something that contains it is used.
        let mut uses: Vec<_> = uses.collect();
        uses.sort_by_key(|(name, _)| (self.0.contains_key(*name), *name));
        uses.dedup_by_key(|(name, _)| *name);
        uses.into_iter().try_for_each(|(name, place)| place.blame(skeleton.build(name)).map(drop))
    }

    /// The components' names, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// One of those components at a time.
    pub fn field(&self, name: &str, time: f32) -> Result<SharedField> {
        let fields = match self.0[name].parts.first() {
            Some((figure, ..)) => self.build(name, time, &figure.place)?,
            None => Vec::new(),
        };
        Ok(union(&fields)?)
    }

    fn build(&self, name: &str, time: f32, place: &Place) -> Result<Vec<SharedField>> {
        let Component { parts, memo } = &self.0[name];
        let fields = parts.iter().map(|part| part.0.whole(time, self)).collect::<Result<Vec<_>>>()?;
        let part = |(field, (_, operation, radius)): (&SharedField, &(Figure, Operation, Keyed))| {
            let operation = if let Operation::Blend(_) = operation {
                Operation::Blend(radius.number(time))
            } else {
                *operation
            };
            Part::new(design::Source::Field(field.clone()), Transform::IDENTITY, operation)
        };
        place.blame(memo.get(parts.iter().map(|part| &part.2), time, &fields, || {
            let mut one = Components::new();
            one.define(name, fields.iter().zip(parts).map(part).collect());
            Ok(vec![design::rebuild(&one.build(name)?)?])
        }))
    }
}
