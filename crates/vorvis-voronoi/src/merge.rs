//! The map of order 1, by merging the maps of two halves of the viewpoints.

use std::hint::select_unpredictable;

use vorvis_colvis::internal::{Excerpt, OutOfMemory, Slab, Span, Steps, push, reserve, scratch, stage};
use vorvis_terrain::internal::{Cut, Recipes};

use crate::distance::{Distance, Remoteness, Straight};
use crate::{Error, Viewsheds};

/// Fewer viewsheds than this are merged on one thread.
const PARALLEL_VIEWSHEDS: usize = 32;

/// The owner of hidden ground. Every viewpoint has a lower number.
const NOBODY: u32 = u32::MAX;

/// From this cut up to the next mark, the map has this owner. A map starts and ends with nobody.
#[derive(Clone, Copy, Debug)]
struct Mark {
    cut: Cut,
    owner: u32,
}

/// A maximal span with one nearest viewpoint.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Where.
    pub span: Span,
    /// Who.
    pub owner: u32,
}

/// The visible part of the Euclidean map, from left to right.
///
/// # Errors
/// If it does not fit in memory.
pub fn nearest_pieces(
    viewsheds: &Viewsheds,
    distance: &Straight,
) -> Result<impl Iterator<Item = Piece> + use<>, Error> {
    let whole = Slab::new(viewsheds, stage(viewsheds).whole())?;
    let marks = match distance {
        Straight::Profile(distance) => marks_in(distance, &whole),
        Straight::Route(distance) => marks_in(distance, &whole),
    }?;
    Ok((1..marks.len()).filter_map(move |next| {
        let Mark { cut: start, owner } = marks[next - 1];
        (owner != NOBODY).then_some(Piece { span: Span { start, end: marks[next].cut }, owner })
    }))
}

pub(crate) fn steps(distance: &impl Distance, slab: &Slab<'_>) -> Result<Steps, OutOfMemory> {
    let marks = marks_in(distance, slab)?;
    Steps::of_owners(marks.iter().map(|mark| (mark.cut, (mark.owner != NOBODY).then_some(mark.owner))))
}

fn marks_in(distance: &impl Distance, Slab { span, excerpts }: &Slab<'_>) -> Result<Vec<Mark>, OutOfMemory> {
    // Where a slab is short for its intervals, most viewpoints are far from all of it.
    let intervals: usize = excerpts.iter().map(|excerpt| excerpt.spans.len()).sum();
    let known = (span.end.edge() - span.start.edge() < 2 * intervals).then(|| distance.remoteness(*span));
    let remoteness = |viewpoint: u32| known.as_ref().map_or(Remoteness::UNKNOWN, |of| of(viewpoint));
    Ok(map_of(distance, &remoteness, excerpts, *span)?.0)
}

/// The map of a group of viewpoints, and how far they are.
fn map_of(
    distance: &impl Distance,
    remoteness: &(impl Fn(u32) -> Remoteness + Sync),
    group: &[Excerpt<'_>],
    slab: Span,
) -> Result<(Vec<Mark>, Remoteness), OutOfMemory> {
    let (left, right) = match group {
        [] => return Ok((Vec::new(), Remoteness::UNKNOWN)),
        [only] => return Ok((marks_of_one(distance, only, slab)?, remoteness(only.viewpoint))),
        _ => group.split_at(group.len() / 2),
    };
    let [left, right] = [left, right].map(|half| move || map_of(distance, remoteness, half, slab));
    let (left, right) =
        if group.len() < PARALLEL_VIEWSHEDS { (left(), right()) } else { rayon::join(left, right) };
    let ((left, to_left), (right, to_right)) = (left?, right?);
    let marks = if to_left.is_less_than(&to_right) {
        overlay(distance, &left, &right)
    } else if to_right.is_less_than(&to_left) {
        overlay(distance, &right, &left)
    } else {
        merge(distance, &left, &right)
    };
    Ok((marks?, to_left.union(&to_right)))
}

fn marks_of_one(recipes: &impl Recipes, excerpt: &Excerpt<'_>, slab: Span) -> Result<Vec<Mark>, OutOfMemory> {
    let mut marks = scratch(2 * excerpt.spans.len())?;
    marks.extend(excerpt.spans.iter().flat_map(|span| {
        [Mark { cut: span.start, owner: excerpt.viewpoint }, Mark { cut: span.end, owner: NOBODY }]
    }));
    if let [first, .., last] = &mut marks[..] {
        first.cut = recipes.later(first.cut, slab.start);
        last.cut = recipes.earlier(last.cut, slab.end);
    }
    Ok(marks)
}

/// Joins two maps with no duel: the far one shows only where the near one has nobody.
#[inline(never)]
fn overlay(recipes: &impl Recipes, near: &[Mark], far: &[Mark]) -> Result<Vec<Mark>, OutOfMemory> {
    let mut joined = scratch(near.len() + far.len())?;
    let (mut far, mut far_owner, mut far_shows) = (far, NOBODY, true);
    for mark in near {
        while far_shows
            && let [next, rest @ ..] = far
            && recipes.precedes(next.cut, mark.cut)
        {
            joined.push(*next);
            (far_owner, far) = (next.owner, rest);
        }
        far_shows = mark.owner == NOBODY;
        while far_shows
            && let [next, rest @ ..] = far
            && !recipes.precedes(mark.cut, next.cut)
        {
            (far_owner, far) = (next.owner, rest);
        }
        joined.push(Mark { cut: mark.cut, owner: if far_shows { far_owner } else { mark.owner } });
    }
    joined.extend_from_slice(far);
    Ok(joined)
}

/// Which map has the next mark is a coin toss, so the loop selects where it could branch.
#[inline(never)]
fn merge(distance: &impl Distance, left: &[Mark], right: &[Mark]) -> Result<Vec<Mark>, OutOfMemory> {
    let mut merged = scratch(left.len() + right.len())?;
    // Maps of far viewpoints overlap little, and what comes before the overlap is copied.
    let alone = left.partition_point(|mark| distance.precedes(mark.cut, right[0].cut));
    merged.extend_from_slice(&left[..alone]);
    let mut owner = merged.last().map_or(NOBODY, |mark| mark.owner);
    let (mut next, mut rivals) = ([alone, 0], [owner, NOBODY]);
    // Where both maps last had a mark. The rivals have yet to meet over the stretch that follows.
    let mut start = Cut::NEVER;
    while let (Some(a), Some(b)) = (left.get(next[0]), right.get(next[1])) {
        let order = distance.compare(a.cut, b.cut);
        let end = select_unpredictable(order.is_le(), a, b).cut;
        if rivals[0].max(rivals[1]) != NOBODY {
            let mut verdict = distance.duel(rivals[0], rivals[1], Span { start, end });
            while !verdict.is_lasting() {
                hand_over(&mut merged, &mut owner, Mark { cut: start, owner: verdict.nearer });
                reserve(&mut merged, left.len() - next[0] + right.len() - next[1] + 1)?;
                start = verdict.until;
                verdict = distance.duel(rivals[0], rivals[1], Span { start, end });
            }
            hand_over(&mut merged, &mut owner, Mark { cut: start, owner: verdict.nearer });
        } else {
            hand_over(&mut merged, &mut owner, Mark { cut: start, owner: rivals[0].min(rivals[1]) });
        }
        rivals[0] = select_unpredictable(order.is_le(), a.owner, rivals[0]);
        rivals[1] = select_unpredictable(order.is_ge(), b.owner, rivals[1]);
        next = [next[0] + usize::from(order.is_le()), next[1] + usize::from(order.is_ge())];
        start = end;
    }
    // One map has ended, so the other has no rival.
    if rivals[0].min(rivals[1]) != owner {
        push(&mut merged, Mark { cut: start, owner: rivals[0].min(rivals[1]) })?;
    }
    merged.extend_from_slice(&left[next[0]..]);
    merged.extend_from_slice(&right[next[1]..]);
    Ok(merged)
}

/// Appends the mark, unless the owner stays.
fn hand_over(marks: &mut Vec<Mark>, owner: &mut u32, mark: Mark) {
    let length = marks.len() + usize::from(mark.owner != *owner);
    marks.push(mark);
    marks.truncate(length);
    *owner = mark.owner;
}
