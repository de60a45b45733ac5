//! The map of an area as a GeoTIFF, on the DEM's own grid.

mod file;

use std::io::{self, Write};

use quick_xml::escape::escape;
use vorvis::{AreaKind, Sample};

use crate::area_view::AreaView;
use crate::legend::Legend;
use crate::palette::channels;
use file::{Image, Number};

/// No height that is needed is negative.
const NO_HEIGHT: f32 = -9999.0;

pub(crate) fn write(view: &AreaView<'_>, out: &mut dyn Write) -> io::Result<()> {
    let context = &view.context;
    match view.map.cells.kind() {
        AreaKind::HeightNeeded => {
            let factor = view.height_factor();
            let height = |metres: f64| if metres.is_nan() { NO_HEIGHT } else { enough(metres * factor) };
            write_bands(view, f64::NAN, height, Vec::new(), out)
        }
        AreaKind::Voronoi(_) => {
            let number =
                |owner: i32| usize::try_from(owner).map_or(owner, |owner| context.number(owner) as i32);
            if (0..context.viewpoints.len()).all(|owner| context.number(owner) <= i16::MAX as usize) {
                write_bands(view, i16::MIN.into(), |owner| number(owner) as i16, Vec::new(), out)
            } else {
                write_bands(view, i32::MIN, number, Vec::new(), out)
            }
        }
        _ => {
            let legend = Legend::of(view);
            let colour = |count: u32| channels(legend.colour(count.into()));
            let palette: Vec<_> = (0..=legend.greatest() as u32).map(colour).collect();
            // The greatest value of a type is its nodata.
            match palette.len() {
                ..=255 => write_bands(view, u8::MAX, |count| count, palette, out),
                256..=65_535 => write_bands(view, u16::MAX, |count| count, palette, out),
                _ => write_bands(view, u32::MAX, |count| count, Vec::new(), out),
            }
        }
    }
}

/// The nearest float that is still the same thousandth, or else the one above.
fn enough(height: f64) -> f32 {
    let nearest = height as f32;
    if f64::from(nearest) < height - 0.0005 { nearest.next_up() } else { nearest }
}

/// A cell with no value is read as `nodata`, and converted like any other.
fn write_bands<S: Sample + Sync, T: Number>(
    view: &AreaView<'_>,
    nodata: S,
    convert: impl Fn(S) -> T + Sync,
    palette: Vec<[u8; 3]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (cells, georeference) = (&view.map.cells, view.georeference()?);
    let (description, metadata) = (view.model(), metadata(view));
    let image = Image { georeference, bands: cells.bands(), description, metadata, palette };
    image.write(convert(nodata), out, |[band, row], bytes| {
        let mut values = vec![nodata; georeference.size[0]];
        cells.row(band, georeference.cell_of_pixel([0, row])[1], nodata, &mut values);
        if georeference.flips[0] {
            values.reverse();
        }
        for (bytes, value) in bytes.chunks_exact_mut(size_of::<T>()).zip(values) {
            convert(value).store(bytes);
        }
    })
}

/// The names of the bands, and any unit, as GDAL keeps them.
fn metadata(view: &AreaView<'_>) -> String {
    let item = |band: usize, role: &str, text: &str| {
        format!(
            r#"<Item name="{}" sample="{band}" role="{role}">{}</Item>"#,
            role.to_uppercase(),
            escape(escape(text))
        )
    };
    let mut items: String =
        (0..view.map.cells.bands()).map(|band| item(band, "description", &view.band_name(band))).collect();
    if view.map.cells.kind() == AreaKind::HeightNeeded {
        items += &item(0, "unittype", &view.context.units.y().to_string());
    }
    format!("<GDALMetadata>{items}</GDALMetadata>")
}
