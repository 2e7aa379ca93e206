//! Reads a Control Program.

use super::attributes::Scope;
use super::print::DELTA_NAMES;
use super::{Attributes, Entry, Inheritance, Item, Part, Setting};
use crate::hinting::vtt::scanner::Scanner;
use crate::hinting::vtt::spelling::Spelling;
use crate::hinting::vtt::{Delta, DeltaMode, Problem};
use crate::limits::MAX_DECLARED_ATTRIBUTES;
use crate::limits::MAX_DECLARED_VALUES;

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

fn declare(entry: &Entry, declared: &mut [bool]) -> Result<(), String> {
    let number = entry.number;
    if let Some(Inheritance { parent, .. }) = entry.inheritance
        && declared.get(usize::from(parent)) != Some(&true)
    {
        return Err(format!("value {number} inherits from {parent}, which is not declared before it"));
    }
    match declared.get_mut(usize::from(number)).map(|slot| std::mem::replace(slot, true)) {
        None => Err(format!("control values are numbered below {MAX_DECLARED_VALUES}")),
        Some(true) => Err(format!("value {number} is declared twice")),
        Some(false) => Ok(()),
    }
}

fn part(scanner: &mut Scanner, scope: &mut Scope) -> Result<Part, Problem> {
    let Some(word) = scanner.word() else { return entry(scanner, &scope.attributes).map(Part::Entry) };
    let keyword = word.to_ascii_lowercase();
    Ok(match keyword.as_str() {
        "group" => {
            let name = declared_name(scanner, &mut scope.groups)?;
            let sample = (scanner.peek() == Some(b'"')).then(|| scanner.string()).transpose()?;
            Part::Group(name, sample.map(str::to_owned))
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

fn declared_name(scanner: &mut Scanner, declared: &mut Vec<String>) -> Result<String, Problem> {
    let Some(name) = scanner.word() else { return scanner.expected("a name") };
    if declared.len() == MAX_DECLARED_ATTRIBUTES {
        return scanner.fail(format!("more than {MAX_DECLARED_ATTRIBUTES} names of one kind are declared"));
    }
    declared.push(name.to_owned());
    Ok(name.to_owned())
}

fn lone_call(assembly: &str) -> Option<Part> {
    let numbers = assembly.trim().strip_prefix("CALL[]")?.trim_start().strip_prefix(',')?.split(',');
    let mut arguments: Vec<i32> = numbers.map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
    let function = arguments.pop()?.try_into().ok()?;
    Some(Part::Call { arguments, function })
}

fn setting(scanner: &mut Scanner, keyword: &str) -> Result<Option<Setting>, Problem> {
    let mut after = |symbol| scanner.require(symbol).and_then(|()| scanner.whole("value for this setting"));
    Ok(Some(match keyword {
        "fpgmbias" => Setting::FunctionBias(after("=")?),
        "instructionson" => Setting::InstructionsOn(after("@")?, after("..")?),
        "dropoutctrloff" => Setting::DropOutControlOff(after("@")?),
        "scanctrl" => Setting::ScanControl(after("=")?),
        "scantype" => Setting::ScanType(after("=")?),
        "cleartypectrl" => Setting::ClearTypeControl(after("=")?),
        "linearadvancewidths" => Setting::LinearAdvanceWidths(after("=")?),
        "cvtcutin" => {
            scanner.require("=")?;
            let first = scanner.number()?;
            let mut steps = Vec::new();
            while scanner.accept(",") {
                let cut_in = scanner.number()?;
                scanner.require("@")?;
                steps.push((cut_in, scanner.whole("size")?));
            }
            Setting::CutIn(first, steps)
        }
        _ => return Ok(None),
    }))
}

fn entry(scanner: &mut Scanner, attributes: &Attributes) -> Result<Entry, Problem> {
    // A sign here would continue the value of the entry before.
    if matches!(scanner.peek(), Some(b'+' | b'-')) {
        return scanner.expected("a control value number");
    }
    let number = scanner.whole("control value number")?;
    scanner.require(":")?;
    let mut entry = Entry::new(number, scanner.whole("control value")?, attributes.clone());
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
        entry.inheritance = Some(Inheritance { relative, parent, size: scanner.whole("size")? });
    }
    while let Some(mode) = delta_name(scanner) {
        entry.deltas.push((mode, deltas(scanner)?));
    }
    Ok(entry)
}

fn delta_name(scanner: &mut Scanner) -> Option<DeltaMode> {
    let mut ahead = *scanner;
    let word = ahead.word()?;
    let (_, mode) = DELTA_NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    *scanner = ahead;
    Some(*mode)
}

fn deltas(scanner: &mut Scanner) -> Result<Vec<Delta>, Problem> {
    scanner.require("(")?;
    let mut deltas = Vec::new();
    while deltas.is_empty() || scanner.accept(",") {
        let amount = scanner.number()?;
        scanner.require("@")?;
        deltas.push(Delta::parse_sizes(scanner, amount)?);
    }
    scanner.require(")").map(|()| deltas)
}
