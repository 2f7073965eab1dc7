use suffixlab::{IndexKind, Motif, Profile, ScanMethod, Source, Strand, Threshold};

use crate::{Random, all_words, build, raw};

const DNA: &[u8] = b"ACGT";
const PROTEIN: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";

struct Model {
    letters: &'static [u8],
    counts: Vec<Vec<f64>>,
    background: Vec<f64>,
}

impl Model {
    fn random(random: &mut Random, letters: &'static [u8], width: usize, is_uniform: bool) -> Self {
        let weights: Vec<f64> = letters
            .iter()
            .map(|_| if is_uniform { 1.0 } else { 1.0 + random.below(4) as f64 })
            .collect();
        let counts = (0..width).map(|_| {
            letters.iter().map(|_| random.below(9).pow(random.below(4) as u32) as f64).collect()
        });
        Self {
            letters,
            counts: counts.collect(),
            background: weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect(),
        }
    }

    fn profile(&self, threshold: Threshold) -> Profile {
        Profile::new(
            &Motif::new("m", self.counts.clone()).unwrap(),
            Some(&self.background),
            threshold,
        )
        .unwrap()
    }

    fn code(&self, symbol: u8) -> Option<usize> {
        self.letters.iter().position(|letter| letter.eq_ignore_ascii_case(&symbol))
    }

    fn score(&self, window: &[u8], strand: Strand) -> Option<f64> {
        let mut codes: Vec<usize> =
            window.iter().map(|&symbol| self.code(symbol)).collect::<Option<_>>()?;
        if strand == Strand::Reverse {
            codes =
                (self.letters == DNA).then(|| codes.iter().rev().map(|code| 3 - code).collect())?;
        }
        let cell = |(&code, counts): (&usize, &Vec<f64>)| {
            let b = self.background[code];
            ((counts[code] + 0.1 * b) / (counts.iter().sum::<f64>() + 0.1) / b).log2()
        };
        Some(codes.iter().zip(&self.counts).map(cell).sum())
    }
}

/// Returns the number of hits.
fn check(source: &Source, k: usize, models: &[Model], thresholds: &[Threshold]) -> usize {
    let by_skips = build(source, IndexKind::Esa, k).with_scan_method(ScanMethod::Skip).unwrap();
    let [esa, trust, lean] =
        [IndexKind::Esa, IndexKind::Trust, IndexKind::Lean].map(|kind| build(source, kind, k));
    let indexes = [by_skips, esa, trust, lean];
    let mut total = 0;
    for model in models {
        let windows = source.text().windows(model.counts.len()).enumerate();
        let on_strands = windows.flat_map(|(at, window)| {
            [Strand::Forward, Strand::Reverse]
                .map(|strand| Some((at, strand, model.score(window, strand)?)))
        });
        let scored: Vec<_> = on_strands.flatten().collect();
        for &threshold in thresholds {
            let profile = model.profile(threshold);
            let bits = if let Threshold::Bits(bits) = threshold {
                bits - 1e-9
            } else {
                profile.threshold() - 1e-7
            };
            let right: Vec<_> = scored.iter().filter(|hit| hit.2 >= bits).collect();
            for (method, index) in indexes.iter().enumerate() {
                let hits: Vec<_> = index.scan(&profile).unwrap().collect();
                let is_right = hits.len() == right.len()
                    && hits.iter().zip(&right).all(|(hit, right)| {
                        (hit.position, hit.strand) == (right.0, right.1)
                            && (hit.score - right.2).abs() < 1e-6
                    });
                assert!(
                    is_right,
                    "method {method}, {threshold:?}: {} hits for {}",
                    hits.len(),
                    right.len()
                );
            }
            total += right.len();
        }
    }
    total
}

#[test]
fn all_small_words() {
    let mut random = Random::new(4);
    let models = [1, 2, 3].map(|width| Model::random(&mut random, DNA, width, true));
    let thresholds = [Threshold::Bits(f64::NEG_INFINITY), Threshold::Bits(-1.0)];
    assert!(
        all_words(b"ACTN", 5)
            .map(|text| check(&raw(&text), 2, &models, &thresholds))
            .sum::<usize>()
            > 1000
    );
}

#[test]
fn longer_texts_with_gaps_records_and_rare_letters() {
    let mut random = Random::new(5);
    let thresholds = [
        Threshold::PValue(1e-3),
        Threshold::PValue(0.2),
        Threshold::Bits(0.0),
        Threshold::Bits(f64::INFINITY),
    ];
    for (letters, rare, k) in [(DNA, &b"N$acgt"[..], 3), (DNA, b"NR", 40), (PROTEIN, b"X$w", 2)] {
        let models =
            [1, 4, 7, 12, 31].map(|width| Model::random(&mut random, letters, width, width < 7));
        assert!(check(&raw(&random.text(letters, rare, 7000)), k, &models, &thresholds) > 1000);
    }
}

#[test]
fn long_runs_before_a_smaller_and_a_larger_symbol() {
    let mut random = Random::new(12);
    let runs = [b'N', b'C', b'N', b'G'].map(|symbol| {
        [&[symbol; 200][..], b"T", &[symbol; 150], b"A", &random.word(DNA, 50)].concat()
    });
    let models = [2, 5, 9].map(|width| Model::random(&mut random, DNA, width, true));
    assert!(check(&raw(&runs.concat()), 4, &models, &[Threshold::PValue(0.1)]) > 50);
}

#[test]
fn a_p_value_takes_in_as_many_of_the_best_words_as_it_allows() {
    let mut random = Random::new(6);
    for round in 0..14 {
        let model = Model::random(&mut random, DNA, 1 + round / 2, round % 2 == 0);
        let probability = |word: &[u8]| {
            word.iter()
                .map(|&letter| model.background[model.code(letter).unwrap()])
                .product::<f64>()
        };
        let words = all_words(DNA, model.counts.len() as u32)
            .filter(|word| word.len() == model.counts.len());
        let words: Vec<_> = words
            .map(|word| (model.score(&word, Strand::Forward).unwrap(), probability(&word)))
            .collect();
        let tail =
            |bits: f64| words.iter().filter(|word| word.0 >= bits).map(|word| word.1).sum::<f64>();
        for p in [1e-9, 1e-4, 1e-3, 1.0 / 64.0, 0.3, 0.999] {
            let bits = model.profile(Threshold::PValue(p)).threshold();
            assert!(tail(bits) <= p * 1.000001 && tail(bits - 0.005) > p, "round {round}, p = {p}");
        }
        assert!(tail(model.profile(Threshold::PValue(1.0)).threshold() - 1e-7) > 0.999999);
    }
}

#[test]
fn what_cannot_be_scanned_is_refused() {
    let model = Model::random(&mut Random::new(7), DNA, 3, true);
    let (motif, profile) =
        (Motif::new("m", model.counts.clone()).unwrap(), model.profile(Threshold::Bits(-99.0)));
    let scan = |residues: &str, kind| {
        build(&Source::sequences([("s", residues)]).unwrap(), kind, 2)
            .scan(&profile)
            .map(Iterator::count)
    };
    assert_eq!(scan("acguN", IndexKind::Esa), Ok(4));
    assert!(scan("ACGT", IndexKind::Fm).unwrap_err().to_string().contains("esa or trust"));
    assert!(scan("MELACGTKIP", IndexKind::Trust).unwrap_err().to_string().contains("proteins"));
    for threshold in [
        Threshold::PValue(0.0),
        Threshold::PValue(1.5),
        Threshold::PValue(f64::NAN),
        Threshold::Bits(f64::NAN),
    ] {
        assert!(Profile::new(&motif, None, threshold).is_err());
    }
    for background in [&[1.0; 3][..], &[1.0, 1.0, 1.0, 0.0], &[-1.0; 4], &[f64::INFINITY; 4]] {
        assert!(Profile::new(&motif, Some(background), Threshold::Bits(0.0)).is_err());
    }
}
