//! What is left of a clause, and where each of its literals has gone. A step takes time only for the literals it moves.

use crate::error::OutOfMemory;
use crate::matching::Placement;
use crate::support::grow::Grow;
use crate::terms::Literal;

/// A literal of the clause, and whether its sides are exchanged against the one that it is stored with.
#[derive(Clone, Copy)]
struct Origin {
    position: u16,
    crossed: bool,
}

#[derive(Default)]
pub(super) struct Image {
    /// By position: one of the literals that have gone there, or `None` if the position has been dropped.
    holders: Vec<Option<Origin>>,
    /// In order of time: a literal, and the one that it has gone with ever since.
    merges: Vec<(Origin, u16)>,
    moving: Vec<Origin>,
    sorted: Vec<(usize, bool, u16)>,
    placements: Vec<Placement>,
}

impl Image {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.merges.clear();
    }

    /// Begins with the first of each set of equal literals. Nothing allocates afterwards.
    pub(super) fn start(&mut self, clause: &[Literal]) -> Result<(), OutOfMemory> {
        self.holders.refill(clause.len(), None)?;
        self.placements.refill(clause.len(), Placement::default())?;
        self.merges.make_room(clause.len())?;
        self.moving.clear();
        self.moving.make_room(clause.len())?;
        self.sorted.clear();
        let key = |(position, literal): (usize, &Literal)| (literal.0.index(), literal.is_positive(), position as u16);
        self.sorted.try_extend(clause.iter().enumerate().map(key))?;
        self.sorted.sort_unstable();
        for equals in self.sorted.chunk_by(|one, next| (one.0, one.1) == (next.0, next.1)) {
            let (origin, first) = (|position| Origin { position, crossed: false }, equals[0].2);
            self.holders[usize::from(first)] = Some(origin(first));
            self.merges.extend(equals[1..].iter().map(|other| (origin(other.2), first)));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn has_shrunk(&self) -> bool {
        !self.merges.is_empty()
    }

    pub(super) fn has(&self, position: usize) -> bool {
        self.holders[position].is_some()
    }

    /// Moves the literals at some distinct positions of the image, all at once.
    pub(super) fn apply(&mut self, positions: &[u16], placements: impl Iterator<Item = Placement>) {
        self.moving.clear();
        self.moving.extend(positions.iter().filter_map(|&position| self.holders[usize::from(position)].take()));
        for (origin, Placement { column, crossed }) in self.moving.iter().zip(placements) {
            let crossed = origin.crossed ^ crossed;
            match &mut self.holders[usize::from(column)] {
                Some(holder) => {
                    self.merges.push((Origin { crossed: crossed ^ holder.crossed, ..*origin }, holder.position))
                }
                free => *free = Some(Origin { crossed, ..*origin }),
            }
        }
    }

    /// By position in the clause: where that literal has gone.
    pub(super) fn placements(&mut self) -> &[Placement] {
        for (column, holder) in self.holders.iter().enumerate() {
            if let Some(Origin { position, crossed }) = *holder {
                self.placements[usize::from(position)] = Placement { column: column as u16, crossed };
            }
        }
        for &(Origin { position, crossed }, companion) in self.merges.iter().rev() {
            let placement = self.placements[usize::from(companion)];
            self.placements[usize::from(position)] = Placement { crossed: placement.crossed ^ crossed, ..placement };
        }
        &self.placements
    }
}
