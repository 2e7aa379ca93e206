//! Finds our block in a feature file, and puts another in its place. Every other byte stays.

use anyhow::{Result, bail};

const BEGIN: &str = "# BEGIN glyphfield kern";
const NOTICE: &str = "# The next run replaces all that lies between the BEGIN and END lines.";
const END: &str = "# END glyphfield kern";
const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// The first and last lines of the feature that release 0.1 wrote, which had no marks round it.
const OLD_HEAD: [&str; 3] =
    ["feature kern {", "  lookup pairs useExtension {", "    lookupflag IgnoreMarks;"];
const OLD_TAIL: [&str; 2] = ["  } pairs;", "} kern;"];

/// A feature file without our block.
pub struct Surroundings<'a> {
    has_byte_order_mark: bool,
    line_end: &'a str,
    before: String,
    /// How many lines were taken out.
    removed: usize,
    after: String,
}

/// The lines with their ends, whether those are LF, CRLF or CR.
fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive(if text.contains('\n') { '\n' } else { '\r' }).collect()
}

fn is_old_rule(line: &str) -> bool {
    let line = line.trim();
    let members = line.strip_prefix("enum ").unwrap_or(line).strip_prefix("pos ");
    line == "subtable;"
        || members.is_some_and(|members| members.starts_with('\\') || members.starts_with("@kern1"))
}

/// The name of the class that a line of release 0.1 defines.
fn old_class(line: &str) -> Option<&str> {
    let (name, _) = line.split_once(" = [\\")?;
    (name.starts_with("@kern1") || name.starts_with("@kern2")).then_some(name)
}

/// The lines of the feature that release 0.1 wrote. If rules of another form were added to it, it is the designer's.
fn old_feature(lines: &[&str]) -> Option<std::ops::Range<usize>> {
    let has = |start: usize, wanted: &[&str]| {
        lines[start..].iter().take(wanted.len()).map(|line| line.trim_end()).eq(wanted.iter().copied())
    };
    let start = (0..lines.len()).find(|&start| has(start, &OLD_HEAD))?;
    let rules = start + OLD_HEAD.len();
    let tail = rules + lines[rules..].iter().take_while(|line| is_old_rule(line)).count();
    has(tail, &OLD_TAIL).then_some(start..tail + OLD_TAIL.len())
}

impl<'a> Surroundings<'a> {
    pub fn of(text: &'a str) -> Result<Self> {
        let unmarked = text.strip_prefix(BYTE_ORDER_MARK);
        let lines = lines(unmarked.unwrap_or(text));
        let ends = ["\r\n", "\n", "\r"];
        let line_end =
            lines.first().and_then(|line| ends.into_iter().find(|end| line.ends_with(end))).unwrap_or("\n");
        let marks = |mark: &str| (0..lines.len()).filter(|&at| lines[at].trim() == mark).collect::<Vec<_>>();
        let old = old_feature(&lines);
        let block = match (&marks(BEGIN)[..], &marks(END)[..]) {
            ([], []) => old.clone().unwrap_or(lines.len()..lines.len()),
            (&[begin], &[end]) if begin < end => begin..end + 1,
            _ => bail!(
                "it must have one line `{BEGIN}` and then one `{END}`, or neither; restore or remove them"
            ),
        };
        let after = lines[block.end..].concat();
        let mut before = lines[..block.start].to_vec();
        if old == Some(block.clone()) {
            before = without_old_classes(before, &after);
        }
        let removed = block.end - before.len();
        Ok(Self {
            has_byte_order_mark: unmarked.is_some(),
            line_end,
            before: before.concat(),
            removed,
            after,
        })
    }

    /// The rest of the file, with each line at its own number.
    pub fn designers_text(&self) -> String {
        [self.before.as_str(), &"\n".repeat(self.removed), &self.after]
            .concat()
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    }

    /// The whole file, with `preamble` left to the designer and `block` marked as ours.
    pub fn around(&self, preamble: &str, block: &str) -> String {
        let mut text = String::from_iter(self.has_byte_order_mark.then_some(BYTE_ORDER_MARK));
        text.push_str(&self.before);
        // A feature serves only the scripts that are declared before it.
        let goes_last = self.after.contains("languagesystem");
        if goes_last {
            text.push_str(&self.after);
        }
        let is_first = text.trim_start_matches(BYTE_ORDER_MARK).is_empty();
        let line_break = if is_first || text.ends_with(['\n', '\r']) { "" } else { "\n" };
        let blank_line = if (self.removed == 0 && !is_first) || !preamble.is_empty() { "\n" } else { "" };
        let ours = format!("{line_break}{preamble}{blank_line}{BEGIN}\n{NOTICE}\n{block}{END}\n");
        text.push_str(&ours.replace('\n', self.line_end));
        if goes_last { text } else { text + &self.after }
    }
}

/// Takes out the classes that stand before the feature of release 0.1, but for those that the designer has come to use.
fn without_old_classes<'a>(mut before: Vec<&'a str>, after: &str) -> Vec<&'a str> {
    let count =
        before.iter().rev().take_while(|line| line.trim().is_empty() || old_class(line).is_some()).count();
    let classes = before.split_off(before.len() - count);
    let is_name_part = |character: char| character.is_alphanumeric() || "@_.".contains(character);
    let used: std::collections::HashSet<&str> = after.split(|character| !is_name_part(character)).collect();
    let blank_line = classes.first().copied().filter(|line| line.trim().is_empty());
    before.extend(blank_line);
    before.extend(classes.into_iter().filter(|line| old_class(line).is_some_and(|name| used.contains(name))));
    before
}
