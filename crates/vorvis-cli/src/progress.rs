//! A progress bar that appears only on a terminal, and only once the work has taken a while.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use vorvis_io::Event;

use crate::failure;

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Dropping it clears the bar.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// The thread that draws, which ends when its channel closes.
    drawer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub(crate) fn start(message: &'static str) -> Self {
        let bar = ProgressBar::hidden();
        let drawer = stderr().is_terminal().then(|| {
            let ((sender, receiver), bar) = (channel(), bar.clone());
            let draw = move || {
                let still_running =
                    |wait: Duration| receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
                if still_running(DELAY) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while still_running(TICK) {
                        bar.tick();
                    }
                }
            };
            std::thread::Builder::new().spawn(draw).ok().map(|thread| (sender, thread))
        });
        let progress = Self { bar, drawer: drawer.flatten() };
        progress.phase(message, None);
        progress
    }

    /// Starts a phase, of so many steps if they can be counted.
    pub(crate) fn phase(&self, message: &'static str, steps: Option<usize>) {
        let template = if steps.is_some() {
            "{msg} {wide_bar} {pos}/{len} {elapsed}"
        } else {
            "{spinner} {msg} {elapsed}"
        };
        self.bar.set_style(ProgressStyle::with_template(template).expect("a valid template"));
        self.bar.set_length(steps.unwrap_or(0) as u64);
        self.bar.set_position(0);
        self.bar.set_message(message);
    }

    pub(crate) fn show(&self, event: Event) {
        match event {
            _ if self.drawer.is_none() => {}
            Event::Phase { name, steps, .. } => self.phase(name, steps),
            Event::Steps(steps) => self.bar.inc(steps as u64),
            Event::Search(search) => self.bar.set_message(format!(
                "choosing towers: best {}, bound {}",
                search.best() as f32,
                search.bound() as f32
            )),
            _ => {}
        }
    }

    /// Writes a line to standard error, above the bar.
    pub(crate) fn say(&self, line: &str) {
        self.bar.suspend(|| failure::say(line));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.drawer.take() {
            drop(sender);
            _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
