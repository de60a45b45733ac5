//! The `vorvis` command.

use std::io::{Write, stdout};

/// It asks for huge pages, and a short run spends much of its time on touching fresh memory.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let status = vorvis_cli::run(std::env::args_os());
    // Results are flushed, and checked, as they are written. This is for the rest, such as help.
    _ = stdout().flush();
    // At a usual exit the allocator hands its pages back one by one, which takes a tenth of a short run.
    signal_hook::low_level::exit(status.into())
}
