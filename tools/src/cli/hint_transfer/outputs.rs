//! The outputs that a transfer and a lift share.

use crate::cli::files::{
    StagedFile, commit_all, extension, refuse_overwriting_input, refuse_shared_names, require_extension,
};
use crate::cli::progress_bar;
use crate::cli::terminal::say;
use crate::hinting::interpreter::Font;
use crate::hinting::lift::compare;
use crate::hinting::report::{Summary, page};
use crate::hinting::transfer::{Donor, Options, transfer};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::Sources;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Outputs {
    /// The font to write
    #[arg(short, long, value_name = "OUT.ttf", required = true)]
    output: Option<PathBuf>,
    /// Leave the VTT sources out of the output
    #[arg(long)]
    ship: bool,
    /// Print the results as JSON, or write them to a file whose name ends in .json
    #[arg(long, value_name = "OUT.json", num_args = 0..=1, require_equals = true)]
    json: Option<Option<PathBuf>>,
    /// Write a page for reviewing the result
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
}

/// A transfer that is ready to run.
pub struct Job<'a> {
    pub donors: &'a [Donor<'a>],
    /// One for each donor.
    pub source_paths: &'a [&'a Path],
    pub target: &'a Typeface<'a>,
    pub target_path: &'a Path,
    pub options: Options,
    /// Report how closely the result follows the target's own instructions.
    pub compares: bool,
}

impl Job<'_> {
    /// What a message says first if the transfer fails.
    fn failure(&self) -> String {
        let target = self.target_path.display();
        match self.source_paths {
            [source] if *source != self.target_path => {
                format!("cannot hint {target} from {}", source.display())
            }
            _ => format!("cannot hint {target}"),
        }
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Fails if a font's name promises a format that is not written.
pub fn refuse_web_font(path: &Path) -> Result<()> {
    ensure!(
        !extension(path).starts_with("woff"),
        "{}: the output is a TrueType font; name it .ttf",
        path.display()
    );
    Ok(())
}

impl Outputs {
    fn json_file(&self) -> Option<&PathBuf> {
        self.json.as_ref()?.as_ref()
    }

    pub fn check(&self, inputs: &[PathBuf]) -> Result<()> {
        self.output.iter().try_for_each(|path| refuse_web_font(path))?;
        if let Some(path) = self.json_file() {
            require_extension(path, &["json"], Some("--json"))?;
        }
        if let Some(path) = &self.report {
            require_extension(path, &["html", "htm"], Some("--report"))?;
        }
        let outputs = self.output.iter().chain(self.json_file()).chain(&self.report);
        outputs.clone().try_for_each(|path| refuse_overwriting_input(path, inputs))?;
        refuse_shared_names(outputs)
    }

    /// Runs the transfer, writes every output and prints the results.
    pub fn produce(&self, job: Job) -> Result<()> {
        let Job { donors, target, .. } = job;
        let failure = || job.failure();
        let progress = progress_bar("Hinting", target.glyphs.len());
        let mut outcome = transfer(donors, target, job.options, &|| progress.inc(1)).with_context(failure)?;
        progress.finish_and_clear();
        if self.ship {
            Sources::strip(&mut outcome.font);
        }
        let bytes = outcome.font.build().with_context(failure)?;
        let hinted = Font::new(&bytes).with_context(failure)?;
        let fidelity =
            if job.compares { compare(&target.font, &hinted).with_context(failure)? } else { Vec::new() };
        let source_files: Vec<_> = job.source_paths.iter().map(|path| file_name(path)).collect();
        let summary =
            Summary::new(donors, &source_files, target, file_name(job.target_path), &outcome, &fidelity);
        let json = || anyhow::Ok(serde_json::to_string_pretty(&summary)? + "\n");

        let mut staged = Vec::new();
        if let Some(path) = &self.report {
            let report = page(&summary, donors, target, &outcome.drafts, &hinted).with_context(failure)?;
            staged.push(StagedFile::new(path, report.as_bytes())?);
        }
        if let Some(path) = self.json_file() {
            staged.push(StagedFile::new(path, json()?.as_bytes())?);
        }
        if let Some(path) = &self.output {
            staged.push(StagedFile::new(path, &bytes)?);
        }
        commit_all(staged)?;

        let prints_json = self.json.is_some() && self.json_file().is_none();
        let printed = if prints_json { json()? } else { summary.to_string() };
        // The process is about to end, which frees these thousands of pieces at once.
        std::mem::forget((outcome, summary));
        say(&printed)
    }
}
