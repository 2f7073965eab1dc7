use std::ops::Range;

use suffixlab_core::kit::{Simd, scramble};
use suffixlab_tables::{MappedFile, Stored};

use super::output::PIECE;
use super::plan::{LONGEST, bits_for};
use super::*;
use crate::{Bwt, FmIndex};

fn random(len: usize, letters: &[u8], seed: u64) -> Vec<u8> {
    let draw = |place: u64| scramble(scramble(place + (seed << 32)).rotate_left(29)) >> 32;
    (0..len as u64).map(|place| letters[draw(place) as usize % letters.len()]).collect()
}

/// One node and many, several superblocks, long and short gaps, and crowded buckets.
fn texts() -> Vec<Vec<u8>> {
    let mut genome = random(140_000, b"ACGT", 1);
    genome[5000..5600].fill(b'N');
    genome.copy_within(100..900, 90_000);
    let mut with_codes = genome[..70_000].to_vec();
    for (number, &code) in b"RYKMSWBDHV".iter().cycle().take(40).enumerate() {
        with_codes[1700 * number] = code;
    }
    let mut reads = random(30_000, b"ACGT", 2);
    for end in reads.iter_mut().step_by(37) {
        *end = b'$';
    }
    let all_bytes: Vec<u8> = (0..=255).collect();
    let skewed: Vec<u8> = (0..80u8).flat_map(|byte| vec![3 * byte; 1 << (byte / 8)]).collect();
    vec![
        genome,
        with_codes,
        reads,
        random(70_000, b"ACDEFGHIKLMNPQRSTVWY", 3),
        random(20_000, &all_bytes, 4),
        random(20_000, &skewed, 5),
        random(65_535, b"\0\xff", 6),
        random(65_500, b"ABCDEFGHI", 7),
        random(32, b"ACGT", 8).repeat(300),
        vec![b'a'; 2048],
    ]
}

fn sorted(text: &[u8]) -> Vec<u32> {
    let mut sa: Vec<u32> = (0..text.len() as u32).collect();
    sa.sort_unstable_by_key(|&start| &text[start as usize..]);
    sa
}

fn writer(text: &[u8], row_bits: u32) -> FmWriter {
    let mut read = |visit: &mut dyn FnMut(&[u8])| {
        text.chunks(777).for_each(visit);
        Ok(())
    };
    FmWriter::with_row_bits(text.len() as u64, row_bits, &mut read).unwrap()
}

/// Strings of the text, each also with one symbol changed.
fn patterns(text: &[u8]) -> Vec<Vec<u8>> {
    let mut patterns = vec![Vec::new(), b"\x01".into(), [text, b"A"].concat()];
    for number in 0..text.len().min(600) {
        let start = if number < 20 { text.len() - 1 - number } else { number * 7919 % text.len() };
        let mut pattern = text[start..text.len().min(start + 1 + number % 41)].to_vec();
        patterns.push(pattern.clone());
        let changed = number * 31 % pattern.len();
        pattern[changed] = if number % 9 == 0 { 1 } else { text[number] };
        patterns.push(pattern);
    }
    patterns
}

fn check(layout: &Layout, text: &[u8], sa: &[u32], patterns: &[Vec<u8>]) {
    let patterns: Vec<&[u8]> = patterns.iter().map(Vec::as_slice).collect();
    let starts: Vec<usize> =
        [text.len()].into_iter().chain(sa.iter().map(|&start| start as usize)).collect();
    let rows_of = |pattern: &[u8]| {
        let first = starts.partition_point(|&start| &text[start..] < pattern);
        first..first + starts[first..].partition_point(|&start| text[start..].starts_with(pattern))
    };
    let or_none = |rows: Range<usize>| Some(rows).filter(|rows| !rows.is_empty());
    for simd in [Simd::PORTABLE, Simd::selected().unwrap()] {
        for (pattern, rows) in patterns.iter().zip(layout.search(&patterns, simd).unwrap()) {
            assert_eq!(or_none(rows), or_none(rows_of(pattern)), "{}", pattern.escape_ascii());
        }
        let middle = starts.len() / 2;
        let mut positions = Vec::new();
        layout.positions(&[0..middle, 0..0, middle..starts.len()], &mut positions, simd).unwrap();
        assert!(positions == starts);
    }
    let mut restored = vec![0; text.len()];
    layout.restore(0, &mut restored).unwrap();
    assert!(restored == text);
}

fn tables_of(layout: &Layout) -> Vec<Vec<u8>> {
    let mut tables = Vec::new();
    layout.store(&mut tables).unwrap();
    tables.into_iter().map(Vec::from).collect()
}

#[test]
fn every_short_word_is_searched_and_located() {
    let words = |longest: u32| {
        (0..=longest).flat_map(|len| {
            (0..3usize.pow(len))
                .map(move |code| (0..len).map(|at| b"ab\xff"[code / 3usize.pow(at) % 3]).collect())
        })
    };
    let patterns: Vec<Vec<u8>> = words(3).collect();
    for text in words(5) {
        let text: Vec<u8> = text;
        let sa = sorted(&text);
        check(&Layout::new(&text, &sa).unwrap(), &text, &sa, &patterns);
    }
}

#[test]
fn every_length_around_a_line_and_a_bucket_is_right() {
    for len in (60..70).chain(124..132).chain(252..260).chain(894..898) {
        let text = random(len, b"ACGT", len as u64);
        let sa = sorted(&text);
        check(&Layout::new(&text, &sa).unwrap(), &text, &sa, &patterns(&text));
    }
}

#[test]
fn all_kinds_of_text_are_right_at_their_own_width_and_at_those_past_32_bits() {
    for (text, wide) in texts().iter().zip([33, 38, bits_for(LONGEST)].into_iter().cycle()) {
        let sa = sorted(text);
        for row_bits in [bits_for(text.len() as u64), wide] {
            let layout = Layout::written_by(writer(text, row_bits), text, &sa).unwrap();
            check(&layout, text, &sa, &patterns(text));
        }
    }
}

#[test]
fn rows_past_32_bits_pass_through_lines_and_packed_tables() {
    // The writer adds a node's targets to its counts, so large ones stand for the rows before.
    let mut byte_counts = [0; 256];
    byte_counts[..3].copy_from_slice(&[LONGEST / 2, LONGEST / 2 - 200, 200]);
    let plan = Plan::new(&byte_counts, bits_for(LONGEST), &[], 0).unwrap();
    let step = &plan.tree.steps[2];
    let mut node = plan.tree.nodes[0].clone();
    node.counts = [0; 8];
    node.counts[usize::from(step.edge)] = 200;
    let mut tables = vec![Vec::new(); TABLES];
    let mut write = |table: usize, _: u64, bytes: &[u8]| {
        tables[table].extend(bytes);
        Ok(())
    };
    let mut lines = lines::NodeWriter::new(0, &node);
    let bits = plan.q_gram_bits();
    let output = output::Output::new(Q_GRAMS, 0..packed::byte_len(200, bits));
    let mut numbers = packed::PackedWriter::new(output, bits);
    for number in 0..200 {
        lines.push(step.edge as u8);
        numbers.push((1 << bits) - 1 - number);
    }
    lines.finish(&mut write).unwrap();
    numbers.close();
    numbers.output.finish(&mut write).unwrap();

    let lines = Table::from(bytemuck::pod_collect_to_vec(&tables[LINES]));
    let superblocks = Table::from(bytemuck::pod_collect_to_vec(&tables[SUPERBLOCKS]));
    let numbers = Table::from(tables[Q_GRAMS].clone());
    let ranks = Ranks { tree: &plan.tree, lines: lines.view(), superblocks: superblocks.view() };
    for place in 0..200 {
        assert_eq!(ranks.follow(step, place), Some((LONGEST as usize - 199 + place, true)));
        let number = packed::Packed { bytes: numbers.view(), bits }.get(place);
        assert_eq!(number, Some((1 << bits) - 1 - place));
    }
    assert!(FmWriter::new(LONGEST + 1, &mut |_| Ok(())).is_err());
}

#[test]
fn a_stream_writes_each_byte_of_the_same_tables_once() {
    for (text, block) in texts().iter().zip([1, 1000, 1 << 20].into_iter().cycle()) {
        let sa = sorted(text);
        let bwt = Bwt::from_suffix_array(text, &suffixlab_core::SuffixArray::U32(sa.clone()));
        let mut bytes = &bwt.unwrap().bytes[..];
        let mut writer = writer(text, bits_for(text.len() as u64));
        let stretches = 2 * writer.plan().tree.nodes.len() + 6;
        let mut tables: Vec<Vec<Option<u8>>> =
            writer.table_lens().iter().map(|&len| vec![None; len as usize]).collect();
        let mut short_pieces = 0;
        let mut write = |table: usize, offset: u64, piece: &[u8]| {
            short_pieces += usize::from(piece.len() < PIECE);
            for (offset, &byte) in (offset as usize..).zip(piece) {
                assert_eq!(tables[table][offset].replace(byte), None);
            }
            Ok(())
        };
        for (number, starts) in sa.chunks(block).enumerate() {
            let starts: Vec<u64> = starts.iter().map(|&start| start.into()).collect();
            let len = starts.len() + usize::from(number == 0) - usize::from(starts.contains(&0));
            writer.push(&starts, bytes.split_off(..len).unwrap(), &mut write).unwrap();
        }
        writer.finish(&mut write).unwrap();
        assert!(short_pieces <= stretches);
        let tables: Option<Vec<Vec<u8>>> =
            tables.into_iter().map(|table| table.into_iter().collect()).collect();
        assert!(tables == Some(tables_of(&Layout::new(text, &sa).unwrap())));
    }
}

#[test]
fn a_stream_of_another_text_is_refused() {
    let build = |positions: &[u64], bwt: &[u8]| {
        let mut writer = writer(b"banana", 3);
        writer.push(positions, bwt, &mut |_, _, _| Ok(()))?;
        writer.finish(&mut |_, _, _| Ok(()))
    };
    let sa = [5, 3, 1, 0, 4, 2];
    assert!(build(&sa, b"annbaa").is_ok());
    for bwt in ["annba", "annbaaa", "annbab", "annbax", ""] {
        assert!(build(&sa, bwt.as_bytes()).is_err(), "{bwt}");
    }
    assert!(build(&sa[..5], b"annba").is_err());
    assert!(build(&[5, 3, 1, 0, 4, 6], b"annbaa").is_err());
    assert!(FmWriter::new(1, &mut |_| Ok(())).is_err());
}

#[test]
fn changed_tables_with_right_checksums_end_every_query() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("index");
    let open = |tables: &[Vec<u8>]| {
        let mut file = Vec::new();
        let tables: Vec<&[u8]> = tables.iter().map(Vec::as_slice).collect();
        suffixlab_tables::write(2, &tables, &mut file).unwrap();
        std::fs::write(&path, file).unwrap();
        FmIndex::load(&mut MappedFile::load(&path).unwrap().reader())
    };
    let text = random(4000, b"AAAACCCCGGGGTTTTAAAACCCCGGGGTTTTNRYKM", 9);
    let patterns = patterns(&text);
    let patterns: Vec<&[u8]> = patterns.iter().step_by(7).map(Vec::as_slice).collect();
    let simd = Simd::selected().unwrap();
    let answers = |index: FmIndex| {
        let found = index.search(&patterns, simd);
        let mut positions = Vec::new();
        let located = index.positions(0..600, &mut positions, simd);
        let classes = index.search_classes(&vec![b"ACN".to_vec(); 4], &mut |_| Some(()));
        let restored = index.restore(0, &mut vec![0; index.text_len()]);
        assert!(found.iter().flatten().all(|rows| rows.end <= index.text_len() + 1));
        found.and(located).and(classes).and(restored)
    };
    let sound = tables_of(&Layout::new(&text, &sorted(&text)).unwrap());
    assert_eq!(open(&sound).map(|index| index.format_version()), Some(2));
    assert!(open(&sound).and_then(answers).is_some());
    let mut refused = 0;
    for trial in 0..800 {
        let mut tables = sound.clone();
        let table = &mut tables[trial % TABLES];
        let reach = if trial < 200 { table.len().min(64) } else { table.len() };
        let start = (scramble(trial as u64) >> 32) as usize % reach;
        for byte in table[start..].iter_mut().take(1 + trial % 17) {
            *byte = [0xff, 0, *byte ^ 1][trial % 3];
        }
        refused += usize::from(open(&tables).and_then(answers).is_none());
    }
    assert!(refused > 100);
    for table in 0..TABLES {
        let mut tables = sound.clone();
        tables[table].extend([0; 64]);
        assert!(open(&tables).is_none());
    }
}
