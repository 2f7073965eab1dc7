//! `kernel NAME ROUNDS` runs one vector kernel at the level of `SUFFIXLAB_SIMD`, so that an emulator
//! can count its instructions. With no arguments it lists the kernels. See `scripts/cross`.

// The kernels are private to their crates, so their files are compiled here once more.
#![allow(dead_code)]
#[path = "../../../builders/packed-is/src/induce/kernels.rs"]
mod filters;
#[path = "../../../builders/sais/src/kernels.rs"]
mod scans;
#[path = "../../../base/packed/src/sort/kernels.rs"]
mod sorting;
#[path = "../../../builders/packed-is/src/followers/train.rs"]
mod train;
#[path = "../../../builders/packed-is/src/followers/kernels.rs"]
mod trains;

use std::hint::black_box;

use bytemuck::{cast_slice, cast_slice_mut};
use suffixlab_core::kit::{Simd, equal_mask, hash_pair, shared_bytes};
use suffixlab_packed::Sorter;

const WORDS: usize = 2048;

/// Random words, and as many for a kernel to write to.
struct Room {
    input: Vec<u64>,
    output: Vec<u64>,
    spare: Vec<u64>,
}

type Kernel = fn(&mut Room, Simd);

macro_rules! kernel {
    ($name:literal, |$room:ident, $simd:ident| $body:expr) => {
        ($name, |$room: &mut Room, simd: Simd| {
            simd.specialize(
                #[inline(always)]
                |$simd| {
                    black_box($body);
                },
            )
        })
    };
}

#[allow(clippy::unit_arg)]
const KERNELS: [(&str, Kernel); 10] = [
    kernel!("select", |room, simd| {
        scans::select::<u32, true>(cast_slice(&room.input), cast_slice_mut(&mut room.output), simd)
    }),
    kernel!("compare-neighbours", |room, simd| {
        for window in cast_slice::<u64, u8>(&room.input).chunks_exact(65) {
            black_box(scans::compare_neighbours(window, simd));
        }
    }),
    kernel!("step-left", |room, simd| {
        let (positions, carried) = (cast_slice(&room.input), &cast_slice(&room.input)[..2 * WORDS]);
        let (to_positions, to_carried) =
            (cast_slice_mut(&mut room.output), cast_slice_mut(&mut room.spare));
        filters::step_left::<u32>(positions, carried, 1, to_positions, to_carried, simd)
    }),
    kernel!("find-empty", |room, simd| {
        filters::find_empty::<u32>(cast_slice(&room.input), cast_slice_mut(&mut room.output), simd)
    }),
    kernel!("list-trains", |room, simd| {
        let (mut trains, mut leaders) = ([0; 16], [0; 16]);
        for (entries, index) in cast_slice(&room.input).as_chunks().0.iter().zip(0..) {
            black_box(trains::list::<true>(entries, index, &mut trains, &mut leaders, simd));
            black_box((&trains, &leaders));
        }
    }),
    kernel!("partition", |room, simd| {
        room.output[..WORDS].copy_from_slice(&room.input);
        sorting::partition(&mut room.output[..WORDS], 1 << 63, &mut room.spare, simd)
    }),
    kernel!("sort-small", |room, simd| {
        room.output[..WORDS].copy_from_slice(&room.input);
        let lengths = (3..=sorting::SMALL).cycle();
        for (records, len) in room.output[..WORDS].chunks_exact_mut(sorting::SMALL).zip(lengths) {
            sorting::sort_small(&mut records[..len], simd);
        }
    }),
    kernel!("quicksort", |room, simd| {
        room.output[..WORDS].copy_from_slice(&room.input);
        Sorter::new(simd, 0).sort(&mut room.output[..WORDS])
    }),
    kernel!("equal-mask", |room, simd| {
        for line in cast_slice(&room.input).as_chunks().0 {
            black_box(equal_mask(line, 7, simd));
        }
    }),
    kernel!("shared-bytes", |room, simd| {
        for pair in cast_slice::<u64, [u8; 32]>(&room.input).windows(2) {
            black_box(shared_bytes(&pair[0], &pair[1], simd));
        }
    }),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [wanted, rounds] = &arguments[..] else {
        println!("{}", KERNELS.map(|(name, _)| name).join(" "));
        return Ok(());
    };
    let (_, kernel) = KERNELS.iter().find(|(name, _)| name == wanted).ok_or("no such kernel")?;
    let input = (0..WORDS as u64).map(|i| hash_pair(hash_pair(i, 1), i)).collect();
    let mut room = Room { input, output: vec![0; 3 * WORDS], spare: vec![0; 3 * WORDS] };
    let simd = Simd::selected()?;
    for _ in 0..rounds.parse()? {
        kernel(black_box(&mut room), simd);
    }
    Ok(())
}
