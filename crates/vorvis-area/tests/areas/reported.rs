//! Small scenes that other tools were reported to get wrong. Each names its report.

use serde_json::Value;
use vorvis_area::{Area, AreaKind, AreaScene, Model, Surface, Tower};

fn number(value: &Value) -> f64 {
    value.as_f64().expect("a number")
}

fn lines(value: &Value) -> Vec<&str> {
    value.as_array().expect("a list").iter().map(|line| line.as_str().expect("text")).collect()
}

/// From an ESRI ASCII grid whose south-western centre is at 0, 0.
fn surface(lines: &[&str]) -> Result<Surface, vorvis_surface::Error> {
    let (header, body): (Vec<&str>, Vec<&str>) =
        lines.iter().partition(|line| line.starts_with(char::is_alphabetic));
    let field = |key: &str| header.iter().find_map(|line| line.strip_prefix(key)?.trim().parse::<f64>().ok());
    assert_eq!([field("xllcenter"), field("yllcenter")], [Some(0.0); 2]);
    let spacing = ["dx", "dy"].map(|key| field(key).or(field("cellsize")).expect("a spacing"));
    let heights: Vec<f64> =
        body.iter().flat_map(|line| line.split(' ')).map(|word| word.parse().unwrap()).collect();
    let north = (body.len() - 1) as f64 * spacing[1];
    Surface::new([heights.len() / body.len(), body.len()], [0.0, north], spacing, &heights)
}

#[test]
fn each_has_the_right_map() -> Result<(), Box<dyn std::error::Error>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/area-scenes.json");
    let scenes: Vec<Value> = serde_json::from_str(&std::fs::read_to_string(path)?)?;
    assert_eq!(scenes.len(), 10);
    for scene in scenes {
        let (expected, surface) = (lines(&scene["map"]), surface(&lines(&scene["asc"])));
        if expected.len() == 1 {
            assert_eq!(surface.err(), Some(vorvis_surface::Error::TooFewCentres));
            continue;
        }
        let mut tower = Tower::at([0, 1].map(|axis| number(&scene["eye"][axis])))?
            .with_height(number(&scene["height"]))?;
        if let Some(range) = scene["range"].as_f64() {
            tower = tower.with_range(range)?;
        }
        let model = Model::new().with_target_height(number(&scene["target_height"]))?;
        let map = AreaScene::new(&Area::new(&surface?)?, [tower], &model)?.map(AreaKind::Visible)?;
        for (row, expected) in expected.into_iter().enumerate() {
            let mut found = vec![0u8; expected.len()];
            map.row(0, row, 9, &mut found);
            assert_eq!(
                found,
                Vec::from_iter(expected.chars().map(|cell| u8::from(cell == '#'))),
                "{}",
                scene["name"]
            );
        }
        assert_eq!(map.covered().cells() as f64, number(&scene["visible"]));
    }
    Ok(())
}
