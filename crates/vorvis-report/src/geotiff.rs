//! The map of an area as a GeoTIFF, on the DEM's own grid.

mod file;

use std::io::{self, Write};

use quick_xml::escape::escape;
use vorvis::{AreaKind, Sample};
use vorvis_common::internal::Georeference;

use crate::area_view::AreaView;
use crate::legend::Legend;
use crate::palette::channels;
use file::{Image, Number};

/// No height that is needed is negative.
const NO_HEIGHT: f32 = -9999.0;

pub(crate) fn write(view: &AreaView<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (cells, context) = (&view.map.cells, &view.context);
    let georeference = view.georeference()?;
    let image = Image {
        georeference,
        bands: cells.bands(),
        description: view.model(),
        metadata: metadata(view),
        palette: Vec::new(),
    };
    match cells.kind() {
        AreaKind::HeightNeeded => {
            let factor = view.height_factor();
            image.write(
                NO_HEIGHT,
                out,
                rows(view, georeference, f64::NAN, |metres| {
                    if metres.is_nan() { NO_HEIGHT } else { enough(metres * factor) }
                }),
            )
        }
        AreaKind::Voronoi(_) => {
            let number =
                |owner: i32| usize::try_from(owner).map_or(owner, |owner| context.number(owner) as i32);
            if (0..context.viewpoints.len()).all(|owner| context.number(owner) <= i16::MAX as usize) {
                image.write(
                    i16::MIN,
                    out,
                    rows(view, georeference, i16::MIN.into(), |owner| number(owner) as i16),
                )
            } else {
                image.write(i32::MIN, out, rows(view, georeference, i32::MIN, number))
            }
        }
        _ => {
            let legend = Legend::of(view);
            let colour = |count: u32| channels(legend.classes[legend.class(count.into())].0);
            let palette: Vec<_> = (0..=legend.greatest() as u32).map(colour).collect();
            // The greatest value of a type is its nodata.
            match palette.len() {
                ..=255 => Image { palette, ..image }.write(
                    u8::MAX,
                    out,
                    rows(view, georeference, u8::MAX, |count| count),
                ),
                256..=65_535 => Image { palette, ..image }.write(
                    u16::MAX,
                    out,
                    rows(view, georeference, u16::MAX, |count| count),
                ),
                _ => image.write(u32::MAX, out, rows(view, georeference, u32::MAX, |count| count)),
            }
        }
    }
}

/// The nearest float that is still the same thousandth, or else the one above.
fn enough(height: f64) -> f32 {
    let nearest = height as f32;
    if f64::from(nearest) < height - 0.0005 { nearest.next_up() } else { nearest }
}

/// Fills a row of pixels of a band, given their numbers.
fn rows<'a, S: Sample + Sync + 'a, T: Number>(
    view: &'a AreaView<'_>,
    georeference: &'a Georeference,
    nodata: S,
    convert: impl Fn(S) -> T + Sync + 'a,
) -> impl Fn([usize; 2], &mut [u8]) + Sync + 'a {
    let cells = &view.map.cells;
    move |[band, row], bytes| {
        let mut values = vec![nodata; georeference.size[0]];
        cells.row(band, georeference.cell_of_pixel([0, row])[1], nodata, &mut values);
        if georeference.flips[0] {
            values.reverse();
        }
        bytes
            .chunks_exact_mut(size_of::<T>())
            .zip(values)
            .for_each(|(bytes, value)| convert(value).store(bytes));
    }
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
