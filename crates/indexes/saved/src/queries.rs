//! Counting, locating and scanning.

use std::borrow::Cow;
use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{Simd, make_room};
use suffixlab_esa::{IntervalTree, binary_search};
use suffixlab_motif::{Hit, Profile, Scanner};
use suffixlab_sequences::SEPARATOR;
use suffixlab_trust::kit::occurrences;

use crate::kinds::{EsaTables, Tables, TrustTables};
use crate::{Index, IndexKind, ScanMethod, SearchMethod};

impl Index {
    /// Chooses how an `esa` index counts and locates. Every method gives the same answers.
    pub fn with_search_method(mut self, method: SearchMethod) -> Result<Self, Error> {
        self.search_method = method;
        self.offering_methods()
    }

    /// Chooses how an `esa` index scans. Every method gives the same hits.
    pub fn with_scan_method(mut self, method: ScanMethod) -> Result<Self, Error> {
        self.scan_method = method;
        self.offering_methods()
    }

    fn offering_methods(self) -> Result<Self, Error> {
        match self.kind() {
            IndexKind::Esa => Ok(self),
            other => Err(Error::Invalid(format!(
                "only an esa index has a choice of methods, and this one is {}",
                other.name()
            ))),
        }
    }

    /// How often each pattern occurs, overlaps included. One call with many is the fastest.
    /// The empty pattern is an error.
    pub fn count(&self, patterns: &[impl AsRef<[u8]>]) -> Result<Vec<usize>, Error> {
        const BATCH: usize = 4096;
        let mut counts = Vec::new();
        make_room(&mut counts, patterns.len())?;
        for patterns in patterns.chunks(BATCH) {
            let spelled = patterns
                .iter()
                .map(|pattern| self.spell(pattern.as_ref()))
                .collect::<Result<Vec<_>, _>>()?;
            let possible: Vec<&[u8]> = spelled.iter().flatten().map(AsRef::as_ref).collect();
            let lengths =
                |ranges: Vec<Range<usize>>| ranges.iter().map(Range::len).collect::<Vec<usize>>();
            let found = match &self.tables {
                Tables::Esa(esa) => esa.search(&possible, self.search_method).map(lengths),
                Tables::Fm(fm) => fm.search(&possible, Simd::selected()?).map(lengths),
                Tables::Trust(trust) => Some(
                    possible.iter().map(|pattern| trust.occurrences(pattern).count()).collect(),
                ),
            };
            let mut found = self.sound(found)?.into_iter();
            counts.extend(
                spelled
                    .iter()
                    .map(|pattern| pattern.as_ref().and_then(|_| found.next()).unwrap_or(0)),
            );
        }
        Ok(counts)
    }

    /// Where `pattern` occurs in the text, in increasing order. [`Self::record_at`] gives the records.
    pub fn locate(&self, pattern: impl AsRef<[u8]>) -> Result<Vec<usize>, Error> {
        let mut positions = Vec::new();
        let Some(pattern) = self.spell(pattern.as_ref())? else { return Ok(positions) };
        match &self.tables {
            Tables::Esa(esa) => {
                let ranks = self.sound(esa.search(&[&pattern], self.search_method))?.remove(0);
                let starts = self.sound(esa.suffixes.sa.slice(ranks))?;
                make_room(&mut positions, starts.len())?;
                positions.extend(starts.iter().map(|&start| start as usize));
            }
            Tables::Fm(fm) => {
                let simd = Simd::selected()?;
                let rows = self.sound(fm.search(&[&pattern], simd))?.remove(0);
                make_room(&mut positions, rows.len())?;
                self.sound(fm.positions(rows, &mut positions, simd))?;
            }
            Tables::Trust(trust) => {
                for position in trust.occurrences(&pattern) {
                    make_room(&mut positions, 1)?;
                    positions.push(position);
                }
            }
        }
        positions.sort_unstable();
        self.sound(positions.last().is_none_or(|&last| last < self.text_len()).then_some(positions))
    }

    /// The pattern as the text would have it, or `None` if it would span two records.
    fn spell<'p>(&self, pattern: &'p [u8]) -> Result<Option<Cow<'p, [u8]>>, Error> {
        if pattern.is_empty() {
            return Err(Error::Invalid("a pattern is empty".into()));
        }
        // A fold and not `any`, so that it is vectorized.
        let has = |test: fn(&u8) -> bool| {
            self.is_sequences() && pattern.iter().fold(false, |has, symbol| has | test(symbol))
        };
        let spelled = || {
            if has(u8::is_ascii_lowercase) {
                pattern.to_ascii_uppercase().into()
            } else {
                pattern.into()
            }
        };
        Ok((!has(|&symbol| symbol == SEPARATOR)).then(spelled))
    }

    /// The hits of `profile` in order of position, on both strands for nucleotides. None covers a
    /// symbol that is no letter of the motif. However many there are, they take at most three bits
    /// for each symbol of the text.
    ///
    /// ```
    /// use suffixlab::{Index, IndexKind, Motif, Profile, Source, Strand, Threshold};
    ///
    /// let index = Index::build(Source::raw("dna", "TAGCTN")?, IndexKind::Esa, &Default::default())?;
    /// let motif = Motif::new("AG", [[10.0, 0.0, 0.0, 0.0], [0.0, 0.0, 10.0, 0.0]])?;
    /// let profile = Profile::new(&motif, None, Threshold::Bits(3.0))?;
    /// let hits: Vec<_> = index.scan(&profile)?.map(|hit| (hit.position, hit.strand)).collect();
    /// assert_eq!(hits, [(1, Strand::Forward), (3, Strand::Reverse)]);
    /// # Ok::<(), suffixlab::Error>(())
    /// ```
    pub fn scan<'a>(
        &'a self,
        profile: &'a Profile,
    ) -> Result<impl Iterator<Item = Hit> + Send + 'a, Error> {
        let scanner = match (&self.tables, self.scan_method) {
            (Tables::Esa(esa), ScanMethod::Skip) => {
                Scanner::Skip(&esa.suffixes, &esa.lcp, &esa.skips)
            }
            (Tables::Esa(esa), ScanMethod::Buckets) => {
                Scanner::Buckets(&esa.suffixes, &esa.buckets)
            }
            (Tables::Trust(trust), _) => Scanner::Trust(&trust.text, &trust.tree),
            (Tables::Fm(_), _) => {
                return Err(Error::Invalid(
                    "an fm index cannot scan for motifs; build one of the kind esa or trust".into(),
                ));
            }
        };
        if self.catalog.is_protein() && profile.matrices().len() > 1 {
            return Err(Error::Invalid(
                "the motif is of nucleotides, and the index of proteins".into(),
            ));
        }
        self.sound(scanner.scan(profile)?)
    }
}

impl EsaTables {
    fn search(&self, patterns: &[&[u8]], method: SearchMethod) -> Option<Vec<Range<usize>>> {
        let (Self { suffixes, lcp, spans, children, buckets, .. }, each) = (self, patterns.iter());
        match method {
            SearchMethod::Binary => each
                .map(|pattern| binary_search(suffixes, 0..suffixes.count(), pattern, drop))
                .collect(),
            SearchMethod::Lcp => {
                each.map(|pattern| spans.search(suffixes, lcp, pattern, drop)).collect()
            }
            SearchMethod::Child => each
                .map(|pattern| IntervalTree { suffixes, lcp, children }.search(pattern))
                .collect(),
            SearchMethod::Buckets => buckets.search(suffixes, patterns),
        }
    }
}

impl TrustTables {
    fn occurrences(&self, pattern: &[u8]) -> impl Iterator<Item = usize> {
        occurrences(
            &self.tree,
            |start, most| self.text.window(start, most).unwrap_or_default(),
            pattern,
        )
    }
}
