//! Seeded texts, written `kind:key=value,...`. The bytes are the same on every platform and in every
//! release: stored results name them by this description alone.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::{parse_size, pi};

/// Each kind with its parameters beside `n`.
pub(crate) const KINDS: [(&str, &[&str]); 8] = [
    ("random", &["sigma", "alphabet", "seed"]),
    ("run", &["letter"]),
    ("alphabet", &["sigma", "alphabet"]),
    ("fibonacci", &[]),
    ("mutated", &["copies", "rate", "of", "sigma", "alphabet", "seed"]),
    ("pi", &[]),
    ("factors", &["count", "seed"]),
    ("slice", &["of", "start"]),
];

#[derive(Clone, Debug)]
pub(crate) struct Generator {
    pub(crate) n: u64,
    /// The description without `n`, shared by texts that differ only in length.
    pub(crate) family: String,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Random { alphabet: Vec<u8>, seed: u64 },
    Periodic { period: Vec<u8> },
    Fibonacci,
    Mutated { original: Original, copies: u64, rate: f64, seed: u64 },
    Pi,
    Factors { count: u64, seed: u64 },
    Slice { of: String, start: u64 },
}

#[derive(Clone, Debug)]
enum Original {
    Random { alphabet: Vec<u8> },
    Input(String),
}

impl Generator {
    /// `None` if `spec` does not start with a generator's name and a colon.
    pub(crate) fn parse(spec: &str) -> Option<Result<Self>> {
        let (name, list) = spec.split_once(':')?;
        let (_, keys) = KINDS.iter().find(|(kind, _)| *kind == name)?;
        let parsed =
            Parameters::parse(list, keys).and_then(|parameters| Self::new(name, &parameters));
        Some(parsed.with_context(|| format!("bad generator {spec:?}")))
    }

    fn new(name: &str, parameters: &Parameters) -> Result<Self> {
        let n = parameters.number("n")?.context("it needs a length, such as n=1M")?;
        let seed = parameters.number("seed")?.unwrap_or(1);
        let kind = match name {
            "random" => Kind::Random { alphabet: parameters.alphabet(4)?, seed },
            "alphabet" => Kind::Periodic { period: parameters.alphabet(26)? },
            "run" => {
                let letter = parameters.get("letter").unwrap_or("a");
                ensure!(letter.len() == 1, "letter must be one ASCII character");
                Kind::Periodic { period: letter.into() }
            }
            "fibonacci" => Kind::Fibonacci,
            "factors" => {
                let count = parameters
                    .number("count")?
                    .filter(|&count| count > 0)
                    .context("it needs a count of at least 1")?;
                let least = count.saturating_mul(1 + serial_digits(count) as u64);
                ensure!(n >= least, "{count} factors need an n of at least {least}");
                Kind::Factors { count, seed }
            }
            "slice" => Kind::Slice {
                of: parameters.get("of").context("it needs an input, such as of=lambda")?.into(),
                start: parameters.number("start")?.unwrap_or(0),
            },
            "mutated" => Self::mutated(parameters, seed)?,
            _ => {
                ensure!(n <= pi::MAX_DIGITS, "pi is limited to {} digits", pi::MAX_DIGITS);
                Kind::Pi
            }
        };
        let others = parameters
            .0
            .iter()
            .filter(|(key, _)| **key != "n")
            .map(|(key, value)| format!("{key}={value}"));
        let family = format!("{name}:{}", others.collect::<Vec<_>>().join(","));
        Ok(Self { n, family: family.trim_end_matches(':').into(), kind })
    }

    fn mutated(parameters: &Parameters, seed: u64) -> Result<Kind> {
        let copies = parameters.number("copies")?.unwrap_or(10);
        ensure!(copies > 0, "copies must be at least 1");
        let rate = parameters.get("rate").map_or(Some(0.01), |rate| rate.parse().ok());
        let rate =
            rate.filter(|rate| (0.0..=1.0).contains(rate)).context("rate must be from 0 to 1")?;
        let original = match parameters.get("of") {
            None => Original::Random { alphabet: parameters.alphabet(4)? },
            Some(input) => {
                let clash = ["sigma", "alphabet", "copies"]
                    .into_iter()
                    .find(|key| parameters.get(key).is_some());
                ensure!(
                    clash.is_none(),
                    "`of` and `n` already decide `{}`",
                    clash.unwrap_or_default()
                );
                Original::Input(input.into())
            }
        };
        Ok(Kind::Mutated { original, copies, rate, seed })
    }

    /// The input that this one is made from, if any.
    pub(crate) fn copied_input(&self) -> Option<&str> {
        match &self.kind {
            Kind::Mutated { original: Original::Input(input), .. }
            | Kind::Slice { of: input, .. } => Some(input),
            _ => None,
        }
    }

    /// The number of ICFL factors, where the description chooses it.
    pub(crate) fn factors(&self) -> Option<u64> {
        match self.kind {
            Kind::Factors { count, .. } => Some(count),
            _ => None,
        }
    }

    /// The least length that [`Self::copied_input`] must have.
    pub(crate) fn copied_len(&self) -> u64 {
        match self.kind {
            Kind::Slice { start, .. } => start.saturating_add(self.n),
            _ => 1,
        }
    }

    /// `copied` is the text of [`Self::copied_input`].
    pub(crate) fn generate(&self, copied: &[u8]) -> Result<Vec<u8>> {
        let n = usize::try_from(self.n)?;
        let mut text = Vec::new();
        text.try_reserve_exact(n).context("out of memory")?;
        match &self.kind {
            Kind::Random { alphabet, seed } => Dice::new(*seed).extend(&mut text, n, alphabet),
            Kind::Periodic { period } => text.extend(period.iter().cycle().take(n)),
            Kind::Fibonacci => fibonacci(&mut text, n),
            Kind::Pi => text = pi::digits(n),
            Kind::Factors { count, seed } => {
                factors(&mut text, self.n, *count, &mut Dice::new(*seed))
            }
            Kind::Slice { of, start } => {
                let slice =
                    usize::try_from(*start).ok().and_then(|start| copied.get(start..)?.get(..n));
                text.extend(slice.with_context(|| {
                    format!("the slice runs past the {} symbols of {of}", copied.len())
                })?);
            }
            Kind::Mutated { original, copies, rate, seed } => {
                let mut dice = Dice::new(*seed);
                let alphabet = match original {
                    Original::Random { alphabet } => {
                        dice.extend(&mut text, self.n.div_ceil(*copies) as usize, alphabet);
                        alphabet.clone()
                    }
                    Original::Input(input) => {
                        ensure!(
                            !copied.is_empty(),
                            "{input} is empty, so there is nothing to copy"
                        );
                        text.extend(copied.iter().take(n));
                        (0..=255).filter(|byte| copied.contains(byte)).collect()
                    }
                };
                append_mutated_copies(&mut text, n, &alphabet, *rate, &mut dice);
            }
        }
        Ok(text)
    }
}

/// Each Fibonacci word is the last one followed by the one before, which is a prefix of it.
fn fibonacci(text: &mut Vec<u8>, n: usize) {
    text.extend(b"ab".iter().take(n));
    let mut shorter = 1;
    while text.len() < n {
        let len = text.len();
        text.extend_from_within(..shorter.min(n - len));
        shorter = len;
    }
}

/// Random DNA with `count` ICFL factors of equal length. Each starts with the only large letter,
/// which makes it an inverse Lyndon word without borders, and then with its serial number.
fn factors(text: &mut Vec<u8>, n: u64, count: u64, dice: &mut Dice) {
    for serial in 0..count {
        text.push(b'Z');
        text.extend(
            (0..serial_digits(count))
                .rev()
                .map(|digit| b"ACGT"[(serial >> (2 * digit)) as usize % 4]),
        );
        let end = u128::from(n) * u128::from(serial + 1) / u128::from(count);
        dice.extend(text, end as usize - text.len(), b"ACGT");
    }
}

fn serial_digits(count: u64) -> u32 {
    (count - 1).checked_ilog(4).map_or(0, |log| log + 1)
}

/// Copies `text` until it has `n` symbols, replacing each by another with probability `rate`.
fn append_mutated_copies(
    text: &mut Vec<u8>,
    n: usize,
    alphabet: &[u8],
    rate: f64,
    dice: &mut Dice,
) {
    let threshold = (rate * (1u64 << 32) as f64) as u64;
    for source in (0..text.len()).cycle().take(n - text.len()) {
        let mut symbol = text[source];
        if u64::from(dice.0.next_u32()) < threshold && alphabet.len() > 1 {
            let other = alphabet[dice.below(alphabet.len() - 1)];
            symbol = if other == symbol { alphabet[alphabet.len() - 1] } else { other };
        }
        text.push(symbol);
    }
}

/// ChaCha8 keyed by the seed. The mapping to a range is ours, since `rand`'s may change.
struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// Uniform to within 2^-24 for a bound of up to 256.
    fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.0.next_u32()) * bound as u64) >> 32) as usize
    }

    fn extend(&mut self, text: &mut Vec<u8>, count: usize, alphabet: &[u8]) {
        text.extend((0..count).map(|_| alphabet[self.below(alphabet.len())]));
    }
}

struct Parameters<'a>(BTreeMap<&'a str, &'a str>);

impl<'a> Parameters<'a> {
    fn parse(list: &'a str, keys: &[&str]) -> Result<Self> {
        let mut values = BTreeMap::new();
        for pair in list.split(',').filter(|pair| !pair.trim().is_empty()) {
            let (key, value) =
                pair.split_once('=').with_context(|| format!("{pair:?} is not key=value"))?;
            let key = key.trim();
            ensure!(
                key == "n" || keys.contains(&key),
                "unknown parameter {key:?}; it takes {}",
                [&["n"], keys].concat().join(", ")
            );
            ensure!(values.insert(key, value).is_none(), "{key} is given twice");
        }
        Ok(Self(values))
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.get(key).copied()
    }

    fn number(&self, key: &str) -> Result<Option<u64>> {
        self.get(key).map(parse_size).transpose().with_context(|| format!("bad {key}"))
    }

    fn alphabet(&self, default_sigma: u64) -> Result<Vec<u8>> {
        if let Some(letters) = self.get("alphabet") {
            ensure!(self.get("sigma").is_none(), "give sigma or alphabet, not both");
            let letters = letters.as_bytes();
            let distinct = (0..letters.len()).all(|i| !letters[..i].contains(&letters[i]));
            ensure!(
                !letters.is_empty() && letters.is_ascii() && distinct,
                "alphabet must be distinct ASCII characters"
            );
            return Ok(letters.into());
        }
        Ok(match self.number("sigma")?.unwrap_or(default_sigma) {
            4 => b"ACGT".into(),
            sigma @ 1..=26 => (b'a'..=b'z').take(sigma as usize).collect(),
            sigma @ 27..=94 => (b'!'..=b'~').take(sigma as usize).collect(),
            sigma @ 95..=256 => (0..=255).take(sigma as usize).collect(),
            sigma => bail!("sigma must be from 1 to 256, not {sigma}"),
        })
    }
}
