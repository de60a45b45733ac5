//! The pages, driven by a script in a real browser.

use std::process::Command;

use super::*;

/// What a script leaves in the page's title, split at bars.
fn said(html: &str, script: &str) -> Vec<String> {
    assert!(!html.contains("src=") && !html.contains("<link") && !html.contains("href=\"http"));
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    std::fs::write(&page, html.replace("</body>", script)).unwrap();

    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --window-size=1200,800 --dump-dom";
    let mut browser = Command::new("chromium");
    browser.args(flags.split_whitespace()).args(is_root.then_some("--no-sandbox"));
    let output = browser
        .arg(format!("--user-data-dir={}", folder.path().join("data").display()))
        .arg(&page)
        .output()
        .unwrap();
    let dom = String::from_utf8(output.stdout).unwrap();
    let title = dom.split(['<', '>']).skip_while(|part| *part != "title").nth(1).expect("a title");
    title.split('|').map(String::from).collect()
}

/// Acts as a mouse would, and leaves what the readout said after each move in the page's title.
const MOUSE: &str = r#"<script>
const plot = document.getElementById("plot"), box = plot.getBoundingClientRect(), said = [];
const at = (share) => ({ clientX: box.left + 90 + share * (box.width - 110), bubbles: true });
const act = (type, share) => plot.dispatchEvent(new PointerEvent(type, at(share)));
const look = (share) => { act("pointermove", share); said.push(document.getElementById("readout").textContent.replaceAll("\n", "/")); };
const inkAt = (share) => plot.getContext("2d").getImageData(90 + share * (box.width - 110), 395, 1, 1).data.slice(0, 3).join();
said.push(inkAt(0.1), inkAt(0.9));
look(0.1); look(0.9);
plot.dispatchEvent(new WheelEvent("wheel", { ...at(0), deltaY: -1 }));
look(1);
act("pointerdown", 0.75); act("pointermove", 0.625); act("pointerup", 0.625);
look(0);
document.getElementById("reset").click();
look(1);
document.title = said.join("|");
</script>"#;

#[test]
#[ignore = "needs chromium on the PATH; CI runs it"]
fn the_page_zooms_pans_and_names_viewers_in_a_browser() {
    let html = draw(&two_masts(), nearest(), |plot| plot.to_html()).unwrap();
    let west = "West &lt;/script&gt;";
    let expected = [
        "0,114,178".to_owned(),
        "230,159,0".to_owned(),
        format!("x = 10 m, ground 10 m/Seen by {west}, East/Nearest in sight: {west}"),
        format!("x = 90 m, ground 10 m/Seen by {west}, East/Nearest in sight: East"),
        format!("x = 80 m, ground 0 m/Seen by {west}, East/Nearest in sight: East"),
        format!("x = 10 m, ground 10 m/Seen by {west}, East/Nearest in sight: {west}"),
        format!("x = 100 m, ground 20 m/Seen by {west}, East/Nearest in sight: East"),
    ];
    assert_eq!(said(&html, MOUSE), expected);
}

/// Points at marks in the plan view and at the strip, and reads what the page then shows in both.
const LINKING: &str = r#"<script>{
const plot = document.getElementById("plot"), map = document.getElementById("map"), above = map.querySelector("svg"), said = [];
const discs = [...document.querySelectorAll(`#picture circle[r='5.3']`)].map((disc) => [disc.cx.baseVal.value, disc.cy.baseVal.value]).sort((a, b) => a[0] - b[0]);
// The plan view's own towers give its scale: they stand 1,600 m apart, at 200 m and 1,800 m east, and 600 m north.
const scale = (discs.at(-1)[0] - discs[0][0]) / 1600;
const metres = ([x, y]) => [200 + (x - discs[0][0]) / scale, 600 - (y - discs[0][1]) / scale].map((value) => Math.round(value / 10) * 10);
const pixel = (east, north) => new DOMPoint(discs[0][0] + (east - 200) * scale, discs[0][1] - (north - 600) * scale);
const client = (east, north) => (({ x, y }) => ({ clientX: x, clientY: y, bubbles: true }))(pixel(east, north).matrixTransform(above.getScreenCTM()));
const inPlan = (east, north) => map.dispatchEvent(new PointerEvent("pointermove", client(east, north)));
const box = plot.getBoundingClientRect(), across = (share) => 90 + share * (box.width - 110);
const inStrip = (share) => plot.dispatchEvent(new PointerEvent("pointermove", { clientX: box.left + across(share) }));
const marks = (kind) => [...map.querySelectorAll(`#overlay .${kind}`)].map((mark) => mark.getAttribute("d").match(/[\d.]+,[\d.]+/g).map((pair) => metres(pair.split(",").map(Number))).join(" ")).join(";");
const hasCursorAt = (share) => plot.getContext("2d").getImageData(across(share) - 3, 12, 6, 1).data.some((level) => level > 0);
const lines = () => document.getElementById("readout").textContent.split("\n");
SCRIPT
document.title = said.join("|");
}</script>"#;

#[test]
#[ignore = "needs chromium on the PATH; CI runs it"]
fn pointing_at_the_plan_or_the_strip_shows_the_place_in_both() {
    let (profile, scene) = plans::road_past_a_wall();
    let html = Plot::new(&Report::new(&profile, &scene, nearest())).unwrap().to_html();
    let script = r#"
        inStrip(0.125); said.push(lines().join("/"), marks("place"), marks("owner"), marks("viewer"));
        said.push(hasCursorAt(0.875)); inPlan(1750, 30); said.push(hasCursorAt(0.875), lines()[2], marks("owner"));
        inPlan(200, 600); said.push(lines()[0]);
        plot.dispatchEvent(new KeyboardEvent("keydown", { key: "+" })); said.push(marks("veil"));"#;
    let expected = [
        "x = 250 m, ground 0 m, at 250.0, 0.0/Seen by West/Nearest in sight: West",
        "250,0",
        "200,600 250,0",
        "200,600 250,0",
        "false",
        "true",
        "Nearest in sight: East",
        "1800,600 1750,0",
        "West: ground 0 m, eye 10 m above it",
        "0,0 500,0;1500,0 2000,0",
    ];
    assert_eq!(said(&html, &LINKING.replace("SCRIPT", script)), expected);
}

#[test]
#[ignore = "needs chromium on the PATH; CI runs it"]
fn pointing_at_a_tower_shows_its_clear_lines() {
    let (area, lines) = sightlines::round_a_wall();
    let html = Plot::new(&Report::of_sightlines_in(&area, &lines)).unwrap().to_html();
    let script = r#"inPlan(200, 600); said.push(lines()[1], marks("link"), plot.hidden);"#;
    assert_eq!(
        said(&html, &LINKING.replace("SCRIPT", script)),
        ["Clear lines drawn to Near", "200,600 500,100", "true"]
    );
}

#[test]
#[ignore = "needs chromium on the PATH; CI runs it"]
fn the_plan_view_zooms_about_the_pointer_and_its_names_keep_their_size_on_a_phone() {
    let (profile, scene) = plans::road_past_a_wall();
    let html = Plot::new(&Report::new(&profile, &scene, nearest())).unwrap().to_html();
    let script = r##"
        const names = () => [...map.querySelectorAll("#pins text")].filter((text) => /West|East/.test(text.textContent));
        const size = () => Math.round(names()[0].getBoundingClientRect().height);
        const width = () => Math.round(client(1800, 600).clientX - client(200, 600).clientX);
        const [tall, wide, at] = [size(), width(), client(200, 600)];
        for (let turn = 0; turn < 6; turn++) map.dispatchEvent(new WheelEvent("wheel", { ...at, deltaY: -1 }));
        said.push((width() / wide).toFixed(1), Math.abs(client(200, 600).clientX - at.clientX) < 4, names().length, size() === tall);
        document.getElementById("reset").click();
        const touch = (type, pointerId, east) => map.dispatchEvent(new PointerEvent(type, { ...client(east, 0), pointerId }));
        touch("pointerdown", 1, 1000); touch("pointerdown", 2, 1200); touch("pointermove", 2, 1400);
        touch("pointerup", 1, 1000); touch("pointerup", 2, 1200);
        said.push((width() / wide).toFixed(1));
        map.style.width = "340px";
        document.getElementById("reset").click();
        said.push(names().length, size() === tall);"##;
    assert_eq!(
        said(&html, &LINKING.replace("SCRIPT", script)),
        ["3.8", "true", "1", "true", "2.0", "2", "true"]
    );
}

/// Points at each of `CENTRES`, and reads the colour that the area's image has there.
const EACH_CELL: &str = r##"
const image = new Image(), drawn = document.getElementById("cells");
image.onload = () => {
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d"), frame = above.querySelector("#cells").getBBox();
  pen.drawImage(image, 0, 0);
  const fills = [...document.querySelectorAll("#key li")].filter((item) => item.querySelector("small"));
  const key = fills.map((item) => [item.querySelector("span").textContent, getComputedStyle(item.querySelector("path")).fill.match(/\d+/g)]);
  document.title = CENTRES.map(([east, north]) => {
    inPlan(east, north);
    const { x, y } = pixel(east, north), paint = pen.getImageData(((x - frame.x) / frame.width) * image.width, ((y - frame.y) / frame.height) * image.height, 1, 1).data;
    if (paint.slice(0, 3).every((level) => level < 64)) return `${lines()[0]}/dark`;
    return `${lines()[0]}/${key.find(([, levels]) => levels.every((level, at) => Math.abs(level - paint[at]) < 4))?.[0]}`;
  }).join("|");
};
image.src = drawn.href.baseVal;"##;

#[test]
#[ignore = "needs chromium on the PATH; CI runs it"]
fn every_cell_of_a_turned_grid_has_its_owners_colour_and_names_it() {
    let area = areas::turned_hills();
    let (answer, map) = areas::answer(&area, areas::west_and_east(), nearest());
    let (mut centres, mut expected) = (Vec::new(), Vec::new());
    for (column, row) in (0..10).flat_map(|row| (0..14).map(move |column| (column, row))) {
        let [east, north, _] = area.surface().centre(column + 2, row + 1).unwrap();
        // Beside a tower, the page tells of that.
        if [200.0, 1800.0].iter().all(|tower| (east - tower).hypot(north - 600.0) > 70.0) {
            centres.push([east, north]);
            expected.push(match map.value(0, column, row) {
                None => "Outside the area, or a void/undefined",
                Some(0.0) => "Served by West/West",
                Some(1.0) => "Served by East/East",
                Some(_) => "Hidden from every viewpoint/dark",
            });
        }
    }
    assert_eq!(std::collections::BTreeSet::from_iter(&expected).len(), 4);
    let script = EACH_CELL.replace("CENTRES", &format!("{centres:?}"));
    assert_eq!(
        said(&Plot::new(&Report::of(&answer)).unwrap().to_html(), &LINKING.replace("SCRIPT", &script)),
        expected
    );
}

#[test]
#[ignore = "needs chromium on the PATH; CI runs it"]
fn pointing_at_a_cell_tells_its_viewers_or_the_height_that_it_needs() {
    let area = vorvis::Area::new(&plans::wall()).unwrap();
    let told = |range_of_east: i32, question: Question| {
        let east = plans::tower("East", (1800, 600)).with_range(range_of_east).unwrap();
        let (answer, _) = areas::answer(&area, vec![plans::tower("West", (200, 600)), east], question);
        let script = "for (const east of [1000, 1400]) { inPlan(east, 600); said.push(lines()[0]); }";
        said(&Plot::new(&Report::of(&answer)).unwrap().to_html(), &LINKING.replace("SCRIPT", script))
    };
    assert_eq!(told(9_000, Question::Viewsheds), ["Seen by West, East", "Seen by East"]);
    assert_eq!(
        told(9_000, Question::Colored),
        ["Seen by 2 viewpoints", "Seen by 1 viewpoint, with no spare"]
    );
    // From an eye at 10 m, the line over the wall rises 190 m in 800 m.
    assert_eq!(
        told(1, Question::HeightNeeded),
        ["In sight on the ground", "In sight from 295 m above the ground"]
    );
}
