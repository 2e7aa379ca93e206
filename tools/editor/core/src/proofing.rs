//! Sets the text beside the canvas, from a copy of the project that each call brings up to date.

use crate::Answer;
use crate::drawing::CACHE;
use anyhow::{Context, Result};
use glyphfield_tools::editing::{Glyph, Id, Project, Proof, ProofRequest, set_proof};
use serde::Deserialize;
use serde_json::json;
use std::cell::RefCell;
use std::collections::HashSet;

thread_local! {
    static COPY: RefCell<Option<Project>> = RefCell::default();
}

/// What changed since the last call.
#[derive(Deserialize)]
struct Changes {
    /// The project without its glyphs.
    settings: Option<Project>,
    glyphs: Vec<Glyph>,
    removed: Vec<Id>,
}

#[derive(Deserialize)]
pub struct Request {
    changes: Changes,
    proof: ProofRequest,
}

fn apply(copy: &mut Option<Project>, changes: Changes) -> Result<&Project> {
    if let Some(settings) = changes.settings {
        let glyphs = copy.take().map(|project| project.glyphs).unwrap_or_default();
        *copy = Some(Project { glyphs, ..settings });
    }
    let project = copy.as_mut().context("the project has not been sent")?;
    let stale: HashSet<Id> = changes.glyphs.iter().map(|glyph| glyph.id).chain(changes.removed).collect();
    project.glyphs.retain(|glyph| !stale.contains(&glyph.id));
    project.glyphs.extend(changes.glyphs);
    Ok(project)
}

/// The bytes are the pictures' coverage, one after another.
pub fn proof(Request { changes, proof }: Request) -> Result<Answer> {
    let Proof { images, pairs, missing, margins } = COPY.with_borrow_mut(|copy| {
        let project = apply(copy, changes)?;
        CACHE.with_borrow_mut(|cache| set_proof(project, cache, &proof))
    })?;
    let heights: Vec<u32> = images.iter().map(|image| image.height()).collect();
    let pixels = images.iter().flat_map(|image| image.pixels()).copied().collect();
    let summary = json!({ "heights": heights, "pairs": pairs, "missing": missing, "margins": margins });
    Answer::with_bytes(&summary, pixels)
}
