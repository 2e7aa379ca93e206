//! Measures Glyphfield beside its peers. Each line is `NAME VALUE`, then a remark.
//!
//! Arguments name the figures to measure. Without any, all are. A name that no figure has stands for all that begin
//! with it and a hyphen, such as `paragraph` or `caption-warm`.

mod building;
mod caching;
mod caption;
mod commands;
mod first_draws;
mod fonts;
mod freetype;
mod gles;
mod gpu;
mod growth;
mod harfbuzz;
mod harfbuzz_gpu;
mod harfbuzz_shaping;
mod hinting;
mod kerning;
mod packs;
mod paragraph;
mod pictures;
mod plain_cache;
mod plain_layout;
mod potrace;
mod prose;
mod quality;
mod rendering;
mod scenes;
mod textures;
mod timing;
mod tracing;
mod transfer;

use std::process::ExitCode;

/// A figure's name, and what measures it and prints its line.
type Figure = (&'static str, fn(&str));

const AREAS: &[&[Figure]] = &[
    first_draws::FIGURES,
    packs::FIGURES,
    pictures::FIGURES,
    rendering::FIGURES,
    quality::FIGURES,
    textures::FIGURES,
    gpu::FIGURES,
    hinting::FIGURES,
    caching::FIGURES,
    paragraph::FIGURES,
    caption::FIGURES,
    kerning::FIGURES,
    tracing::FIGURES,
    scenes::FIGURES,
    building::FIGURES,
    transfer::FIGURES,
    growth::FIGURES,
];

fn figures() -> impl Iterator<Item = &'static Figure> {
    AREAS.iter().copied().flatten()
}

fn selects(argument: &str, name: &str) -> bool {
    if figures().any(|figure| figure.0 == argument) {
        return name == argument;
    }
    name.strip_prefix(argument).is_some_and(|rest| rest.starts_with('-'))
}

fn main() -> ExitCode {
    if growth::serve_as_child() {
        return ExitCode::SUCCESS;
    }
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|name| figures().all(|figure| !selects(name, figure.0))) {
        let known: Vec<&str> = figures().map(|figure| figure.0).collect();
        eprintln!("there is no figure {unknown}; there are {}", known.join(", "));
        return ExitCode::from(2);
    }
    for (name, measure) in
        figures().filter(|figure| wanted.is_empty() || wanted.iter().any(|name| selects(name, figure.0)))
    {
        measure(name);
    }
    ExitCode::SUCCESS
}
