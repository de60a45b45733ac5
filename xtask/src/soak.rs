//! The long differential run.

use std::ops::Range;
use std::panic;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Result, bail};
use rayon::prelude::*;
use vorvis_testkit::{Case, random, shrink::shrink};

const REPORT_EVERY: u64 = 50_000;

pub(crate) fn run(seeds: Range<u64>) -> Result<()> {
    let fails = |case: &Case, seed: u64| panic::catch_unwind(|| random::check(case, seed)).is_err();
    let (started, checked) = (Instant::now(), AtomicU64::new(0));
    let loud_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let failure = seeds.into_par_iter().find_any(|&seed| {
        let count = checked.fetch_add(1, Relaxed) + 1;
        if count % REPORT_EVERY == 0 {
            eprintln!("{count} scenes, {:.0?}", started.elapsed());
        }
        fails(&random::case(seed), seed)
    });
    let Some(seed) = failure else {
        println!("{} scenes agree with the reference, in {:.0?}", checked.into_inner(), started.elapsed());
        return Ok(());
    };
    let small = shrink(random::case(seed), |case| fails(case, seed));
    panic::set_hook(loud_hook);
    fails(&small, seed);
    bail!("seed {seed} fails. Make a test of it:\n  random::check(&Case::parse(\"{small}\"), {seed});")
}
