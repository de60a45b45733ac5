//! Pictures are well formed, say what the map says, and stay small; the page works in a browser.

mod areas;
mod browser;
mod plans;
mod reports;
mod sightlines;

use vorvis::{Scene, Terrain, Viewpoint, Voronoi};
use vorvis_plot::Plot;
use vorvis_report::{Profile, Question, Report, Units};
use vorvis_testkit::{Case, random, workloads};

fn draw(
    scene: &Scene,
    question: Question,
    render: fn(&Plot<'_>) -> String,
) -> Result<String, vorvis_plot::Error> {
    let profile = Profile::new("a<b", scene.terrain().clone(), Units::default());
    Plot::new(&Report::new(&profile, scene, question)).map(|plot| render(&plot))
}

#[track_caller]
fn assert_well_formed(svg: &str) {
    let mut reader = quick_xml::Reader::from_str(svg);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    // An image's letters may spell anything.
    let drawn = svg.lines().filter(|line| !line.starts_with("<image"));
    assert_eq!(
        drawn.filter(|line| line.contains("NaN") || line.contains("inf")).collect::<Vec<_>>(),
        [""; 0]
    );
}

/// All that is written between tags, with a bar on each side of each piece.
fn texts(markup: &str) -> String {
    let pieces = markup.split('<').map(|part| part.rsplit('>').next().unwrap_or_default().trim());
    pieces.filter(|piece| !piece.is_empty()).fold("|".into(), |all, piece| all + piece + "|")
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
            assert_well_formed(&svg);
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

/// Programs may rely on these, such as to catch the panic of `Report::new`.
#[test]
fn public_types_keep_their_auto_traits() {
    use vorvis_io::*;
    fn keeps<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    macro_rules! check {
        ($($type:ty)*) => { $(keeps::<$type>();)* };
    }
    check!(Profile Area Answer Report Plot Diagnostic Dem Source Site Polyline Request Setup);
    check!(SceneReader ProfileReader ViewpointReader ViewpointTable);
}
