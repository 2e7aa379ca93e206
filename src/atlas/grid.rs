//! Lays glyphs out in equal cells. The page, the cell, the columns and the size each follow from those that are given.

use super::frame::{Extent, Frame, Room, Span};
use super::layout::{Item, Layout, Place, PlacedBox, largest_size};
use super::{AtlasOptions, Axes, Dimensions, GridOptions};
use crate::error::{Result, ensure};
use crate::memory;
use crate::shape::Point;
use std::ops::RangeInclusive;

/// Columns that fill the page's width exactly are preferred, unless they are worse by more than this share.
const EXACT_WIDTH_BONUS: f32 = 0.125;

/// The cells of an atlas that has a grid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AtlasGrid {
    /// From one cell's left side to the next one's, in texels. A glyph's box is that less the spacing.
    pub cell_width: u32,
    /// The same downwards.
    pub cell_height: u32,
    /// Cells in a row.
    pub columns: u32,
    /// The rows in use on the first page.
    pub rows: u32,
    /// Which coordinates of `origin` hold for every glyph.
    pub fixed_origin: Axes,
    /// A glyph's origin in texels from its cell's top left corner, with y down.
    pub origin: Point,
    /// The cells are too small, so that some glyph loses part of its padding, its range or its ink.
    pub is_cut: bool,
}

/// The least extent of this kind that holds `extent`.
fn raised(extent: Extent, dimensions: Dimensions) -> Extent {
    let longer = extent.width.max(extent.height);
    let side = |side: u32| {
        let side = if dimensions.is_square() { longer } else { side };
        let raised = match dimensions.is_power_of_two() {
            true => side.checked_next_power_of_two(),
            false => side.checked_next_multiple_of(dimensions.step()),
        };
        raised.unwrap_or(u32::MAX)
    };
    Extent { width: side(extent.width), height: side(extent.height) }
}

/// The largest extent of this kind within `extent`.
fn lowered(extent: Extent, dimensions: Dimensions) -> Extent {
    let shorter = extent.width.min(extent.height);
    let side = |side: u32| {
        let side = if dimensions.is_square() { shorter } else { side };
        match dimensions.is_power_of_two() {
            true => side.checked_ilog2().map_or(0, |power| 1 << power),
            false => side - side % dimensions.step(),
        }
    };
    Extent { width: side(extent.width), height: side(extent.height) }
}

/// A size, and the cells that glyphs get at it.
#[derive(Clone, Copy)]
struct Cells {
    size: f32,
    cell: Extent,
    columns: u32,
}

struct Planner<'a> {
    items: &'a [Item],
    options: &'a AtlasOptions,
    grid: GridOptions,
    sizes: &'a RangeInclusive<f32>,
}

impl Planner<'_> {
    fn count(&self) -> u32 {
        u32::try_from(self.items.len()).unwrap_or(u32::MAX).max(1)
    }

    fn rooms(&self, frame: Frame) -> impl Iterator<Item = Room> {
        self.items.iter().map(move |item| frame.room(&item.ink))
    }

    /// What all the glyphs cover when their origins are in one place.
    fn shared_room(&self, frame: Frame) -> Room {
        let nothing = Span { low: 0.0, high: 0.0 };
        let union = self.rooms(frame).reduce(|a, b| Room { x: a.x.union(b.x), y: a.y.union(b.y) });
        union.unwrap_or(Room { x: nothing, y: nothing })
    }

    /// The least cell that holds every glyph.
    fn needed_cell(&self, size: f32) -> Extent {
        let frame = Frame::new(self.options, size);
        let shared = self.shared_room(frame);
        let side = |span: fn(Room) -> Span, has_axis: fn(Axes) -> bool| {
            let texels = if has_axis(self.grid.fixed_origin) {
                span(shared).texels(false)
            } else {
                // Aligning a glyph moves it by less than one texel.
                let longest = self.rooms(frame).map(|room| span(room).texels(false)).fold(2, u32::max);
                longest.saturating_add(has_axis(frame.alignment).into())
            };
            texels.saturating_add(self.options.spacing)
        };
        Extent { width: side(|room| room.x, Axes::has_x), height: side(|room| room.y, Axes::has_y) }
    }

    fn given_cell(&self) -> Option<Extent> {
        let GridOptions { cell_dimensions, cell_width: width, cell_height: height, .. } = self.grid;
        (cell_dimensions == Dimensions::Fixed).then_some(Extent { width, height })
    }

    /// The given cell, or else the least one at the least size.
    fn first_cell(&self) -> Extent {
        self.given_cell()
            .unwrap_or_else(|| raised(self.needed_cell(*self.sizes.start()), self.grid.cell_dimensions))
    }

    fn size_in(&self, cell: Extent) -> f32 {
        largest_size(self.sizes, |size| cell.holds(self.needed_cell(size)))
    }

    /// The numbers of columns worth trying, from the squarest outwards. Any other has more empty cells than one of these.
    fn column_choices(&self) -> impl Iterator<Item = u32> {
        let count = self.count();
        (1..=count.isqrt() + 1).rev().flat_map(move |few| [few, count.div_ceil(few)])
    }

    /// The least page of the wanted kind for so many columns.
    fn page_for(&self, cell: Extent, columns: u32) -> Extent {
        let rows = self.count().div_ceil(columns);
        let cells =
            Extent { width: columns.saturating_mul(cell.width), height: rows.saturating_mul(cell.height) };
        raised(cells, self.options.dimensions)
    }

    /// The columns that give the page with the shortest diagonal.
    fn squarest_columns(&self, cell: Extent) -> u32 {
        let cost = |&columns: &u32| {
            let page = self.page_for(cell, columns);
            let diagonal = f64::from(page.width).powi(2) + f64::from(page.height).powi(2);
            let is_exact = columns.checked_mul(cell.width) == Some(page.width);
            diagonal * if is_exact { 1.0 - f64::from(EXACT_WIDTH_BONUS) } else { 1.0 }
        };
        self.column_choices().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(1)
    }

    /// The cells that so many columns, and the rows that they need, cut a page into.
    fn divided(&self, page: Extent, columns: u32) -> Extent {
        let width = (page.width + self.options.spacing) / columns;
        let height = (page.height + self.options.spacing) / self.count().div_ceil(columns);
        lowered(Extent { width, height }, self.grid.cell_dimensions)
    }

    /// The columns that allow the largest size on a page, if any allow the least.
    fn roomiest_columns(&self, page: Extent) -> Option<u32> {
        let mut best = None;
        let mut best_worth = 0.0;
        for columns in self.column_choices() {
            let cell = self.divided(page, columns);
            let bonus = if columns * cell.width == page.width { 1.0 + EXACT_WIDTH_BONUS } else { 1.0 };
            let size_to_beat = self.sizes.start().max(best_worth / bonus);
            if cell.holds(self.needed_cell(size_to_beat)) {
                let worth = self.size_in(cell) * bonus;
                if worth > best_worth {
                    best = Some(columns);
                    best_worth = worth;
                }
            }
        }
        best
    }

    /// The cells on a page whose size is settled.
    fn cells_on(&self, page: Extent) -> Cells {
        let given_columns = Some(self.grid.columns).filter(|&columns| columns > 0);
        let dividing_columns = match self.given_cell() {
            Some(_) => None,
            None if self.options.fits_size => given_columns.or_else(|| self.roomiest_columns(page)),
            None => given_columns,
        };
        let Some(columns) = dividing_columns else { return self.undivided_cells_on(page) };
        let cell = self.divided(page, columns);
        let size = self.size_in(cell);
        // Where the width decided the size, the rows need not be so tall.
        let trimmed =
            raised(Extent { width: cell.width, ..self.needed_cell(size) }, self.grid.cell_dimensions);
        let cell = if self.options.fits_size && cell.holds(trimmed) { trimmed } else { cell };
        Cells { size, cell, columns }
    }

    /// Cells whose size does not depend on the page.
    fn undivided_cells_on(&self, page: Extent) -> Cells {
        let cell = self.first_cell();
        let most_columns = (page.width + self.options.spacing) / cell.width;
        let columns = if self.grid.columns > 0 { self.grid.columns } else { most_columns.max(1) };
        Cells { size: self.size_in(cell), cell, columns }
    }

    fn plan(&self) -> (Extent, Cells) {
        let most = Extent { width: self.options.width, height: self.options.height };
        if self.options.dimensions == Dimensions::Fixed {
            return (most, self.cells_on(most));
        }
        let cell = self.first_cell();
        let columns = if self.grid.columns > 0 { self.grid.columns } else { self.squarest_columns(cell) };
        let page = self.page_for(cell, columns);
        if !most.holds(page) {
            let width = if self.grid.columns > 0 { page.width.min(most.width) } else { most.width };
            let page = Extent { width, ..most };
            (page, self.undivided_cells_on(page))
        } else if self.options.dimensions != Dimensions::Smallest && self.given_cell().is_none() {
            // Rounding the page up left room, which the cells may use.
            (page, self.cells_on(page))
        } else {
            (page, Cells { size: self.size_in(cell), cell, columns })
        }
    }
}

pub(super) fn arrange(
    items: &[Item],
    options: &AtlasOptions,
    grid: GridOptions,
    sizes: &RangeInclusive<f32>,
) -> Result<Layout> {
    let planner = Planner { items, options, grid, sizes };
    let (page, Cells { size, cell, columns }) = planner.plan();
    let spacing = options.spacing;
    ensure!(
        cell.holds(planner.needed_cell(0.0)),
        LimitExceeded,
        "cells of {cell} texels have no room for a glyph inside its range and padding"
    );
    let page_rows = (page.height + spacing) / cell.height;
    ensure!(
        page_rows > 0 && columns <= (page.width + spacing) / cell.width,
        LimitExceeded,
        "a row of {columns} cells of {cell} texels does not fit on a page of {page}"
    );

    let frame = Frame::new(options, size);
    let extent = Extent { width: cell.width - spacing, height: cell.height - spacing };
    let shared = planner.shared_room(frame);
    let placed = planner.rooms(frame).zip(0..).map(|(own, index)| {
        let row = index / columns;
        let place = Place {
            page: row / page_rows,
            left: index % columns * cell.width,
            top: row % page_rows * cell.height,
        };
        let x = if grid.fixed_origin.has_x() { shared.x } else { own.x };
        let y = if grid.fixed_origin.has_y() { shared.y } else { own.y };
        PlacedBox { place, extent, sides: frame.centred(Room { x, y }, extent) }
    });
    let shared_sides = frame.centred(shared, extent);
    let grid = AtlasGrid {
        cell_width: cell.width,
        cell_height: cell.height,
        columns,
        rows: planner.count().div_ceil(columns).min(page_rows),
        fixed_origin: grid.fixed_origin,
        origin: Point::new(-shared_sides.x_min, shared_sides.y_max),
        is_cut: !cell.holds(planner.needed_cell(size)),
    };
    Ok(Layout { size, page, boxes: memory::collect(placed)?, grid: Some(grid) })
}
