//! Reading and writing the user's files. Every error names the file.

mod folder;
mod input;
mod interrupt;
mod names;
mod output;
mod protection;

pub use folder::stage_folder;
pub use input::{Disk, read_bytes, read_text};
pub use interrupt::clean_up_on_interrupt;
pub use names::{extension, refuse_overwriting_input, refuse_shared_names, require_extension, resolved};
pub use output::{
    Contents, StagedFile, check_output, check_output_folder, commit_all, stage_with_folders, write_atomically,
};
pub use protection::refuse_protected_file;
