//! Connected plans, and what a plan says that it rests on.

use serde_json::json;

use crate::Folder;

/// Two valleys behind a ridge. A mast in each sees its own, and only one on the ridge joins them.
fn valleys(sites: &str) -> Folder {
    Folder::new().with("ground.csv", "x,y\n0,0\n40,0\n50,30\n60,0\n100,0\n").with("sites.csv", sites)
}

const SITE: &str = "site ground.csv --viewpoints sites.csv";
const THREE: &str = "name,x,height,range,cost\nWest,0,1,,1\nRidge,50,1,0,5\nEast,100,1,,1\n";

#[test]
fn a_relay_joins_towers_that_would_fall_into_groups() {
    let folder = valleys(THREE);
    assert!(folder.out(SITE).contains("fall into 2 groups with no link between them; --connected"));
    let plan = folder.json(&format!("{SITE} --connected --link-range 80"));
    assert_eq!(
        [&plan["chosen"], &plan["cost"], &plan["optimal"]],
        [&json!([0, 1, 2]), &json!(7.0), &json!(true)]
    );
    assert_eq!((plan["links"].as_array().unwrap().len(), &plan["towers"][1]["relay"]), (2, &json!(true)));
    let table = folder.out(&format!("{SITE} --connected --link-range 80"));
    assert!(table.contains("with 1 relay") && !table.contains("groups"), "{table}");
    // Within the towers' own ranges there is no link, and so only one group can be used.
    assert_eq!(folder.json(&format!("{SITE} --connected"))["chosen"], json!([0]));
    // At 1 MHz, the first Fresnel zone of any line takes in the ground.
    assert_eq!(
        folder.json(&format!("{SITE} --connected --link-range 80 --frequency 1"))["chosen"],
        json!([0])
    );
}

#[test]
fn gateways_are_joined_already_and_other_existing_towers_are_told_what_would_join_them() {
    let both = |column: &str| valleys(&format!("name,x,height,{column}\nWest,0,1,yes\nEast,100,1,yes\n"));
    assert_eq!(both("gateway").json(&format!("{SITE} --connected"))["chosen"], json!([0, 1]));
    assert!(!both("gateway").out(SITE).contains("groups"));
    let refusal = both("existing").run(&format!("{SITE} --connected"));
    refusal.assert_fails(1, "existing towers: West | East; the least that would is to raise West by 58 m");
}

#[test]
fn unpriced_sites_and_twins_are_doubted_and_the_farthest_reach_is_given() {
    let priced = valleys("name,x,height,cost\nWest,0,1,900\nEast,100,1,n/a\n");
    let outcome = priced.run(SITE);
    assert!(outcome.err.contains("sites.csv:3: 1 candidate with no cost"), "{}", outcome.err);
    assert!(
        outcome.out.contains("901 with 1 unpriced tower") && outcome.out.contains("57.8 m"),
        "{}",
        outcome.out
    );
    assert_eq!(priced.json(SITE)["unpriced"], 1);
    assert_eq!(valleys("x,height\n0,1\n100,1\n").run(SITE).err, "");
    let twins = valleys("name,x,height\nA,0,1\nB,0,2\n").run(&format!("{SITE} --times 2"));
    assert!(twins.err.contains("A and B stand at one place"), "{}", twins.err);
}

#[test]
fn a_picture_changes_no_plan() {
    // A mesa that reaches far beyond the summits' distance, and whose middle is near the road.
    let row = |row: usize| {
        (0..61)
            .map(|column| if (1..60).contains(&column) && (4..7).contains(&row) { "9 " } else { "0 " })
            .collect::<String>()
    };
    let cells: Vec<String> = (0..11).map(row).collect();
    let folder = Folder::new()
        .with(
            "mesa.asc",
            &format!("ncols 61\nnrows 11\nxllcenter 0\nyllcenter 0\ncellsize 100\n{}\n", cells.join("\n")),
        )
        .with("road.csv", "easting,northing\n2900,200\n3100,200\n");
    let site = "site mesa.asc --crs local --grid-coordinates --route road.csv --summits 400 --height 50";
    let [plain, drawn] = ["", "--plot plan.svg"].map(|plot| folder.json(&format!("{site} {plot}")));
    assert_eq!(
        (&plain["viewpoints"][0]["easting"], &plain["viewpoints"]),
        (&json!(3000.0), &drawn["viewpoints"])
    );
}
