//! Each error margin against what it stands for. Whole maps would show few of these faults, and only by luck.

mod horizon;
mod projection;
mod scenes;
mod views;

use fearless_simd::{Level, Simd};

/// The oldest vectors of this kind of processor. Whole maps are tested with the newest that it has.
fn simd() -> impl Simd {
    #[cfg(target_arch = "aarch64")]
    return Level::baseline().as_neon().unwrap();
    #[cfg(target_arch = "x86_64")]
    return Level::baseline().as_sse2().unwrap();
}
