//! `vorvis._native`: the thin layer under the Python package. `python/vorvis/_native.pyi` describes it.

mod answer;
mod arrays;
mod blocks;
mod cells;
mod errors;
mod map;
mod options;
mod request;
mod scene;
mod sites;
mod values;
mod work;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// As in the command, where it saves a fifth of the time or more in page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs a command line, and gives its exit status.
#[pyfunction]
fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = vorvis_cli::run(arguments);
        // Rust does this only when it owns the process.
        _ = std::io::stdout().flush();
        status
    })
}

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<arrays::Dem>()?;
    module.add_class::<blocks::Blocks>()?;
    module.add_class::<map::Map>()?;
    module.add_class::<scene::Scene>()?;
    module.add_function(wrap_pyfunction!(sites::check_viewpoint, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)
}
