//! Reads a Control Program by recursive descent, keeping track of the attributes in force and the values declared.

use super::attributes::Scope;
use super::print::delta_name;
use super::{Attributes, DeltaList, Entry, Inheritance, Item, Part, Setting};
use crate::hinting::vtt::scanner::Scanner;
use crate::hinting::vtt::spelling::Spelling;
use crate::hinting::vtt::{Delta, DeltaMode, Problem};
use crate::limits::{MAX_DECLARED_ATTRIBUTES, MAX_DECLARED_VALUES};

pub(super) fn items(text: &str) -> Result<Vec<Item>, Problem> {
    let mut scanner = Scanner::new(text);
    let mut scope = Scope::default();
    let mut items = Vec::new();
    let mut declared = [false; MAX_DECLARED_VALUES];
    loop {
        let start = scanner.position;
        scanner.skip_trivia();
        if scanner.position > start {
            items.push(Item::new(Part::Trivia(scanner.since(start).to_owned())));
        }
        if scanner.at_end() {
            return Ok(items);
        }
        let start = scanner.position;
        let line = scanner.line;
        let part = part(&mut scanner, &mut scope)?;
        if let Part::Entry(entry) = &part {
            declare(entry, &mut declared).map_err(|message| Problem::new(line, message))?;
        }
        items.push(Item { spelling: Spelling::new(&part, scanner.since(start)), part, line });
    }
}

/// Marks an entry's number as declared, if it is new and its parent is not.
fn declare(entry: &Entry, declared: &mut [bool]) -> Result<(), String> {
    let number = entry.number;
    if let Some(Inheritance { parent, .. }) = entry.inheritance
        && declared.get(usize::from(parent)) != Some(&true)
    {
        return Err(format!("value {number} inherits from {parent}, which is not declared before it"));
    }
    let Some(is_declared) = declared.get_mut(usize::from(number)) else {
        return Err(format!("control values are numbered below {MAX_DECLARED_VALUES}"));
    };
    if *is_declared {
        return Err(format!("value {number} is declared twice"));
    }
    *is_declared = true;
    Ok(())
}

fn part(scanner: &mut Scanner, scope: &mut Scope) -> Result<Part, Problem> {
    let Some(word) = scanner.word() else { return entry(scanner, &scope.attributes).map(Part::Entry) };
    let keyword = word.to_ascii_lowercase();
    Ok(match keyword.as_str() {
        "group" => {
            let name = declared_name(scanner, &mut scope.groups)?;
            let sample = if scanner.peek() == Some(b'"') { Some(scanner.string()?.to_owned()) } else { None };
            Part::Group { name, sample }
        }
        "category" => Part::Category(declared_name(scanner, &mut scope.categories)?),
        "asm" => {
            scanner.require("(")?;
            let text = scanner.string()?;
            scanner.require(")")?;
            lone_call(text).unwrap_or_else(|| Part::Assembly(text.to_owned()))
        }
        _ if scope.apply(word) => Part::Attribute(word.to_owned()),
        _ => match setting(scanner, &keyword)? {
            Some(setting) => Part::Setting(setting),
            None => return scanner.fail(format!("`{word}` is no setting, attribute or declared name")),
        },
    })
}

/// Reads the name of a new group or category, and adds it to `declared`.
fn declared_name(scanner: &mut Scanner, declared: &mut Vec<String>) -> Result<String, Problem> {
    let Some(name) = scanner.word() else { return scanner.expected("a name") };
    if declared.len() == MAX_DECLARED_ATTRIBUTES {
        return scanner.fail(format!("more than {MAX_DECLARED_ATTRIBUTES} names of one kind are declared"));
    }
    declared.push(name.to_owned());
    Ok(name.to_owned())
}

/// The call that a piece of assembly makes, if it is one `CALL` with plain numbers and nothing else.
fn lone_call(assembly: &str) -> Option<Part> {
    let operands = assembly.trim().strip_prefix("CALL[]")?;
    let numbers = operands.trim_start().strip_prefix(',')?.split(',');
    let mut arguments: Vec<i32> = numbers.map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
    let function = arguments.pop()?.try_into().ok()?;
    Some(Part::Call { arguments, function })
}

/// Reads the rest of the setting that `keyword` starts, if it starts one.
fn setting(scanner: &mut Scanner, keyword: &str) -> Result<Option<Setting>, Problem> {
    let setting = match keyword {
        "fpgmbias" => Setting::FunctionBias(number_after(scanner, "=")?),
        "instructionson" => {
            let smallest = number_after(scanner, "@")?;
            let largest = number_after(scanner, "..")?;
            Setting::InstructionsOn { smallest, largest }
        }
        "dropoutctrloff" => Setting::DropOutControlOff(number_after(scanner, "@")?),
        "scanctrl" => Setting::ScanControl(number_after(scanner, "=")?),
        "scantype" => Setting::ScanType(number_after(scanner, "=")?),
        "cleartypectrl" => Setting::ClearTypeControl(number_after(scanner, "=")?),
        "linearadvancewidths" => Setting::LinearAdvanceWidths(number_after(scanner, "=")?),
        "cvtcutin" => cut_in(scanner)?,
        _ => return Ok(None),
    };
    Ok(Some(setting))
}

fn number_after(scanner: &mut Scanner, symbol: &str) -> Result<u16, Problem> {
    scanner.require(symbol)?;
    scanner.whole("value for this setting")
}

/// Reads cut-ins such as `= 4, 1.5@29, 0@128`.
fn cut_in(scanner: &mut Scanner) -> Result<Setting, Problem> {
    scanner.require("=")?;
    let first = scanner.number()?;
    let mut steps = Vec::new();
    while scanner.accept(",") {
        let cut_in = scanner.number()?;
        scanner.require("@")?;
        let size = scanner.whole("size")?;
        steps.push((cut_in, size));
    }
    Ok(Setting::CutIn(first, steps))
}

/// Reads an entry such as `24: 12 ~ 22 @42 Delta(1@18)`.
fn entry(scanner: &mut Scanner, attributes: &Attributes) -> Result<Entry, Problem> {
    // A sign here would continue the value of the entry before.
    if matches!(scanner.peek(), Some(b'+' | b'-')) {
        return scanner.expected("a control value number");
    }
    let number = scanner.whole("control value number")?;
    scanner.require(":")?;
    let value = scanner.whole("control value")?;
    let mut entry = Entry::new(number, value, attributes.clone());
    // The oldest sources give the attributes as a hexadecimal number, which has no effect on the font.
    let mut ahead = *scanner;
    if ahead.accept("0x") || ahead.accept("0X") {
        ahead.take_while(|byte| byte.is_ascii_hexdigit());
        *scanner = ahead;
    }
    let relative = scanner.accept("~");
    if relative || scanner.accept("=") {
        let parent = scanner.whole("control value number")?;
        scanner.require("@")?;
        let size = scanner.whole("size")?;
        entry.inheritance = Some(Inheritance { relative, parent, size });
    }
    while let Some(mode) = delta_mode(scanner) {
        entry.deltas.push(DeltaList { mode, deltas: deltas(scanner)? });
    }
    Ok(entry)
}

/// Reads `Delta` or one of its like, if it comes next.
fn delta_mode(scanner: &mut Scanner) -> Option<DeltaMode> {
    let mut ahead = *scanner;
    let word = ahead.word()?;
    let modes = [DeltaMode::Always, DeltaMode::BlackAndWhite, DeltaMode::Grey, DeltaMode::ClearType];
    let mode = modes.into_iter().find(|&mode| delta_name(mode).eq_ignore_ascii_case(word))?;
    *scanner = ahead;
    Some(mode)
}

fn deltas(scanner: &mut Scanner) -> Result<Vec<Delta>, Problem> {
    scanner.require("(")?;
    let mut deltas = Vec::new();
    while deltas.is_empty() || scanner.accept(",") {
        let amount = scanner.number()?;
        scanner.require("@")?;
        deltas.push(Delta::parse_sizes(scanner, amount)?);
    }
    scanner.require(")")?;
    Ok(deltas)
}
