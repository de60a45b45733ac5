//! The `vorvis` command.

/// It asks for huge pages, and a short run spends much of its time on touching fresh memory.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    vorvis_cli::run(std::env::args_os()).into()
}
