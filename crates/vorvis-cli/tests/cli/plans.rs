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
    refusal.assert_fails(1, "existing towers: West | East; to join them, raise West by 58 m");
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
fn a_report_states_what_a_link_is_and_lists_them() {
    let folder = valleys(THREE);
    let mesh = format!("{SITE} --connected --link-range 80 --frequency 60000");
    let (table, model) = (folder.out(&format!("{mesh} --plot plan.html")), &folder.json(&mesh)["model"]);
    assert_eq!((&model["frequency"], &model["link_range"]), (&json!(60000.0), &json!(80.0)));
    assert!(table.contains("60000 MHz; link range 80 m"), "{table}");
    let has_link = |ends: [&str; 2]| table.lines().any(|line| line.split_whitespace().take(2).eq(ends));
    assert!(has_link(["West", "Ridge"]) && has_link(["Ridge", "East"]), "{table}");
    assert!(folder.read("plan.html").contains("links of up to 80 m, 60000 MHz"));
    assert_eq!(folder.json("sightlines fixtures/comb.csv --at 0 --link-range 7")["model"]["link_range"], 7.0);
}

#[test]
fn likely_mistakes_are_doubted() {
    let folder = valleys("name,x,height\nWest,0,1\nEast,100,1\n");
    for (flags, warning) in [
        ("--share 0.95", "this plan is for 0.95% and no more"),
        ("--budget 100000", "every candidate costs 1"),
        ("--height 60", "ignoring the height of 60, since every row gives its own"),
        ("--connected --link-range 5", "no link joins 1 candidate to this plan, which so loses the 50.0%"),
        ("--connected --frequency 2.4", "for 2.4 GHz, give 2400"),
        ("--range 0.5", "no candidate covers anything; ranges are in m"),
    ] {
        let said = folder.run(&format!("{SITE} {flags}")).err;
        assert!(said.contains(warning), "{flags}: {said}");
    }
    assert_eq!(folder.run(&format!("{SITE} --budget 2 --height 1")).err, "");
}

#[test]
fn a_plan_with_no_tower_states_the_model_of_its_candidates() {
    let road = "site fixtures/jacksboro.asc --route fixtures/jacksboro-road.csv --every 9000 --height 30";
    let table = Folder::new().out(&format!("{road} --range 5"));
    assert!(table.contains("range 5 m") && !table.contains("eyes"), "{table}");
}

#[test]
fn a_plan_says_when_its_groups_are_not_known() {
    let cells =
        "0 0 0 0 0 0 0 0 0\n".repeat(2) + "0 0 0 0 -9999 0 0 0 0\n" + &"0 0 0 0 0 0 0 0 0\n".repeat(2);
    let folder = Folder::new()
        .with(
            "hole.asc",
            &format!("ncols 9\nnrows 5\nxllcenter 0\nyllcenter 0\ncellsize 10\nnodata_value -9999\n{cells}"),
        )
        .with("sites.csv", "easting,northing,existing\n0,20,yes\n80,20,yes\n");
    let table = folder.out("site hole.asc --crs local --grid-coordinates --viewpoints sites.csv --height 5");
    assert!(table.contains("not known, as a line between two towers could cross a void"), "{table}");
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
