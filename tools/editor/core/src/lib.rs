//! The editor's WebAssembly module. It turns JSON into calls of `glyphfield_tools::editing`, and the results back.
//!
//! src/engine/calls.ts has the types of that JSON. The page holds the project, so a trap here loses only caches.

mod drawing;
mod files;
mod proofing;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../engine/signals.js")]
extern "C" {
    #[wasm_bindgen(js_name = notePanic)]
    fn note_panic(message: &str);

    #[wasm_bindgen(js_name = noteProgress)]
    fn note_progress(step: &str, share: f32);
}

/// A panic becomes a trap, which has no message, so the message is handed over first.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| note_panic(&panic.to_string())));
}

/// The answer to a call: JSON, and bytes for the calls that give files or pictures.
#[wasm_bindgen(getter_with_clone)]
pub struct Answer {
    pub json: String,
    pub bytes: Vec<u8>,
}

impl Answer {
    fn new(value: &impl Serialize) -> anyhow::Result<Self> {
        Self::with_bytes(value, Vec::new())
    }

    fn with_bytes(value: &impl Serialize, bytes: Vec<u8>) -> anyhow::Result<Self> {
        Ok(Self { json: serde_json::to_string(value)?, bytes })
    }
}

fn read<T: DeserializeOwned>(json: &str) -> anyhow::Result<T> {
    Ok(serde_json::from_str(json)?)
}

/// A failure is thrown as a string, which tells it from a trap.
#[wasm_bindgen]
pub fn call(name: &str, json: &str, bytes: Vec<u8>) -> Result<Answer, String> {
    let answer = || match name {
        "sketch" => drawing::sketch(read(json)?),
        "placedBounds" => drawing::placed_bounds(read(json)?),
        "fitStroke" => drawing::fit_stroke(read(json)?),
        "insertNode" => drawing::insert_node(read(json)?),
        "deleteNodes" => drawing::delete_nodes(read(json)?),
        "smoothNodes" => drawing::smooth_nodes(read(json)?),
        "toCurves" => drawing::to_curves(read(json)?),
        "outlines" => drawing::outlines(read(json)?),
        "isSubstitute" => drawing::is_substitute(read(json)?),
        "viewField" => drawing::field(read(json)?),
        "emptyProject" => files::empty_project(),
        "checkProject" => files::check_project(&bytes),
        "importFont" => files::font(bytes),
        "importSheet" => files::sheet(read(json)?, &bytes),
        "export" => files::export(read(json)?, &bytes),
        "proof" => proofing::proof(read(json)?),
        _ => anyhow::bail!("there is no call {name}"),
    };
    answer().map_err(|error| format!("{error:#}"))
}
