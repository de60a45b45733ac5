//! Shares the sweeps of a scene among threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use vorvis_surface::internal::World;

use crate::Error;
use crate::mesh::Mesh;
use crate::sight::Eye;
use crate::sweep::Sweeper;

/// A scene, ready to be swept.
pub(crate) struct Job<'a> {
    pub(crate) mesh: &'a Mesh,
    pub(crate) world: &'a World,
    pub(crate) eyes: Vec<Eye<'a>>,
    pub(crate) progress: &'a (dyn Fn(usize) + Sync),
}

impl Job<'_> {
    /// Calls `work(sweeper, tower, part)` for so many `parts` of each tower, on all threads, until one fails.
    pub(super) fn share(
        &self,
        parts: usize,
        work: impl Fn(&mut Sweeper<'_>, usize, usize) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let (towers, next) = (self.eyes.len(), AtomicUsize::new(0));
        // Lists often run from north to south. In that order, each cell's best tower would change again and again.
        let mut order: Vec<usize> = (0..towers).collect();
        order.sort_unstable_by_key(|tower| tower.reverse_bits());
        (0..rayon::current_num_threads().min(towers * parts)).into_par_iter().try_for_each(|_| {
            let mut sweeper = Sweeper::new(self.mesh, towers, self.progress);
            loop {
                let task = next.fetch_add(1, Relaxed);
                let Some(&tower) = order.get(task / parts) else { return Ok(()) };
                work(&mut sweeper, tower, task % parts)
                    .inspect_err(|_| next.store(towers * parts, Relaxed))?;
                (self.progress)(usize::from(task % parts + 1 == parts));
            }
        })
    }
}

/// A thread that panics takes the whole job with it, so what it leaves behind is never used.
#[inline]
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn unlocked<T>(mutexes: Vec<Mutex<T>>) -> Vec<T> {
    mutexes.into_iter().map(|mutex| mutex.into_inner().unwrap_or_else(PoisonError::into_inner)).collect()
}

pub(super) fn mutexes<T: Default>(count: usize) -> Vec<Mutex<T>> {
    std::iter::repeat_with(Mutex::default).take(count).collect()
}
