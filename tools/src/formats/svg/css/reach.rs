//! Which elements a selector that simplecss cannot read may match. Its rule matters only if one of them is shown.

use super::sheet::Element;
use super::syntax;
use crate::formats::xml::{Document, Node};
use simplecss::Selector;

const COMBINATORS: &[u8] = b" \t\r\n>+~";

/// Every element that the selector matches, and perhaps others, since a test that is not known is taken to hold.
pub fn candidates<'a, 'text>(selector: &str, document: &'a Document<'text>) -> Vec<Node<'a, 'text>> {
    let index = |node: Node| node.id().get_usize();
    let count = document.descendants().count();
    let elements = || document.descendants().filter(Node::is_element);
    let mut matched = vec![true; count];
    let mut combinator = None;
    let mut rest = selector.trim();
    while !rest.is_empty() {
        let (text, after) = rest.split_at(syntax::find_outermost(rest, COMBINATORS).unwrap_or(rest.len()));
        // Parents and earlier siblings come first, so one pass follows a combinator however far it reaches.
        let mut reached = vec![combinator.is_none(); count];
        if let Some(combinator) = combinator {
            for node in elements() {
                let is_lateral = matches!(combinator, "+" | "~");
                let from = if is_lateral { node.prev_sibling_element() } else { node.parent_element() };
                let repeats = !matches!(combinator, "+" | ">");
                reached[index(node)] =
                    from.is_some_and(|from| matched[index(from)] || (repeats && reached[index(from)]));
            }
        }
        let tests: Vec<_> = simple_selectors(text).map(Test::new).collect();
        for node in elements() {
            matched[index(node)] = reached[index(node)] && tests.iter().all(|test| test.may_hold(node));
        }
        rest = after.trim_start_matches(|letter: char| letter.is_whitespace() || ">+~".contains(letter));
        combinator = Some(after[..after.len() - rest.len()].trim());
    }
    elements().filter(|&node| matched[index(node)]).collect()
}

/// The parts of a compound selector, such as `a`, `.b` and `:not(.c)`.
fn simple_selectors(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let start = usize::from(rest.starts_with(['.', '#', ':']));
        let end = match rest.strip_prefix('[') {
            Some(inside) => syntax::find_outermost(inside, b"]").map(|at| at + "[]".len()),
            None => syntax::find_outermost(&rest[start..], b".#:[").map(|at| at + start),
        };
        let part;
        (part, rest) = rest.split_at(end.unwrap_or(rest.len()));
        (!part.is_empty()).then_some(part)
    })
}

enum Test<'a> {
    AnyOf(Vec<Selector<'a>>),
    NoneOf(Vec<Selector<'a>>),
    LastChild,
    OnlyChild,
    NthChild(u8),
    /// A class or an id with an escape in it, of which only the start is read.
    Contains {
        attribute: &'static str,
        text: &'a str,
    },
    Unknown,
}

impl<'a> Test<'a> {
    fn new(text: &'a str) -> Self {
        let list = |text: &'a str| syntax::split(text, b',').map(Selector::parse).collect::<Option<Vec<_>>>();
        if let Some((start, _)) = text.split_once('\\') {
            return match start.split_at_checked(1) {
                Some((".", text)) => Self::Contains { attribute: "class", text },
                Some(("#", text)) => Self::Contains { attribute: "id", text },
                _ => Self::Unknown,
            };
        }
        let known = match syntax::call(text) {
            Some(call) if call.name == ":not" => list(call.arguments).map(Self::NoneOf),
            Some(call) if call.name == ":is" || call.name == ":where" => {
                list(call.arguments).map(Self::AnyOf)
            }
            Some(call) if call.name == ":nth-child" => call.arguments.parse().ok().map(Self::NthChild),
            _ if text == ":last-child" => Some(Self::LastChild),
            _ if text == ":only-child" => Some(Self::OnlyChild),
            _ => list(text).map(Self::AnyOf),
        };
        known.unwrap_or(Self::Unknown)
    }

    fn may_hold(&self, node: Node) -> bool {
        let any_matches = |list: &[Selector]| list.iter().any(|selector| selector.matches(&Element(node)));
        match self {
            Self::AnyOf(list) => any_matches(list),
            Self::NoneOf(list) => !any_matches(list),
            Self::LastChild => node.next_sibling_element().is_none(),
            Self::OnlyChild => node.next_sibling_element().or(node.prev_sibling_element()).is_none(),
            Self::NthChild(place) => {
                let place = usize::from(*place);
                node.prev_siblings().filter(Node::is_element).take(place + 1).count() == place
            }
            Self::Contains { attribute, text } => {
                node.attribute(*attribute).is_some_and(|value| value.contains(text))
            }
            Self::Unknown => true,
        }
    }
}
