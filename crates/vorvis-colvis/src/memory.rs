//! Growth that fails, in place of ending the process.
//!
//! Viewsheds and maps can outgrow any input, so their vectors grow through here. Asking the allocator is not
//! enough: it promises more than the machine has, and the small allocations that cannot fail need room too.

mod machine;

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The room is checked each time so many bytes have been asked for.
const CHECK_BYTES: usize = 32 << 20;
/// What a check leaves free: for growth up to the next check, and for all that does not come through here.
const HEADROOM: usize = 3 * CHECK_BYTES;
/// Smaller requests are counted in each thread first, as a shared count would be slow.
const BATCH_BYTES: usize = 1 << 20;

/// There is no room for something to grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// Makes room for `more` items, growing by at least half.
///
/// # Errors
/// If that would leave too little memory.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

/// Appends an item.
///
/// # Errors
/// As [`reserve`].
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    reserve(items, 1).map(|()| items.push(item))
}

/// An empty vector with room for `capacity` items.
///
/// # Errors
/// As [`reserve`].
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = Vec::new();
    reserve(&mut items, capacity).map(|()| items)
}

/// As [`with_capacity`], for a vector that is soon dropped. Small ones come in few sizes, so that the allocator
/// hands out the same blocks again where it would otherwise touch fresh memory.
///
/// # Errors
/// As [`reserve`].
pub fn scratch<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let bytes = capacity.saturating_mul(size_of::<T>());
    with_capacity(if bytes < BATCH_BYTES { bytes.next_power_of_two() / size_of::<T>() } else { capacity })
}

fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    let more = more.max(items.capacity() / 2);
    // The old items may have to be copied.
    admit(more.saturating_add(items.len()).saturating_mul(size_of::<T>()))?;
    items.try_reserve_exact(more).map_err(|_| OutOfMemory)
}

/// Announces that `bytes` are about to be allocated.
///
/// # Errors
/// As [`reserve`].
pub fn admit(bytes: usize) -> Result<(), OutOfMemory> {
    static ASKED: AtomicUsize = AtomicUsize::new(0);
    thread_local!(static UNCOUNTED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

    let batch = UNCOUNTED.take().saturating_add(bytes);
    if batch < BATCH_BYTES {
        UNCOUNTED.set(batch);
        return Ok(());
    }
    let batch = batch.min(CHECK_BYTES);
    if ASKED.fetch_add(batch, Relaxed) % CHECK_BYTES + batch < CHECK_BYTES {
        return Ok(());
    }
    let needed = bytes.saturating_add(HEADROOM);
    let fits = machine::room(|path| fs::read_to_string(path).ok()).is_none_or(|room| needed as u64 <= room)
        && std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(needed).is_ok();
    if fits { Ok(()) } else { Err(OutOfMemory) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn growth_beyond_any_machine_fails_and_keeps_the_items() {
        let mut items = vec![7u64];
        assert_eq!(reserve(&mut items, usize::MAX / 64), Err(OutOfMemory));
        assert_eq!((push(&mut items, 8), items), (Ok(()), vec![7, 8]));
    }
}
