//! What a reader used of a file, and what it passed over.

use vorvis_common::internal::{counted, quoted};
use vorvis_common::{Diagnostic, Setting};

/// So many things of one kind are named in a warning.
const LISTED: usize = 20;

/// How something looks that is passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Looks {
    /// It cannot hold anything that was sought.
    Unrelated,
    /// It might.
    Unclear,
    /// It might, and this setting would have it read.
    Like(Setting),
}

/// The things of one kind that could have mattered.
#[derive(Clone, Debug, Default)]
struct Passed {
    noun: &'static str,
    count: usize,
    names: Vec<String>,
    line: Option<usize>,
    settings: Vec<Setting>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Account {
    /// What was assumed, changed or doubted.
    pub(crate) notes: Vec<Diagnostic>,
    used: Vec<String>,
    passed: Vec<Passed>,
}

impl Account {
    /// Records a part of the file that is read, in words such as `heights from "z" in ft`.
    pub(crate) fn uses(&mut self, words: impl Into<String>) {
        let words = words.into();
        if !self.used.contains(&words) {
            self.used.push(words);
        }
    }

    /// Records a column, a feature, a sheet or the like that is not read. Its `name` may be empty.
    pub(crate) fn passes(&mut self, noun: &'static str, name: &str, line: Option<usize>, looks: Looks) {
        if looks == Looks::Unrelated {
            return;
        }
        let at = self.passed.iter().position(|passed| passed.noun == noun).unwrap_or_else(|| {
            self.passed.push(Passed { noun, line, ..Passed::default() });
            self.passed.len() - 1
        });
        let passed = &mut self.passed[at];
        passed.count += 1;
        if !name.is_empty() && passed.names.len() < LISTED {
            passed.names.push(quoted(name));
        }
        if let Looks::Like(setting) = looks
            && !passed.settings.contains(&setting)
        {
            passed.settings.push(setting);
            passed.settings.sort_by_key(|&setting| setting as usize);
        }
    }

    /// What was used, in words, and the notes. They warn of all that was passed over and could have mattered.
    pub(crate) fn close(self) -> (String, Vec<Diagnostic>) {
        let used = self.used.join(", ");
        let warning = |Passed { noun, count, names, line, settings }: Passed| {
            let more = if count > names.len() { ", …" } else { "" };
            let what = match names.is_empty() {
                true => counted(count, noun),
                false => format!("{}{more} among the {noun}s", names.join(", ")),
            };
            Diagnostic::new(format!("ignoring {what}, and reading {used}")).at(line).settled_by_all(settings)
        };
        let notes = self.passed.into_iter().map(warning).chain(self.notes).collect();
        (used, notes)
    }
}
