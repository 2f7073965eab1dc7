//! From a p-value to a threshold, by dynamic programming over the distribution of scores (R. Staden,
//! "Methods for calculating the probabilities of finding patterns in sequences", CABIOS 5, 1989).
//!
//! A string's *loss* is how far it scores below the best. Losses are rounded to a grid, first a
//! coarse one over all of them and then a fine one over those that matter. Each grid cell also
//! keeps its least true loss, so the threshold can be put just above the best string that is left
//! out, and rounding never lets the hits' probability pass p.

use crate::Score;
use crate::matrix::{BIT, best_of};

const COARSE_CELLS: Score = 1 << 10;
const FINE_CELLS: Score = 1 << 15;
/// A millionth of a bit, so that a tool that adds in floating point leaves the same string out.
const MARGIN: Score = (BIT / 1e6) as Score;

/// The largest loss of a hit, which is negative if even the best string is too probable.
pub(crate) fn allowed_loss(columns: &[Vec<Score>], background: &[f64], p: f64) -> Score {
    let losses = |column: &Vec<Score>| column.iter().map(|score| best_of(column) - score).collect();
    let losses: Vec<Vec<Score>> = columns.iter().map(losses).collect();
    let width = losses.len() as Score;
    let largest = losses.iter().map(|column| best_of(column)).sum::<Score>();

    let coarse_step = largest / (COARSE_CELLS + 8 * width) + 1;
    let Some(estimate) = least_loss_left_out(&losses, background, p, coarse_step, largest) else {
        return largest;
    };
    // Rounding has moved each string by less than a step in each column.
    let bound = largest.min(estimate + 2 * width * coarse_step);
    least_loss_left_out(&losses, background, p, bound / FINE_CELLS + 1, bound).unwrap_or(estimate)
        - MARGIN
}

/// Takes in the cells up to `bound` for as long as their probability is at most `p`.
fn least_loss_left_out(
    losses: &[Vec<Score>],
    background: &[f64],
    p: f64,
    step: Score,
    bound: Score,
) -> Option<Score> {
    // Room for every string of a loss up to the bound, however it is rounded.
    let cells = (bound / step) as usize + 2 * losses.len() + 1;
    let empty = (vec![0.0; cells], vec![f64::INFINITY; cells]);
    let (mut probability, mut least) = empty.clone();
    (probability[0], least[0]) = (1.0, 0.0);
    let (mut next_probability, mut next_least) = empty;
    for column in losses {
        next_probability.fill(0.0);
        next_least.fill(f64::INFINITY);
        for (&loss, &frequency) in column.iter().zip(background) {
            let shift = cells.min(((loss + step / 2) / step) as usize);
            for (sum, from) in next_probability[shift..].iter_mut().zip(&probability) {
                *sum += from * frequency;
            }
            for (low, from) in next_least[shift..].iter_mut().zip(&least) {
                let through = from + loss as f64;
                *low = if through < *low { through } else { *low };
            }
        }
        std::mem::swap(&mut probability, &mut next_probability);
        std::mem::swap(&mut least, &mut next_least);
    }
    let mut total = 0.0;
    let first_out = probability.iter().position(|cell| {
        total += cell;
        total > p * (1.0 + 1e-9)
    })?;
    least[first_out..].iter().copied().reduce(f64::min).map(|loss| loss as Score)
}
