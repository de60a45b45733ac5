//! CSV: one rectangular table. A column states the model, on the first row only, and places follow it.

pub(crate) mod area;
pub(crate) mod maps;
pub(crate) mod network;
pub(crate) mod sites;
pub(crate) mod vertices;

use std::io::{self, Write};

use vorvis_common::internal::csv_cell;

use crate::ground::Axes;
use crate::writer::{Text, write_items};

/// Writes rows, and ends each with the cell for the model and the cells for its places.
pub(crate) struct Rows<'a> {
    out: &'a mut dyn Write,
    /// Until the first row has taken it.
    model: Option<String>,
    axes: Option<Axes>,
}

/// The prefixes of the columns for the two ends of a stretch or a line.
const ENDS: &[&str] = &["from_", "to_"];

impl<'a> Rows<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, model: &str, axes: Option<Axes>) -> Self {
        Self { out, model: Some(csv_cell(model)), axes }
    }

    /// `places` has a prefix for each place that a row has.
    fn header(&mut self, columns: &str, places: &[&str]) -> io::Result<()> {
        write!(self.out, "{columns},model")?;
        if let Some(Axes { names: [first, second], .. }) = self.axes {
            places.iter().try_for_each(|prefix| write!(self.out, ",{prefix}{first},{prefix}{second}"))?;
        }
        writeln!(self.out)
    }

    fn add<T: Send + Sync>(
        &mut self,
        items: impl Iterator<Item = T>,
        weight: impl Fn(&T) -> usize,
        format: impl Fn(&T, &mut Text) + Sync,
        places: impl Fn(&T, Axes, &mut Text) + Sync,
    ) -> io::Result<()> {
        let (mut items, axes) = (items.peekable(), self.axes);
        let placed = |item: &T, model: &str, text: &mut Text| {
            format(item, text);
            text.push(",").push(model);
            if let Some(axes) = axes {
                places(item, axes, text);
            }
            text.push("\n");
        };
        if let Some(first) = items.next_if(|_| self.model.is_some()) {
            let mut text = Text::default();
            placed(&first, &self.model.take().unwrap_or_default(), &mut text);
            self.out.write_all(text.finish().as_bytes())?;
        }
        write_items(self.out, items, "", weight, |item, text| placed(item, "", text))
    }
}

impl Text {
    /// Two cells, with a comma before each.
    pub(crate) fn place_cells(&mut self, axes: Axes, coordinates: Option<[f64; 2]>) -> &mut Self {
        let Some([first, second]) = coordinates else { return self.push(",,") };
        self.push(",").fixed(first, axes.decimals).push(",").fixed(second, axes.decimals)
    }
}
