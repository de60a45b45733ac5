//! What earlier releases wrote: each command still gives all of it, and those files still open.

use serde_json::Value;

use crate::Folder;

/// Later releases may add fields and last columns, and change colours and the last digits of floats.
fn holds(now: &Value, then: &Value, at: &str) {
    match (now, then) {
        (_, Value::Object(fields)) => {
            for (key, field) in
                fields.iter().filter(|(key, _)| !["stroke", "marker-color"].contains(&&***key))
            {
                holds(
                    now.get(key).unwrap_or_else(|| panic!("{at} lacks {key}")),
                    field,
                    &format!("{at}.{key}"),
                );
            }
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).for_each(|(now, then)| holds(now, then, at));
        }
        _ => match now.as_f64().zip(then.as_f64()) {
            Some((now, then)) => assert!((now - then).abs() <= 1e-12 * then.abs(), "{at}: {now}, not {then}"),
            None => assert_eq!(now, then, "{at}"),
        },
    }
}

#[test]
fn todays_output_holds_all_of_each_release() {
    let folder = Folder::new();
    let commands = folder.read("fixtures/released/commands.txt");
    assert!(!commands.is_empty());
    for (file, command) in commands.lines().map(|line| line.split_once(' ').unwrap()) {
        let (now, then) = (folder.out(command), folder.read(&format!("fixtures/released/{file}")));
        if file.ends_with("json") {
            holds(&now.parse().unwrap(), &then.parse().unwrap(), file);
            continue;
        }
        assert_eq!(now.lines().count(), then.lines().count(), "{file}");
        for (now, then) in now.lines().zip(then.lines()) {
            assert!(format!("{now},").starts_with(&format!("{then},")), "{file}: {now}, not {then}");
        }
    }
}
