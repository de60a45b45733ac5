//! The page's text: the key, and the tables that make it the whole report.

use svg::node::Text;
use vorvis_report::internal::{Block, Column, Topic, percent, printable, sheet};

use crate::figure::{Entry, Figure, Swatch};
use crate::picture::{curve_alone, key};
use crate::words::{capitalised, without_folders};

/// A page with more rows than this in one table, or in its key, would be slow to open and endless to print.
const MOST_ROWS: usize = 1_000;

pub(super) fn escaped(text: &str) -> String {
    Text::new(text).to_string()
}

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>\n", escaped(text))
}

pub(super) fn summary(figure: &Figure<'_>) -> String {
    let [figures, caption] = &figure.summary.headline;
    let mut html = String::new();
    if figure.has_plan {
        html = format!("<p class=headline>{} {}</p>\n", tag("b", figures), escaped(caption));
    }
    html.extend(figure.summary.facts.iter().map(|fact| tag("p", fact)));
    html
}

pub(super) fn key(figure: &Figure<'_>) -> String {
    let entries: Vec<Entry> =
        key::entries(figure).into_iter().chain(figure.owners.iter().take(MOST_ROWS).cloned()).collect();
    let largest = key::largest_share(entries.iter().filter(|entry| matches!(entry.swatch, Swatch::Block(_))));
    let item = |entry: &Entry| {
        let mut item = format!("<li>{}{}", key::swatch_alone(entry.swatch), tag("span", &entry.label));
        if let Some((share, text)) = &entry.share {
            if let Swatch::Block(colour) = entry.swatch {
                item += &format!(
                    "<i><i style=\"width:{};background:{colour}\"></i></i>",
                    percent(share / largest)
                );
            }
            item += &tag("small", text);
        }
        item
    };
    entries.iter().map(item).collect()
}

fn table(columns: &[Column]) -> String {
    let count = columns.first().map_or(0, |column| column.cells.len());
    let row = |name: &str, text: &dyn Fn(&Column) -> &str| {
        let cell = |column: &Column| {
            format!("<{name}{}>{}", if column.is_text { " class=text" } else { "" }, escaped(text(column)))
        };
        format!("<tr>{}\n", String::from_iter(columns.iter().map(cell)))
    };
    let head = row("th", &|column| &column.heading);
    let body =
        (0..count.min(MOST_ROWS)).map(|at| row("td", &|column| column.cells[at].as_deref().unwrap_or("–")));
    let mut html =
        format!("<div class=table><table><thead>{head}<tbody>{}</table></div>\n", String::from_iter(body));
    if count > MOST_ROWS {
        html += &tag("p", &format!("These are the first {MOST_ROWS} of {count} rows."));
    }
    html
}

fn fact(label: &str, text: &str) -> String {
    format!("<dl>{}{}</dl>", tag("dt", &capitalised(label.trim())), tag("dd", text))
}

/// The rows and sentences of the table for people, and then the assumptions.
pub(super) fn tables(figure: &Figure<'_>) -> String {
    // A further map that does not fit in memory costs the page its tables, and it says so.
    let blocks = sheet(&figure.content)
        .map_or_else(|error| vec![Block::Note(error.to_string())], |sheet| sheet.blocks);
    let last_table = blocks.iter().rposition(|block| matches!(block, Block::Columns(_)));
    let (mut html, mut given, mut heading) = (String::new(), String::new(), "Summary");
    for (at, block) in blocks.iter().enumerate() {
        let is_in_key = |label: &str, text: &str| figure.summary.facts.contains(&format!("{label}: {text}"));
        let part = match block {
            Block::Section(next) => {
                heading = next;
                continue;
            }
            Block::Fact(Topic::Given, label, text) => {
                given += &fact(label, &without_folders(text, &figure.context));
                continue;
            }
            Block::Fact(Topic::Finding, label, text) if !is_in_key(label, text) => fact(label, text),
            Block::Note(text) => tag("p", text),
            // A plan's last table is that of its curve.
            Block::Columns(columns) if Some(at) == last_table && figure.curve.is_some() => {
                format!(
                    "<div class=beside>{}{}</div>",
                    table(columns),
                    String::from_iter(figure.curve.iter().map(curve_alone))
                )
            }
            Block::Columns(columns) if !columns.is_empty() => table(columns),
            _ => continue,
        };
        if !heading.is_empty() {
            html += &tag("h2", std::mem::take(&mut heading));
        }
        html += &part;
    }
    html += &(tag("h2", "Assumptions") + &given);
    html.extend(
        figure
            .assumptions
            .iter()
            .map(|one| fact(one.label, &capitalised(&format!("{}{}.", one.brief, one.detail)))),
    );
    html.extend(figure.context.ground.notes.iter().map(|note| fact("Warning", &printable(note.cause()))));
    html
}
