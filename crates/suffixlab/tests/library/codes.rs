//! IUPAC codes, and U for T, against a scan of the text.

use suffixlab::{IndexKind, Source};

use crate::{Random, build};

const CODES: [&str; 16] = [
    "A:A", "C:C", "G:G", "T:TU", "U:TU", "R:AG", "Y:CTU", "S:CG", "W:ATU", "K:GTU", "M:AC",
    "B:CGTU", "D:AGTU", "H:ACTU", "V:ACG", "N:ACGTU",
];

fn scan(text: &[u8], pattern: &[u8], reads_codes: bool) -> Vec<usize> {
    let fits = |code: &u8, symbol: &u8| {
        let entry = CODES.iter().map(|entry| entry.as_bytes()).find(|entry| entry[0] == *code);
        match entry.filter(|_| reads_codes || b"TU".contains(code)) {
            Some(entry) => entry[2..].contains(symbol),
            None => code == symbol,
        }
    };
    let occurs =
        |window: &[u8]| pattern.iter().zip(window).all(|(code, symbol)| fits(code, symbol));
    text.windows(pattern.len())
        .enumerate()
        .filter(|(_, window)| occurs(window))
        .map(|(start, _)| start)
        .collect()
}

#[test]
fn every_kind_of_index_of_dna_rna_and_both() {
    let mut random = Random::new(14);
    let mut hits = 0;
    for letters in [&b"ACGT"[..], b"ACGU", b"ACGTU"] {
        let records = [0; 3].map(|_| ("record", random.text(letters, b"NR", 400)));
        let source = Source::sequences(records).unwrap();
        for kind in [IndexKind::Esa, IndexKind::Fm, IndexKind::Trust, IndexKind::Lean] {
            let plain = build(&source, kind, 5);
            let coded = build(&source, kind, 5).with_iupac_codes().unwrap();
            for round in 0..150 {
                let len = 1 + random.below([6, 14, 90][round % 3]);
                let start = random.below(400 - len);
                let mut pattern = source.text()[start..start + len].to_vec();
                for _ in 0..random.below(len + 1) {
                    let code = if round % 2 == 0 { "N" } else { CODES[random.below(16)] };
                    pattern[random.below(len)] = code.as_bytes()[0];
                }
                for (index, reads_codes) in [(&plain, false), (&coded, true)] {
                    let right = scan(source.text(), &pattern, reads_codes);
                    let typed = pattern.to_ascii_lowercase();
                    assert_eq!(
                        index.locate(&typed).unwrap(),
                        right,
                        "{kind:?} {}",
                        pattern.escape_ascii()
                    );
                    assert_eq!(
                        index.count(&[&pattern[..], b"$", &typed]).unwrap(),
                        [right.len(), 0, right.len()]
                    );
                    hits += usize::from(!right.is_empty());
                }
            }
        }
    }
    assert!(hits > 700, "{hits}");
}
