//! Nothing that a user had is lost, whatever happens to a run.

use std::os::unix::fs::PermissionsExt;

use crate::{Folder, TOWERS};

/// Far more output than a pipe holds.
const LARGE: &str = "viewshed fixtures/cross-mountain.csv --every 20 --height 30 --format csv";

#[test]
fn an_output_never_overwrites_an_input() {
    let folder = Folder::new().with("p.svg", "0,0\n9,0").with("v", "x\n1");
    let lines = [
        "vorvis profile p.svg -o ./p.svg",
        "vorvis visible p.svg --at 0 --plot p.svg",
        "vorvis visible p.svg --viewpoints v -o v",
        "ln -s p.svg soft; vorvis profile p.svg -o soft",
        "ln p.svg hard; vorvis profile p.svg -o hard",
        "vorvis profile - -o p.svg < p.svg",
    ];
    for line in lines {
        folder.shell(line).assert_fails(2, "is an input, and will not be overwritten");
    }
    assert_eq!([folder.read("p.svg"), folder.read("v")], ["0,0\n9,0", "x\n1"]);
}

#[test]
fn a_failed_or_killed_run_leaves_earlier_files_whole() {
    let folder = Folder::new().with("out.csv", "earlier").with("out.svg", "earlier");
    let outputs = "-o out.csv --plot out.svg";
    folder.run(&format!("visible {TOWERS} --at -1 {outputs}")).assert_fails(1, "outside the profile");
    // The limit on file size lets the plot through and stops the result: with an error, then with a signal.
    folder
        .shell(&format!("trap '' XFSZ; ulimit -f 400; vorvis {LARGE} {outputs}"))
        .assert_fails(1, "cannot write out.csv");
    assert_eq!(folder.shell("ls -A").out, "fixtures\nout.csv\nout.svg\n");
    assert_ne!(
        folder.shell(&format!("ulimit -c 0; ulimit -f 400; vorvis {LARGE} {outputs}")).status,
        Some(0)
    );
    assert_eq!([folder.read("out.csv"), folder.read("out.svg")], ["earlier"; 2]);
}

#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    let folder = Folder::new().with("real.csv", "earlier");
    assert_eq!(
        folder
            .shell(&format!(
                "chmod 640 real.csv; ln -s real.csv link.csv; vorvis visible {TOWERS} -o link.csv"
            ))
            .status,
        Some(0)
    );
    assert!(folder.path("link.csv").is_symlink() && folder.read("real.csv").starts_with("What is visible"));
    assert_eq!(folder.path("real.csv").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn streams_work_as_inputs_and_outputs() {
    let folder = Folder::new();
    assert_eq!(folder.out(&format!("visible {TOWERS} -o /dev/null")), "");
    assert_eq!(folder.shell("printf '0 1\\n2 3' | vorvis profile - -o /dev/stdout").out, "x,y\n0,1\n2,3\n");
    assert_eq!(
        folder
            .shell(
                "echo 0,1 >log; printf '0 1\\n2 3' | vorvis profile /dev/stdin -o /dev/stdout >>log; cat log"
            )
            .out,
        "0,1\nx,y\n0,1\n2,3\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    folder
        .run(&format!("visible {TOWERS} -o /dev/full"))
        .assert_fails(1, "cannot write /dev/full: No space left");
    folder
        .shell(&format!("vorvis visible {TOWERS} >/dev/full"))
        .assert_fails(1, "cannot write standard output");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly_and_keeps_the_plot() {
    let folder = Folder::new();
    let outcome = folder.shell(&format!("(vorvis {LARGE} --plot p.svg; echo $? >status) | head -n 1"));
    assert_eq!((&*outcome.out, &*outcome.err), ("from,to,viewpoint,name,model\n", ""));
    assert_eq!(folder.read("status"), "0\n");
    assert!(folder.read("p.svg").ends_with("</svg>\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn what_is_past_a_limit_is_refused_within_two_gigabytes() {
    let folder = Folder::new()
        .with("far", "x,y\n0,0\n1e30,0")
        .with("lie", "ncols 9999999\nnrows 9999999\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2");
    let cases = [
        ("vorvis visible far --every 1e-12", "--every is too small"),
        ("vorvis visible far --at 0 --curvature light", "too long for curvature"),
        ("vorvis profile lie --from 1,1 --to 9,9 --grid-coordinates", "but 2 follow"),
        ("vorvis profile /dev/zero", "not text"),
        (
            "truncate -s 9G huge; printf x,y | dd of=huge conv=notrunc status=none; vorvis profile huge",
            "at most 768 MiB",
        ),
        ("yes 1,1 | head -n 31000000 | vorvis profile -", "at most 30000000 vertices"),
        ("yes 1 | head -n 3000000 | vorvis visible far --viewpoints -", "at most 2000000 viewpoints"),
    ];
    for (line, message) in cases {
        folder
            .shell(&format!("ulimit -v 2000000; export RAYON_NUM_THREADS=2; {line}"))
            .assert_fails(1, message);
    }
}
