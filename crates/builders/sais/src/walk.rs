//! The top level of SA-IS with a copy of the array after each step, for `explain`.

use suffixlab_core::kit::{Machine, top_bit};
use suffixlab_core::{Context, Error, Options};

use crate::buckets::Buckets;
use crate::induce::{Goal, scan_both_ways};
use crate::{classify, name, seed, sort_lms};

/// The array with the LMS suffixes placed, after the scan to the right, and after that to the left.
/// A zero is an empty slot, or the whole text.
pub type Pass = [Vec<usize>; 3];

/// What SA-IS does with a text.
pub struct Walk {
    /// From the LMS positions in the order of the text.
    pub first_pass: Pass,
    /// The LMS positions in the order of their substrings, each with its name, from 1.
    pub named: Vec<(usize, usize)>,
    /// The same in the order of their suffixes.
    pub sorted: Vec<usize>,
    /// From those. It ends with the suffix array.
    pub second_pass: Pass,
}

/// Sorts a short `text`, which is not empty.
pub fn walk(text: &[u8]) -> Result<Walk, Error> {
    let machine = Machine::new(1)?;
    let copy = |sa: &[u32]| -> Vec<usize> {
        sa.iter().map(|&entry| entry as usize & !top_bit::<u32>()).collect()
    };
    let lms = classify::lms_positions(text, machine)?;
    let (buckets, _) = Buckets::<u8, u32>::count(text, 256, &mut [], machine)?;
    let mut cursors = buckets.cursors(&mut [])?;
    // The builder's first pass erases what it has used. With the other goal, every entry stays to be seen.
    let pass = |sa: &mut [u32], cursors: &mut [u32]| {
        let (seeded, mut halfway) = (copy(sa), Vec::new());
        scan_both_ways(Goal::Suffixes, &buckets, cursors, sa, machine, &mut |sa| {
            halfway = copy(sa)
        })?;
        Ok::<Pass, Error>([seeded, halfway, copy(sa)])
    };

    let mut sa = vec![0; text.len()];
    seed::place_in_text_order(&buckets, &lms, &mut cursors, &mut sa, machine);
    let first_pass = pass(&mut sa, &mut cursors)?;

    sa.retain(|&position| lms.contains(position as usize));
    name::mark_groups(text, &lms, &mut sa, machine);
    let (mut named, mut name) = (Vec::new(), 0);
    for (&entry, position) in sa.iter().zip(copy(&sa)) {
        name += entry as usize / top_bit::<u32>();
        named.push((position, name));
    }

    sa.resize(text.len(), 0);
    sort_lms(&buckets, lms, &mut sa, &mut [], machine, &mut Context::new(Options::default()))?;
    let sorted = copy(&sa[..named.len()]);
    seed::place_sorted(&buckets, named.len(), &mut cursors, &mut sa, machine)?;
    Ok(Walk { first_pass, named, sorted, second_pass: pass(&mut sa, &mut cursors)? })
}
