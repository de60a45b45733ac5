//! GDAL's VRT mosaics: a list of local rasters, and where each lies.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::foreign::{conversion, conversion_with_nodata};
use super::header::{Header, first_band};
use super::xml::{self, Element};
use crate::grid::{Cell, LARGEST_MISFIT, Placement, Window};
use crate::heights::{Meaning, Vertical};
use crate::raster::{MAX_TILES, Opener, Raster, Sink, Tile, Values, blaming};
use crate::source::{Archive, Source};

/// It ends VRTs that name each other. Sources multiply with each level, so there are few.
const MAX_DEPTH: usize = 1;
/// What a source may have that leaves its values as they are, or is applied.
const UNDERSTOOD: [&str; 10] = [
    "SourceFilename",
    "SourceBand",
    "SourceProperties",
    "SrcRect",
    "DstRect",
    "NODATA",
    "ScaleRatio",
    "ScaleOffset",
    "UseMaskBand",
    "OpenOptions",
];

pub(super) fn is_vrt(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    text.trim_start_matches('\u{feff}').trim_start().starts_with('<') && text.contains("<VRTDataset")
}

/// Reads the header of a raster that is a source of so many VRTs.
type OpenSource = fn(Source, usize) -> Result<Raster>;

pub(super) fn open(source: Source, depth: usize, open_source: OpenSource) -> Result<Raster> {
    if depth > MAX_DEPTH {
        return Err(Diagnostic::new("a VRT may name other VRTs, but those may not"));
    }
    let root = Element::parse(&source.text(xml::LIMIT)?)?;
    let band = first_band(&root, "VRTRasterBand").ok_or_else(|| root.error("the VRT has no band"))?;
    let sources = || band.children.iter().filter(|child| child.name.ends_with("Source"));
    // With no value for voids, GDAL would write 0 between the sources.
    let command = match band.child("NoDataValue") {
        None if sources().count() > 1 => conversion_with_nodata(&source.path(), band.attribute("dataType")),
        _ => conversion(&source.path()),
    };
    let not_read = |element: &Element, what: &str| {
        element.error(format!("the VRT {what}, which is not read; convert it with: {command}"))
    };
    let is_plain =
        |element: &Element| element.attribute("subClass").is_none_or(|kind| kind == "VRTSourcedRasterBand");
    if !is_plain(&root) || !is_plain(band) {
        return Err(not_read(&root, "is warped, raw or computed"));
    }
    let size = [whole(&root, "rasterXSize")?, whole(&root, "rasterYSize")?];
    let mut header = Header { size, ..Header::default() };
    header.take_from(&root, "VRTRasterBand", "the VRT")?;
    if depth > 0 {
        header.placement.get_or_insert(Placement::upright([0.0; 2], [1.0; 2]));
    }
    let (grid, meaning, mut notes) = header.finish("with no coordinate system stated")?;
    let (mut tiles, archive) = (Vec::new(), Arc::default());
    for element in sources() {
        if tiles.len() == MAX_TILES {
            return Err(element.error(format!("a DEM may have at most {MAX_TILES} tiles")));
        }
        let [from, to] = ["SrcRect", "DstRect"].map(|name| element.child(name).map(rectangle).transpose());
        let [from, to] =
            [from?, to?].map(|given| given.unwrap_or([0.0, 0.0, size[0] as f64, size[1] as f64]));
        let origin = [to[0] - from[0], to[1] - from[1]];
        let misfits =
            [origin[0] - origin[0].round(), origin[1] - origin[1].round(), to[2] - from[2], to[3] - from[3]];
        let [start, end] = [[to[0], to[1]], [to[0] + to[2], to[1] + to[3]]]
            .map(|corner| corner.map(|along| along.round() as i64));
        let Some(window) = (Window { start, end }).within(grid.window()) else { continue };
        let is_understood =
            |child: &&Element| UNDERSTOOD.iter().any(|name| name.eq_ignore_ascii_case(&child.name));
        let path = if let Some(other) = element.children.iter().find(|child| !is_understood(child)) {
            Err(not_read(other, &format!("has a source with {}", quoted(&other.name))))
        } else if element.child("SourceBand").is_some_and(|band| band.text() != "1") {
            Err(not_read(element, "takes a band other than the first"))
        } else if takes_overview(element) {
            Err(not_read(element, "takes an overview of a source"))
        } else if misfits.iter().any(|misfit| misfit.abs() > LARGEST_MISFIT) {
            Err(not_read(element, "resamples a source")
                .reworded(|cause| format!("{cause}, or give its tiles in place of it")))
        } else {
            Ok(local_path(&source, element)?)
        };
        // A source that cannot be read is refused only if its cells are wanted.
        let (name, open): (_, Opener) = match path {
            Err(refusal) => (source.name(), Arc::new(move || Err(refusal.clone()))),
            Ok(path) => {
                let part = Arc::new(Part {
                    vrt: source.clone(),
                    path,
                    archive: Arc::clone(&archive),
                    depth,
                    open_source,
                    nodata: element.number("NODATA")?,
                    scale: element.number("ScaleRatio")?.unwrap_or(1.0),
                    offset: element.number("ScaleOffset")?.unwrap_or(0.0),
                    meaning: meaning.clone(),
                });
                (part.path.to_string_lossy().into_owned(), Arc::new(move || part.open()))
            }
        };
        tiles.push(Tile::new(name, window, origin.map(|along| along.round() as i64), meaning.clone(), open));
    }
    // The masks of the sources are read, and a mosaic's own mask is made of those.
    let mask = root.child("MaskBand").or(band.child("MaskBand")).and_then(|mask| mask.child("VRTRasterBand"));
    let mut mask_sources =
        mask.iter().flat_map(|mask| &mask.children).filter_map(|source| source.child("SourceBand"));
    if mask_sources.any(|band| !band.text().starts_with("mask")) {
        notes.push(Diagnostic::new(
            "the VRT has a mask of its own that is not read, so masked cells count as ground",
        ));
    }
    Ok(Raster { grid, tiles, notes })
}

/// If so, its rectangles count the cells of that overview. Level −1 is the raster itself.
fn takes_overview(source: &Element) -> bool {
    source.all("OpenOptions").flat_map(|options| &options.children).any(|option| {
        option.attribute("key").is_some_and(|key| key.eq_ignore_ascii_case("OVERVIEW_LEVEL"))
            && option.text().starts_with(|c: char| c.is_ascii_digit())
    })
}

fn number(element: &Element, name: &str) -> Result<f64> {
    let text =
        element.attribute(name).ok_or_else(|| element.error(format!("{} has no {name}", element.name)))?;
    let number = element.parse_number(text)?;
    if number.abs() < 1e12 {
        Ok(number)
    } else {
        Err(element.error(format!("{name} cannot be {}", quoted(text))))
    }
}

fn whole(element: &Element, name: &str) -> Result<i64> {
    number(element, name).map(|number| number as i64)
}

fn rectangle(element: &Element) -> Result<[f64; 4]> {
    Ok([
        number(element, "xOff")?,
        number(element, "yOff")?,
        number(element, "xSize")?,
        number(element, "ySize")?,
    ])
}

/// Refuses a source on a network, or behind one of GDAL's drivers, before anything is opened.
fn local_path(vrt: &Source, source: &Element) -> Result<PathBuf> {
    let element = source.child("SourceFilename").ok_or_else(|| source.error("a source names no file"))?;
    let name = element.text().replace('\\', "/");
    let inner = name.strip_prefix("/vsizip/").or(name.strip_prefix("/vsigzip/")).unwrap_or(&name);
    if inner.contains("://") || inner.starts_with("/vsi") || inner.starts_with("//") {
        let cause =
            format!("the source {} is not a local file, and only those are read: download it", quoted(&name));
        return Err(element.error(cause));
    }
    // Braces may mark where the name of an archive ends.
    let inner = &if inner.len() < name.len() { inner.replace(['{', '}'], "") } else { inner.into() };
    let is_relative = element.attribute("relativeToVRT") == Some("1");
    Ok(if is_relative { vrt.path().with_file_name(inner) } else { inner.into() })
}

/// A source, which is not opened until its cells are wanted.
struct Part {
    vrt: Source,
    path: PathBuf,
    /// The last that any source of the VRT was in, as thousands may be in one.
    archive: Arc<Mutex<Option<Arc<Archive>>>>,
    depth: usize,
    open_source: OpenSource,
    nodata: Option<f64>,
    scale: f64,
    offset: f64,
    /// The VRT's.
    meaning: Meaning,
}

struct OpenPart {
    part: Arc<Part>,
    raster: Raster,
    /// Those of a raster in one file, which stays open.
    values: Option<Box<dyn Values>>,
    meaning: Meaning,
}

impl Part {
    /// The file, which may be a member of an archive that its path goes through.
    fn find(&self) -> Result<Source> {
        let in_archive = |path: &Path| {
            let file = self.vrt.neighbour(path)?;
            let mut last = self.archive.lock().unwrap_or_else(PoisonError::into_inner);
            let known = last.take().filter(|archive| archive.source.path() == path);
            let archive = last.insert(known.or_else(|| Archive::open(file).ok().map(Arc::new))?);
            Some(Source::Member(archive.clone(), archive.directory.find(self.path.strip_prefix(path).ok()?)?))
        };
        (self.vrt.neighbour(&self.path).or_else(|| self.path.ancestors().skip(1).find_map(in_archive)))
            .ok_or_else(|| Diagnostic::new("this source of the VRT is not found"))
    }

    fn open(self: &Arc<Self>) -> Result<Box<dyn Values>> {
        let raster = (self.open_source)(self.find()?, self.depth + 1)?;
        let values = match &raster.tiles[..] {
            [only] => Some((only.open)()?),
            _ => None,
        };
        // GDAL goes by the VRT alone, but a VRT often lacks the scale or the unit that its sources state.
        let mut meaning = self.meaning.clone();
        let own = values
            .as_ref()
            .and_then(|values| values.meaning())
            .or(raster.tiles.first().map(|tile| &tile.meaning));
        if let Some(own) = own
            && [self.scale, self.offset] == [1.0, 0.0]
        {
            if [meaning.scale, meaning.offset] == [1.0, 0.0] {
                (meaning.scale, meaning.offset) = (own.scale, own.offset);
            }
            if meaning.vertical == Vertical::default() {
                meaning.vertical = own.vertical.clone();
            }
        }
        Ok(Box::new(OpenPart { part: self.clone(), raster, values, meaning }))
    }
}

impl Values for OpenPart {
    fn meaning(&self) -> Option<&Meaning> {
        Some(&self.meaning)
    }

    fn block(&self) -> [i64; 2] {
        self.values.as_ref().map_or([1024; 2], |values| values.block())
    }

    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let Part { nodata, scale, offset, .. } = *self.part;
        for tile in &self.raster.tiles {
            let Some(window) = window.within(tile.window) else { continue };
            let markers = [nodata, tile.meaning.nodata].map(|marker| marker.unwrap_or(f64::NAN) as f32);
            let mut convert = |cell: Cell, run: &mut [f64]| {
                for value in &mut *run {
                    *value =
                        if markers.contains(&(*value as f32)) { f64::NAN } else { *value * scale + offset };
                }
                sink(cell, run);
            };
            match &self.values {
                Some(values) => tile.scan(&**values, window, &mut convert)?,
                None => (tile.open)()
                    .and_then(|values| tile.scan(&*values, window, &mut convert))
                    .map_err(|error| blaming(&tile.name, "", error))?,
            }
        }
        Ok(())
    }
}
