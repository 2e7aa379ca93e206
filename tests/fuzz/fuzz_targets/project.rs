//! Opens an editor's project or a font as one, and sets a proof. Start from tests/released/0.2/project.gfproj and tests/fonts.

#![no_main]

use glyphfield_tools::editing::{InkCache, Project, ProofRequest, import_font, set_proof};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let imported = || import_font(bytes.to_vec()).map(|import| import.project);
    let Ok(project) = Project::parse(bytes).or_else(|_| imported()) else { return };
    // The browser stores what was opened, and must be able to open that again.
    Project::parse(&serde_json::to_vec(&project).unwrap()).unwrap();
    let request = ProofRequest { text: "LT É c17 fi".into(), sizes: vec![12.0], width: 64, glyph: Some(2) };
    let _ = set_proof(&project, &mut InkCache::default(), &request);
});
