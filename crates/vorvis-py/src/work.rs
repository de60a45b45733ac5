//! Runs long work on other threads, while Python goes on and Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const BETWEEN_LOOKS_FOR_SIGNALS: Duration = Duration::from_millis(50);

/// Tells work that nobody waits for it any more.
#[derive(Debug, Default)]
pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// For a search, which looks at it far more often than it tells of progress.
    pub(crate) fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }

    /// Leaves the work if it was interrupted. Progress callbacks cannot fail, so this unwinds, in silence.
    pub(crate) fn obey(&self) {
        if self.0.load(Ordering::Relaxed) {
            resume_unwind(Box::new(()));
        }
    }
}

/// This process's threads. A forked child inherits none, and would wait for ever on rayon's global pool.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    // Locked only under the interpreter lock, and so never during a fork.
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.filter(|(process, _)| *process == std::process::id()) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().build();
    let pool = pool.map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
    Ok(known.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

/// Does `job` without the interpreter lock. What a signal handler raises meanwhile replaces its result.
pub(crate) fn work<T: Send>(
    py: Python<'_>,
    job: impl FnOnce(&Interrupt) -> PyResult<T> + Send,
) -> PyResult<T> {
    work_until(py, &Interrupt::default(), job)
}

/// As [`work`], with an interrupt that the job knows already. It returns only once the job has ended.
pub(crate) fn work_until<T: Send>(
    py: Python<'_>,
    interrupt: &Interrupt,
    job: impl FnOnce(&Interrupt) -> PyResult<T> + Send,
) -> PyResult<T> {
    let pool = pool(py)?;
    py.detach(|| {
        let (sender, receiver) = channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(interrupt)))));
            loop {
                match receiver.recv_timeout(BETWEEN_LOOKS_FOR_SIGNALS) {
                    Ok(outcome) => return outcome.unwrap_or_else(|fault| resume_unwind(fault)),
                    Err(RecvTimeoutError::Disconnected) => unreachable!("the job always sends its outcome"),
                    // Nobody is left to interrupt while the interpreter shuts down.
                    Err(RecvTimeoutError::Timeout) => Python::try_attach(|py| py.check_signals())
                        .unwrap_or(Ok(()))
                        .inspect_err(|_| interrupt.0.store(true, Ordering::Relaxed))?,
                }
            }
        })
    })
}
