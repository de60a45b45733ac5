//! What `--save` writes reads back as the same towers.

use serde_json::Value;

use crate::Folder;

const SPECS: &str = "fixtures/faults/specs";

/// The fields of each viewpoint, with lengths in metres.
fn towers(report: &Value, chosen: Option<&Value>) -> Vec<String> {
    let metres = |unit: &str| {
        [("m", 1.0), ("km", 1e3), ("ft", 0.3048)]
            .iter()
            .find(|known| report["model"][unit] == known.0)
            .unwrap()
            .1
    };
    let length =
        |value: &Value, unit: &str| value.as_f64().map(|length| format!("{:.9}", length * metres(unit)));
    let describe = |tower: &Value| {
        let place = ["name", "lat", "lon", "easting", "northing"].map(|key| tower[key].to_string());
        format!("{place:?} {:?} {:?}", length(&tower["height"], "y_unit"), length(&tower["range"], "x_unit"))
    };
    let all = report["viewpoints"].as_array().unwrap().iter().enumerate();
    all.filter(|(at, _)| chosen.is_none_or(|chosen| chosen.as_array().unwrap().contains(&(*at).into())))
        .map(|(_, tower)| describe(tower))
        .collect()
}

#[test]
fn in_any_unit_and_format() {
    let (folder, hill) = (Folder::new(), "@/hill.tif --route @/road.csv");
    let mine = "@/localft0.tif --route @/mine.csv --grid-coordinates";
    let cases = [
        (hill, "--viewpoints @/names.csv --times 12", "csv geojson kml"),
        (hill, "--x-unit km --summits 3 --height 30 --range 2.5", "csv geojson kml json"),
        (hill, "--x-unit ft --every 9000 --height 1/3 --range 10000/3", "csv geojson kml"),
        ("@/graze.csv", "--at 0,100/3 --times 2", "csv geojson kml"),
        (mine, "--viewpoints @/mine-s.csv", "csv"),
    ];
    for (ground, flags, formats) in cases {
        let [ground, flags] = [ground, flags].map(|text| text.replace('@', SPECS));
        for format in formats.split(' ') {
            let plan = folder.json(&format!("site {ground} {flags} --save plan.{format}"));
            let outcome = folder.run(&format!("visible {ground} --viewpoints plan.{format} --format json"));
            let again = serde_json::from_str(&outcome.out)
                .unwrap_or_else(|_| panic!("{flags} {format}: {}", outcome.err));
            assert_eq!(towers(&again, None), towers(&plan, Some(&plan["chosen"])), "{flags} {format}");
            assert!(!outcome.err.contains("plan."), "{flags} {format}: {}", outcome.err);
        }
    }
}

#[test]
fn a_list_from_before_units_were_saved_still_opens() {
    let folder = Folder::new().with(
        "old.csv",
        "name,lat,lon,height,range,cost,existing\n'-North,47.0060000000,8.0050000000,1/3,2500,1,no\n",
    );
    let report =
        folder.json(&format!("visible {SPECS}/hill.tif --route {SPECS}/road.csv --viewpoints old.csv"));
    assert_eq!(
        (&report["viewpoints"][0]["name"], &report["viewpoints"][0]["range"]),
        (&"-North".into(), &2500.0.into())
    );
}
