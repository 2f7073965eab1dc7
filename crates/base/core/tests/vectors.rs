//! Each vector primitive against plain arrays, and the plain arrays against worked examples.

mod by_level;

use std::process::ExitCode;

use bytemuck::{Pod, bytes_of, pod_collect_to_vec};
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::kit::{Plain, Simd, Vectors, equal_mask, mask_of, shared_bytes};
use suffixlab_core::on_vectors;

fn main() -> ExitCode {
    // The portable level has no vectors, so it takes the examples.
    by_level::run(&[
        ("primitives", |simd| on_vectors!(simd, |v| agrees_with_plain(v), examples())),
        ("bytes", bytes),
    ])
}

fn agrees_with_plain<V: Vectors>(v: V) {
    match V::LANES {
        8 => agree(v, Plain::<8>),
        _ => agree(v, Plain::<16>),
    }
}

fn agree(tested: impl Vectors, plain: impl Vectors) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // Ties, both signs and the ends of the range are common.
    let mut lane = || match rng.next_u32() % 8 {
        0..=3 => [0, 1, 0x7fff_ffff, 0x8000_0000, u32::MAX][rng.next_u32() as usize % 5],
        _ => rng.next_u32(),
    };
    // Every choice of sixteen lanes.
    for round in 0..1 << 16 {
        let (a, b) = (std::array::from_fn(|_| lane()), std::array::from_fn(|_| lane()));
        let chosen = round | lane() << 16;
        let (got, right) = (results(tested, &a, &b, chosen), results(plain, &a, &b, chosen));
        for (got, right) in got.iter().zip(&right) {
            assert_eq!(got, right, "{a:x?} {b:x?} {chosen:b}");
        }
    }
}

/// What each primitive makes of the same arguments.
fn results<V: Vectors>(
    v: V,
    a: &[u32; 16],
    b: &[u32; 16],
    chosen: u32,
) -> Vec<(&'static str, Vec<u32>)> {
    let (x, y) = (v.load(a), v.load(b));
    let (shorts, wide): (Vec<u16>, Vec<u64>) = (pod_collect_to_vec(a), pod_collect_to_vec(a));
    let count_of = |lanes: usize| v.count(chosen % (1 << lanes));
    let len = chosen as usize % 17;

    let mut narrowed = [7u16; 18];
    v.narrow(v.and(x, v.splat(0xffff)), &mut narrowed);
    let (mut stored, mut first) = ([7u32; 18], [7u32; 18]);
    v.store(x, &mut stored[1..]);
    v.store_first(x, &mut first[1..=len]);
    vec![
        ("splat", lanes(v.splat(a[0]))),
        ("lane_numbers", lanes(v.lane_numbers())),
        ("widen", lanes(v.widen(&shorts))),
        ("narrow", lanes(narrowed)),
        ("store", stored.into()),
        ("store_first", first.into()),
        ("add", lanes(v.add(x, y))),
        ("and", lanes(v.and(x, y))),
        ("shift_right", lanes(v.shift_right(x, v.and(y, v.splat(31))))),
        ("equal", vec![v.bits(v.equal(x, y))]),
        ("less", vec![v.bits(v.less(x, y))]),
        ("both", vec![v.bits(v.both(v.less(x, y), v.less(x, v.splat(0))))]),
        ("count", vec![count_of(V::LANES) as u32]),
        ("compress", lanes(v.compress(x, chosen))[..count_of(V::LANES)].into()),
        ("splat_wide", lanes(v.splat_wide(wide[0]))),
        ("less_wide", vec![v.less_wide(x, y)]),
        ("count_less_wide", lanes(v.count_less_wide(y, x, y))),
        ("partition_wide", lanes(v.partition_wide(x, chosen))),
        (
            "load_wide_up_to",
            lanes(v.load_wide_up_to(&wide[..len / 2]))[..V::LANES.min(len / 2 * 2)].into(),
        ),
    ]
}

fn lanes(vector: impl Pod) -> Vec<u32> {
    pod_collect_to_vec(bytes_of(&vector))
}

fn examples() {
    let v = Plain::<8>;
    let x = [5, 0, u32::MAX, 3, 9, 3, 1, 2];
    assert_eq!(v.less(x, v.splat(3)), 0b1100_0110);
    assert_eq!(v.equal(x, v.splat(3)), 0b0010_1000);
    assert_eq!(v.compress(x, 0b1001_0001)[..3], [5, 9, 2]);
    assert_eq!(v.shift_right(v.splat(128), v.lane_numbers()), [128, 64, 32, 16, 8, 4, 2, 1]);
    let wide = v.load_wide_up_to(&[u64::MAX, 1 << 32, 7, 0, 9]);
    assert_eq!(v.less_wide(wide, v.splat_wide(8)), 0b1100);
    assert_eq!(v.partition_wide(wide, 0b0110), v.load(&[1 << 32, 7, u64::MAX, 0]));
    assert_eq!(v.count_less_wide(wide, wide, v.splat_wide(8)), v.load(&[u64::MAX, 1 << 32, 8, 1]));
}

fn bytes(simd: Simd) {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..1000 {
        let bits = rng.next_u64();
        let flags = std::array::from_fn(|i| if bits >> i & 1 == 1 { 255 } else { 0 });
        assert_eq!(mask_of(&flags, simd), bits);
        assert_eq!(equal_mask(&flags, 0, simd), !bits);

        let left: [u8; 32] = std::array::from_fn(|_| rng.next_u32() as u8);
        let mut right = left;
        assert_eq!(shared_bytes(&left, &right, simd), 32);
        for first_difference in (0..32).rev().filter(|i| bits >> i & 1 == 1) {
            right[first_difference] ^= 1 << (rng.next_u32() % 8);
            assert_eq!(shared_bytes(&left, &right, simd), first_difference);
        }
    }
}
