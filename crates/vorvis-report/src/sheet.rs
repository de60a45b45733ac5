//! A report for people, as facts and columns. The terminal and the HTML page print the same one.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// A longer name pushes its own row out of line, not every row.
const WIDEST_COLUMN: usize = 40;

/// A title, and what follows it.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// The answer in a few words.
    pub title: String,
    /// In reading order.
    pub blocks: Vec<Block>,
}

/// One part of a sheet.
#[derive(Clone, Debug)]
pub enum Block {
    /// A new topic. The terminal leaves a line, and the page has this heading.
    Section(&'static str),
    /// A label and what it says.
    Fact(Topic, String, String),
    /// A table, none of whose columns is empty.
    Columns(Vec<Column>),
    /// A sentence about the table before or after it.
    Note(String),
}

/// Where a page puts a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// In its place.
    Finding,
    /// Among the assumptions.
    Given,
    /// Nowhere: it is for whoever typed the command.
    Aside,
}

/// A heading and its cells.
#[derive(Clone, Debug)]
pub struct Column {
    /// With any unit.
    pub heading: String,
    /// One for each row.
    pub cells: Vec<Option<String>>,
    /// Whether it lines up on the left.
    pub is_text: bool,
}

impl Column {
    /// A column that lines up on the right, as numbers do.
    pub(crate) fn new(heading: impl Into<String>, cells: impl IntoIterator<Item = Option<String>>) -> Self {
        Self { heading: heading.into(), cells: cells.into_iter().collect(), is_text: false }
    }

    /// A column that lines up on the left.
    pub(crate) fn text(heading: &str, cells: impl IntoIterator<Item = Option<String>>) -> Self {
        Self { is_text: true, ..Self::new(heading, cells) }
    }

    /// With only these rows, in this order.
    pub(crate) fn picked(self, rows: &[usize]) -> Self {
        Self { cells: rows.iter().filter_map(|&row| self.cells.get(row).cloned()).collect(), ..self }
    }
}

impl Sheet {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    pub(crate) fn section(&mut self, heading: &'static str) {
        self.blocks.push(Block::Section(heading));
    }

    pub(crate) fn fact(&mut self, label: &str, text: impl Into<String>) {
        self.blocks.push(Block::Fact(Topic::Finding, label.into(), text.into()));
    }

    pub(crate) fn given(&mut self, label: &str, text: impl Into<String>) {
        self.blocks.push(Block::Fact(Topic::Given, label.into(), text.into()));
    }

    pub(crate) fn aside(&mut self, label: &str, text: impl Into<Option<String>>) {
        self.blocks.extend(text.into().map(|text| Block::Fact(Topic::Aside, label.into(), text)));
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Note(text.into()));
    }

    /// Leaves out the columns that are empty.
    pub(crate) fn columns(&mut self, columns: impl IntoIterator<Item = Column>) {
        let filled = columns.into_iter().filter(|column| column.cells.iter().any(Option::is_some));
        self.blocks.push(Block::Columns(filled.collect()));
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.title)?;
        let mut follows_fact = false;
        for block in &self.blocks {
            match block {
                Block::Section(_) => writeln!(out),
                Block::Fact(_, label, text) => writeln!(out, "{:<13} {text}", format!("{label}:")),
                Block::Note(text) => writeln!(out, "  {text}"),
                Block::Columns(columns) if follows_fact => write!(out, "\n{}", aligned(columns)),
                Block::Columns(columns) => write!(out, "{}", aligned(columns)),
            }?;
            follows_fact = matches!(block, Block::Fact(..));
        }
        Ok(())
    }
}

fn aligned(columns: &[Column]) -> String {
    let mut lines = Vec::new();
    for column in columns {
        let filled = column.cells.iter().map(|cell| cell.as_deref().unwrap_or("-"));
        let cells = [&*column.heading].into_iter().chain(filled);
        let width = cells.clone().map(str::width).max().unwrap_or(0).min(WIDEST_COLUMN);
        lines.resize(column.cells.len() + 1, String::new());
        for (line, cell) in lines.iter_mut().zip(cells) {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            line.extend(if column.is_text { ["  ", cell, &padding] } else { ["  ", &padding, cell] });
        }
    }
    lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
