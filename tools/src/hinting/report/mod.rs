//! Tells what a transfer did: on the terminal, as JSON, and as a page to review it by.

mod drawing;
mod page;
mod proof;
mod summary;
mod terminal;

pub use page::page;
pub use summary::Summary;
pub use terminal::{list_names, plain};
