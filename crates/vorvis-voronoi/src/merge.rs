//! The map of order 1, by merging the maps of two halves of the viewpoints.

use vorvis_colvis::internal::{Excerpt, Span, Steps, Toggle, excerpts};
use vorvis_terrain::internal::Cut;

use crate::Viewsheds;
use crate::distance::{Distance, Euclidean};

/// Fewer viewsheds than this are merged on one thread.
const PARALLEL_VIEWSHEDS: usize = 32;

/// A maximal span with one nearest viewpoint.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Where.
    pub span: Span,
    /// Who.
    pub owner: u32,
}

/// The visible part of the Euclidean map, from left to right.
pub fn nearest_pieces(viewsheds: &Viewsheds, distance: &Euclidean) -> Vec<Piece> {
    pieces_in(viewsheds, distance, distance.stage.whole())
}

pub(crate) fn steps(viewsheds: &Viewsheds, distance: &impl Distance, slab: Span) -> Steps {
    let mut steps = Steps::default();
    let mut leaving: Option<(Cut, Toggle)> = None;
    for Piece { span, owner } in pieces_in(viewsheds, distance, slab) {
        if let Some((end, toggle)) = leaving.take_if(|(end, _)| distance.precedes(*end, span.start)) {
            steps.push(end, [toggle]);
        }
        steps.push(span.start, leaving.map(|(_, toggle)| toggle).into_iter().chain([Toggle::enter(owner)]));
        leaving = Some((span.end, Toggle::leave(owner)));
    }
    if let Some((end, toggle)) = leaving {
        steps.push(end, [toggle]);
    }
    steps
}

fn pieces_in(viewsheds: &Viewsheds, distance: &impl Distance, slab: Span) -> Vec<Piece> {
    pieces(distance, &excerpts(viewsheds, slab).collect::<Vec<_>>(), slab)
}

fn pieces(distance: &impl Distance, excerpts: &[Excerpt<'_>], slab: Span) -> Vec<Piece> {
    let owned_by = |which: usize| {
        let Excerpt { viewpoint: owner, spans, .. } = excerpts[which];
        let clip = |span: &Span| Span {
            start: distance.later(span.start, slab.start),
            end: distance.earlier(span.end, slab.end),
        };
        spans.iter().map(move |span| Piece { span: clip(span), owner })
    };
    match excerpts.len() {
        0 => Vec::new(),
        1 => owned_by(0).collect(),
        2 => merge(distance, owned_by(0), owned_by(1)),
        count => {
            let (left, right) = excerpts.split_at((count / 2).next_multiple_of(2));
            let (left, right) = (|| pieces(distance, left, slab), || pieces(distance, right, slab));
            let (left, right) =
                if count < PARALLEL_VIEWSHEDS { (left(), right()) } else { rayon::join(left, right) };
            merge(distance, left.into_iter(), right.into_iter())
        }
    }
}

fn merge<I: ExactSizeIterator<Item = Piece>>(
    distance: &impl Distance,
    mut left: I,
    mut right: I,
) -> Vec<Piece> {
    let mut merged = Merged { distance, pieces: Vec::with_capacity(left.len() + right.len()) };
    let (mut next_left, mut next_right) = (left.next(), right.next());
    while let (Some(a), Some(b)) = (&mut next_left, &mut next_right) {
        if !distance.precedes(b.span.start, a.span.end) {
            merged.push(*a);
            next_left = left.next();
        } else if !distance.precedes(a.span.start, b.span.end) {
            merged.push(*b);
            next_right = right.next();
        } else {
            let end = merged.push_overlap(*a, *b);
            (a.span.start, b.span.start) = (end, end);
            if !distance.precedes(end, a.span.end) {
                next_left = left.next();
            }
            if !distance.precedes(end, b.span.end) {
                next_right = right.next();
            }
        }
    }
    // Only the first of the remaining pieces can continue the last one.
    next_left.or(next_right).into_iter().for_each(|piece| merged.push(piece));
    merged.pieces.extend(left.chain(right));
    merged.pieces
}

struct Merged<'a, D> {
    distance: &'a D,
    pieces: Vec<Piece>,
}

impl<D: Distance> Merged<'_, D> {
    #[inline]
    fn push(&mut self, piece: Piece) {
        match self.pieces.last_mut() {
            Some(last)
                if last.owner == piece.owner && !self.distance.precedes(last.span.end, piece.span.start) =>
            {
                last.span.end = piece.span.end;
            }
            _ => self.pieces.push(piece),
        }
    }

    /// Adds two overlapping pieces as far as the first of their ends, which it gives.
    #[inline]
    fn push_overlap(&mut self, a: Piece, b: Piece) -> Cut {
        let (early, late) = if self.distance.precedes(b.span.start, a.span.start) { (b, a) } else { (a, b) };
        let mut shared = Span { start: late.span.start, end: self.distance.earlier(a.span.end, b.span.end) };
        if self.distance.precedes(early.span.start, shared.start) {
            self.push(Piece { span: Span { end: shared.start, ..early.span }, ..early });
        }
        loop {
            let verdict = self.distance.duel(a.owner, b.owner, shared);
            let is_last = verdict.until.rank() == Cut::NEVER.rank();
            let end = if is_last { shared.end } else { verdict.until };
            self.push(Piece { span: Span { end, ..shared }, owner: verdict.nearer });
            if is_last {
                return end;
            }
            shared.start = end;
        }
    }
}
