//! Rectangles that carry facts through usvg, which keeps no ids in what it copies. They are never ink.
//!
//! Each is marked by a `shape-rendering` that nothing else is given, and its colour says what it stands for.

use std::collections::HashSet;
use usvg::{Group, Node, Paint, Path, Rect, ShapeRendering, Transform};

/// The number of the stand-in at the reference point of a marker that must not scale.
pub const ANCHOR: usize = 0xFF_FFFF;

/// The element for a stand-in, with the attributes that place it.
pub fn element(number: usize, geometry: &str) -> String {
    format!(
        "<rect {geometry} fill='#{number:06x}' fill-opacity='1' stroke='none' visibility='visible' \
         marker-start='none' marker-mid='none' marker-end='none' shape-rendering='optimizeSpeed'/>"
    )
}

pub fn number_of(path: &Path) -> Option<usize> {
    let fill = path.fill().filter(|_| path.rendering_mode() == ShapeRendering::OptimizeSpeed)?;
    let Paint::Color(color) = fill.paint() else { return None };
    Some(u32::from_be_bytes([0, color.red, color.green, color.blue]) as usize)
}

/// If a group is a marker that must not scale, the box whose top left corner is its reference point.
pub fn anchor_of(group: &Group) -> Option<Rect> {
    match group.children().first()? {
        Node::Path(path) if number_of(path) == Some(ANCHOR) => Some(path.data().bounds()),
        _ => None,
    }
}

/// The number of the first stand-in for text or an image that may show. With no `window`, it may be anywhere.
pub fn first_shown(root: &Group, window: Option<Rect>) -> Option<usize> {
    search(root, Transform::identity(), window, &mut HashSet::new())
}

fn search(
    group: &Group,
    outer: Transform,
    window: Option<Rect>,
    searched_patterns: &mut HashSet<*const Group>,
) -> Option<usize> {
    let transform = outer.pre_concat(group.transform());
    let mut window = window.filter(|_| anchor_of(group).is_none());
    if let Some(clip) = group.clip_path() {
        let to_page = transform.pre_concat(clip.transform());
        if let Some(bounds) = clip.root().layer_bounding_box()?.to_rect().transform(to_page) {
            window = Some(window.map_or(Some(bounds), |window| window.intersect(&bounds))?);
        }
    }
    let is_in_window = |bounds: Rect| match (window, bounds.transform(transform)) {
        (Some(window), Some(bounds)) => {
            window.intersect(&bounds).is_some_and(|part| part.width() > 0.0 && part.height() > 0.0)
        }
        _ => true,
    };
    group.children().iter().find_map(|node| match node {
        Node::Group(inner) if inner.opacity().get() > 0.0 => {
            search(inner, transform, window, searched_patterns)
        }
        Node::Path(path) if path.is_visible() && path.stroke_bounding_box().is_none_or(is_in_window) => {
            let own = number_of(path).filter(|&number| number != ANCHOR);
            own.or_else(|| search_patterns(path, searched_patterns))
        }
        _ => None,
    })
}

fn search_patterns(path: &Path, searched: &mut HashSet<*const Group>) -> Option<usize> {
    let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0).map(|fill| fill.paint());
    let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0).map(|stroke| stroke.paint());
    fill.into_iter().chain(stroke).find_map(|paint| match paint {
        Paint::Pattern(pattern) if searched.insert(pattern.root()) => {
            search(pattern.root(), Transform::identity(), None, searched)
        }
        _ => None,
    })
}
