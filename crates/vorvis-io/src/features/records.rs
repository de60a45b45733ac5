//! The members of JSON objects, and JSON that is not GeoJSON as a table of them.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use super::{Feature, Features, Property};
use crate::account::{Account, Looks};
use crate::text::LineCounter;

/// A record may keep its place or its tags in objects of their own, this deep.
const MAX_DEPTH: usize = 2;

/// Members stay as slices of the text, which tell their lines and take little memory.
pub(super) type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(super) fn object(value: &RawValue) -> Object<'_> {
    let members = value.get().starts_with('{').then(|| serde_json::from_str(value.get()).ok());
    members.flatten().unwrap_or_default()
}

pub(super) fn items(value: &RawValue) -> Vec<&RawValue> {
    serde_json::from_str(value.get()).unwrap_or_default()
}

pub(super) fn member<'a>(object: &Object<'a>, key: &str) -> &'a RawValue {
    object.get(key).copied().unwrap_or(RawValue::NULL)
}

/// A string, a number or a truth value as a table would hold it. Anything else is empty.
pub(super) fn text_of(value: &RawValue) -> String {
    match value.get().as_bytes() {
        [b'"', ..] => serde_json::from_str(value.get()).unwrap_or_default(),
        [b'{' | b'[' | b'n', ..] => String::new(),
        _ => value.get().to_owned(),
    }
}

/// The members of an object, and then those of the objects in it.
pub(super) fn properties(members: &Object<'_>, depth: usize) -> Vec<Property> {
    let own = members.iter().map(|(key, value)| Property {
        is_number: value.get().starts_with(|c: char| c.is_ascii_digit() || c == '-'),
        ..Property::new(key, &text_of(value))
    });
    let inner = members
        .values()
        .filter(|_| depth < MAX_DEPTH)
        .flat_map(|value| properties(&object(value), depth + 1));
    own.chain(inner).collect()
}

/// Adds the records of a list, of the longest list in an object, of an object by their keys, or one record.
pub(super) fn read(
    root: &RawValue,
    lines: &mut LineCounter<'_>,
    features: &mut Features,
    account: &mut Account,
) -> Result<()> {
    let members = object(root);
    let is_object = |value: &&RawValue| value.get().starts_with('{');
    let lists = members.values().copied().chain([root]).map(items).filter(|list| list.iter().any(is_object));
    // A report of vorvis lists all viewpoints, and a plan adds to those that it chose.
    let is_report = members.contains_key("map") && members.contains_key("model");
    let viewpoints = if is_report { items(member(&members, "viewpoints")) } else { Vec::new() };
    let records = match lists.max_by_key(Vec::len) {
        _ if is_report && members.contains_key("towers") => items(member(&members, "towers")),
        _ if is_report => viewpoints.clone(),
        Some(list) => {
            pass_others(&members, list[0], lines, account);
            list
        }
        None if members.values().all(is_object) => members.values().copied().collect(),
        None => vec![root],
    };
    features.caveat =
        Some(Diagnostic::new("the file is JSON, but neither GeoJSON nor a list of records with places"));
    for record in records {
        let own = object(record);
        let mut properties = properties(&own, 0);
        if is_report {
            let number: Option<usize> = member(&own, "viewpoint").get().parse().ok();
            let described = number.and_then(|number| viewpoints.get(number));
            properties
                .extend(described.into_iter().flat_map(|viewpoint| self::properties(&object(viewpoint), 0)));
            properties.extend([Property::new("kind", "viewpoint"), Property::new("viewpoint", "")]);
        }
        features.add(Feature { line: lines.of(record.get()), properties, ..Feature::default() })?;
    }
    Ok(())
}

/// Records the other lists whose first record has most of the keys of the first that is `read`.
fn pass_others(members: &Object<'_>, read: &RawValue, lines: &mut LineCounter<'_>, account: &mut Account) {
    let keys = object(read);
    for (name, list) in members {
        let Some(&first) = items(list).first() else { continue };
        let shared = object(first).keys().filter(|key| keys.contains_key(*key)).count();
        if !std::ptr::eq(first, read) && 2 * shared > keys.len() {
            account.passes("list", name, Some(lines.of(list.get())), Looks::Unclear);
        }
    }
}
