use vorvis::Viewpoint;
use vorvis_io::{Diagnostic, Profile, ProfileReader, ViewpointReader, ViewpointTable};

use crate::{assert_says, said};

pub(crate) fn profile(text: &str) -> Profile {
    ProfileReader::new().read("p", text.as_bytes()).unwrap()
}

fn read(text: &str) -> Result<ViewpointTable, Diagnostic> {
    ViewpointReader::new(&profile("0,0\n9000,0"))
        .with_height(7.into())
        .with_range(99.into())
        .read("v", text.as_bytes())
}

pub(crate) fn listed(table: &ViewpointTable) -> String {
    let describe = |viewpoint: &Viewpoint| {
        let range = viewpoint.range().map_or("-".into(), ToString::to_string);
        format!("{}@{}:{}:{range}", viewpoint.name().unwrap_or(""), viewpoint.x(), viewpoint.height())
    };
    table.viewpoints().iter().map(describe).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_way_of_saving_a_table_gives_the_same_viewpoints() {
    let spellings = [
        "name,x,height,range\nTower 1,1500,2.5,\nB,20,,300\n",
        "Towers\n\nRange;X;NAME;Height\n;1500;Tower 1;2,5\n300;20;B\n",
        "name\tx\theight\trange\nTower 1\t1500\t2.5\t\nB\t20\t\t300\n",
        "name        x   height   range\nTower 1  1500      2.5\nB          20              300\n",
        "name      x     height  range\nTower 1   1500  2.5\nB         20            300\n",
        "Exported,2024\nsite,distance_km,Mast height (m),range\n-,-,-,m\n\"Tower 1\",1.5,2.5,\nB,0.02,,300\n",
    ];
    for text in spellings {
        let table = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(
            (listed(&table), said(table.notes())),
            ("Tower 1@1500:5/2:99 B@20:7:300".into(), String::new()),
            "{text:?}"
        );
    }
    for text in ["x\n1.5\n20\n", "x\n1,5\n20\n", "1.5\n20\n"] {
        assert_eq!(listed(&read(text).unwrap()), "@3/2:7:99 @20:7:99", "{text:?}");
    }
    assert_eq!(listed(&read("name,x\n1,500\n2,600\n").unwrap()), "1@500:7:99 2@600:7:99");
}

#[test]
fn heights_are_in_the_profiles_y_unit() {
    let profile = profile("x_km,y_m\n0,0\n9,0");
    let table =
        ViewpointReader::new(&profile).with_height(20.into()).read("v", "x,height\n1,30\n2,\n".as_bytes());
    assert_eq!(listed(&table.unwrap()), "@1:3/100:- @2:1/50:-");
}

#[test]
fn bad_rows_are_refused_with_their_line() {
    let refusals = [
        ("x\n5\n9001\n", "v:3: a viewpoint at x = 9001 is outside the profile, which runs from 0 to 9000 m"),
        ("x,height\n5,-1\n", "v:2: a height or a range must not be negative"),
        ("x,height\n5,tall\n", "v:2: the height is \"tall\""),
        ("name,x\nA,5\nB,\n", "v:3: x is missing"),
        ("5,10\n7,20\n", "v:1: viewpoints need a header"),
        ("x height range\n5 1 2\n600000 3\n", "v:3: 2 cells in a table of 3 columns"),
        ("lat,lon\n44,-71\n", "v:2: the profile has no latitudes"),
    ];
    for (text, message) in refusals {
        assert_says(read(text).expect_err(text), message);
    }
}

#[test]
fn what_might_be_lost_or_misread_is_noted() {
    let notes = [
        ("x,hieght\n5,30\n", "v:1: ignoring \"hieght\""),
        ("name,x\n#1,5\nB,6\n", "v:2: this line is skipped as a comment"),
        ("name,x\n#1,5\n#2,7\nB,6\n", "v:2: this line is skipped as a comment"),
        ("name,distance to road\nA,5\n", "v:1: column \"distance to road\" is taken for distances"),
        ("name,x\nA,5\nB,6\nTotal,11\n", "the last row, \"Total\", is read as a viewpoint"),
    ];
    for (text, note) in notes {
        assert_says(said(read(text).unwrap().notes()), note);
    }
}

#[test]
fn an_elevation_is_not_taken_for_a_mast() {
    for heading in ["Ground height", "height_masl", "Height (m a.s.l.)", "height above sea level"] {
        let table = read(&format!("x,{heading}\n5,812\n")).unwrap();
        assert_eq!(listed(&table), "@5:7:99", "{heading}");
        assert_says(said(table.notes()), &format!("ignoring \"{heading}\""));
        assert_eq!(
            listed(&read(&format!("x,{heading},Height above ground\n5,812,30\n")).unwrap()),
            "@5:30:99"
        );
    }
}

#[test]
fn the_surest_name_takes_each_role() {
    let tables = [
        ("x,Height,Antenna height (m)\n5,620,30\n", "@5:30:99"),
        ("name x height model\nA 5 30 k\n", "A@5:30:99"),
        ("Mast No,x\n1,5\n", "1@5:7:99"),
        ("Mast,x,height\nA,5,30\n", "A@5:30:99"),
        ("Distance to road,x,Max range\n250,5,80\n", "@5:7:80"),
        (
            "name     x   height   range\nTower 1  10  30\nTower 2  20  20\n",
            "Tower 1@10:30:99 Tower 2@20:20:99",
        ),
    ];
    for (text, expected) in tables {
        assert_eq!(listed(&read(text).unwrap()), expected, "{text:?}");
    }
}

#[test]
fn places_beside_distances_tie_a_table_to_the_earth() {
    // The second has a comment, so it takes the careful reader.
    for text in ["km,lat,lon,ele\n2,0,10,5\n13,0,10.1,5\n", "km,lat,lon,ele\n13,0,10.1,5\n#\n# a\n2,0,10,5\n"]
    {
        let profile = profile(text);
        let read = |text: &str| ViewpointReader::new(&profile).read("v", text.as_bytes());
        for text in [
            "lat,lon,Feeder length\n0,10.05,4\n",
            "offset,lat,lon\n4,0,10.05\n",
            "X,Y,lat,lon\n4,4,0,10.05\n",
        ] {
            assert_eq!(listed(&read(text).unwrap()), "@15/2:0:-", "{text:?}");
        }
        assert_says(read("X,Y\n10.05,0\n").unwrap_err(), "v:1: x and y look like map coordinates");
    }
}

#[test]
fn places_snap_to_the_line() {
    // On the equator, a thousandth of a degree is 111.319 m eastwards and 110.574 m northwards.
    let profile = profile("lat,lon,ele\n0,10,5\n0,10.1,5\n");
    let read = |text: &str| ViewpointReader::new(&profile).read("v", text.as_bytes());
    let table = read("name,lat,lon,x\nA,0.001,10.01,\nB,0,10.102,\nC,,,5\n").unwrap();
    let xs: Vec<f64> = table.viewpoints().iter().map(|viewpoint| viewpoint.x().to_f64()).collect();
    assert_eq!(xs, [1113.195, 11131.949, 5.0]);
    let offsets: Vec<_> =
        table.offsets().iter().map(|offset| offset.map(|metres| format!("{metres:.2}"))).collect();
    assert_eq!(offsets, [Some("110.57".into()), Some("222.64".into()), None]);
    assert_says(
        said(table.notes()),
        "2 viewpoints snapped to the line; the largest offset is 222.6 m, for \"B\"",
    );
    assert_says(read("lat,lon\n10.05,0\n").unwrap_err(), "it would fit with latitude and longitude swapped");
}
