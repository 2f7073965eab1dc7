//! The strategies, a check of one build, and texts with every kind of repeat.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::kit::{ArrayMut, Machine, with_threads};
use suffixlab_core::{Context, Options, Position, verify_suffix_array};
use suffixlab_packed_is::{Budget, Strategy, sort_either_width};

pub const PACKED: Strategy =
    Strategy { for_passages: None, for_phrases: None, has_many_copies: false, carries: true };
pub const KEYS: Strategy = Strategy { carries: false, ..PACKED };
pub const PHRASES: Strategy = Strategy { for_phrases: Some(Budget::WhileFitting), ..KEYS };
pub const PASSAGES: Strategy = Strategy { for_passages: Some(Budget::WhileFitting), ..PHRASES };

pub const THREADS: [usize; 4] = [1, 2, 7, 16];

/// Returns the phases that ran.
pub fn check<P: Position>(text: &[u8], strategy: Strategy, machine: Machine) -> String {
    // One entry in, the records are not aligned with the array.
    let mut array = vec![P::new(12345); text.len() + 1];
    let sa = &mut array[text.len() % 2..][..text.len()];
    let mut context = Context::timed(Options::default());
    with_threads(machine.threads, || {
        sort_either_width(text, ArrayMut::of(sa), Some(strategy), machine, &mut context)
    })
    .unwrap()
    .unwrap();
    assert_eq!(
        verify_suffix_array(text, sa),
        Ok(()),
        "{strategy:?} {:?}: {:?}",
        machine.simd,
        &text[..text.len().min(60)]
    );
    phases_of(context)
}

pub fn phases_of(mut context: Context) -> String {
    context.end_phase();
    context.phases().map(|(name, _)| name).collect::<Vec<_>>().join(", ")
}

/// Mostly `letters`, with runs, tandem repeats, long copies and a few other symbols.
pub fn genome(seed: u64, letters: &[u8]) -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    let (n, fresh, longest) = (1 + below(30_000), below(40), 1 + below(3000));
    let mut text = vec![letters[0]];
    while text.len() < n {
        let distance = match below(fresh + 4) {
            0 => 1 + below(text.len().min(5)),
            1 | 2 => 1 + below(text.len()),
            3 => {
                text.extend(vec![b"$NZ"[below(3)]; 1 + below(2) * below(200)]);
                continue;
            }
            _ => {
                for _ in 0..below(200) {
                    text.push(letters[below(letters.len())]);
                }
                continue;
            }
        };
        for _ in 0..below(longest) {
            text.push(text[text.len() - distance]);
        }
    }
    text
}
