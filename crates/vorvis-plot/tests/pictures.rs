//! Pictures are well formed, say what the map says, and stay small; the page works in a browser.

use std::process::Command;

use vorvis::{Scene, Terrain, Viewpoint, Voronoi};
use vorvis_io::{Profile, Question, Report, Units};
use vorvis_plot::Plot;
use vorvis_testkit::{Case, random, workloads};

fn draw(
    scene: &Scene,
    question: Question,
    render: fn(&Plot<'_>) -> String,
) -> Result<String, vorvis_plot::Error> {
    let profile = Profile::new("a<b", scene.terrain().clone(), Units::default());
    Plot::new(&Report::new(&profile, scene, question)).map(|plot| render(&plot))
}

fn nearest() -> Question {
    Question::Voronoi(Voronoi::new())
}

/// The West mast serves up to the ridge at 40. East serves the rest, and West sees again beyond 80.
fn two_masts() -> Scene {
    let named = |x: i32, name: &str| Viewpoint::at(x).unwrap().with_name(name);
    let terrain = Terrain::new([(0, 20), (20, 0), (40, 10), (60, -20), (100, 20)]).unwrap();
    Scene::new(&terrain, [named(0, "West </script>"), named(100, "East")]).unwrap()
}

#[test]
fn every_question_on_degenerate_scenes_gives_well_formed_svg() {
    let order_two = Question::Voronoi(Voronoi::new().with_order(2).unwrap());
    let questions =
        [nearest(), order_two, Question::Colored, Question::Visible, Question::Viewsheds, Question::MinRange];
    let mut drawn = 0;
    for scene in (0..400).map(|seed| random::case(seed).scene()) {
        for svg in questions.iter().filter_map(|&question| draw(&scene, question, |plot| plot.to_svg()).ok())
        {
            let mut reader = quick_xml::Reader::from_str(&svg);
            while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{scene:?}");
            drawn += 1;
        }
    }
    assert!(drawn > 2_200, "{drawn}");
}

#[test]
fn ground_has_the_colour_of_its_owner() {
    // The plot runs from pixel 70 to 1070, so x = 40 is at 470.
    let svg = draw(&two_masts(), nearest(), |plot| plot.to_svg()).unwrap();
    assert!(svg.contains(r##"d="M70 62H470V380H70z" fill="#0072b2""##), "{svg}");
    assert!(svg.contains(r##"d="M470 62H1070V380H470z" fill="#e69f00""##));
    assert!(
        ["West &lt;/script&gt;", "hidden", "Distance (m)", "Elevation (m)"]
            .iter()
            .all(|text| svg.contains(text))
    );
    let witness = draw(&Case::parse("0,0 3,-4 4,0 | 0").scene(), Question::MinRange, |plot| plot.to_svg());
    assert!(witness.unwrap().contains("r* ≈ 5.0000 m"));
}

#[test]
fn long_names_keep_both_their_ends() {
    let mast = |x: i32, end: &str| {
        Viewpoint::at(x).unwrap().with_name(format!("Cumberland Mountain Emergency Repeater {end}"))
    };
    let scene =
        Scene::new(&Terrain::new([(0, 0), (9, 0)]).unwrap(), [mast(0, "North"), mast(9, "South")]).unwrap();
    let svg = draw(&scene, nearest(), |plot| plot.to_svg()).unwrap();
    for end in ["North", "South"] {
        assert_eq!(svg.matches(&format!(" Repeater {end}")).count(), 2, "{svg}");
    }
}

#[test]
fn large_scenes_make_small_files() {
    let vertices = workloads::walk(1_000_000);
    let mast = |vertex: usize| Viewpoint::at(vertices[vertex].0).unwrap().with_height(10).unwrap();
    let scene =
        Scene::new(&Terrain::new(&vertices).unwrap(), workloads::feet(vertices.len(), 10_000).map(mast))
            .unwrap();
    for question in [nearest(), Question::Colored] {
        assert!(draw(&scene, question, |plot| plot.to_svg()).unwrap().len() < 100_000);
    }
    assert!(draw(&scene, nearest(), |plot| plot.to_html()).unwrap().len() < 2_000_000);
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
    assert!(!html.contains("src=") && !html.contains("<link"));
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    std::fs::write(&page, html.replace("</body>", MOUSE)).unwrap();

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
    assert_eq!(title.split('|').collect::<Vec<_>>(), expected);
}
