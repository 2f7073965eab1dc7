use std::sync::Arc;

use crate::context::Prepared;
use crate::{Builder, Context, Error, Info, Mismatch, Options, Output, SuffixArray, kit};

/// An LCP array: 0, then what each suffix shares with the one before it in the suffix array.
///
/// ```
/// let output = suffixlab::builder("lcp-kasai")?.build(b"banana", &Default::default())?;
/// assert!(matches!(output, suffixlab::Output::Lcp(lcp) if lcp.iter().eq([0, 1, 3, 0, 0, 2])));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LcpArray {
    sa: Arc<SuffixArray>,
    /// Not a suffix array, but stored like one.
    pub(crate) values: SuffixArray,
}

impl LcpArray {
    /// The n values.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.values.iter()
    }

    pub(crate) fn verify(&self, text: &[u8]) -> Result<(), Mismatch> {
        self.sa.verify(text)?;
        if self.values.len() != text.len() {
            return Err(Mismatch::new(format!("the LCP array has {} entries", self.values.len())));
        }
        // Each suffix's predecessor and claimed value, in text order, where comparing is linear.
        let mut claims = vec![(0, 0); text.len()];
        let predecessors = std::iter::once(text.len()).chain(self.sa.iter());
        for (suffix, claim) in self.sa.iter().zip(predecessors.zip(self.iter())) {
            claims[suffix] = claim;
        }
        let mut shared = 0;
        for (suffix, (predecessor, claimed)) in claims.into_iter().enumerate() {
            while text
                .get(suffix + shared)
                .is_some_and(|symbol| text.get(predecessor + shared) == Some(symbol))
            {
                shared += 1;
            }
            if claimed != shared {
                return Err(Mismatch::new(format!(
                    "suffix {suffix} shares {shared} symbols with the one before it, not {claimed}"
                )));
            }
            shared = shared.saturating_sub(1);
        }
        Ok(())
    }
}

/// An LCP algorithm for one position width. It gets the text, its suffix array and the threads.
pub type LcpMethod<P> = fn(&[u8], &[P], usize) -> Result<Vec<P>, Error>;

/// Makes a [`Builder`] of an LCP algorithm. The suffix array is built outside the measured span.
pub struct LcpBuilder {
    info: Info,
    sorter: &'static dyn Builder,
    methods: (LcpMethod<u32>, LcpMethod<u64>),
}

impl LcpBuilder {
    /// `sorter` builds the suffix array.
    pub const fn new(
        mut info: Info,
        sorter: &'static dyn Builder,
        narrow: LcpMethod<u32>,
        wide: LcpMethod<u64>,
    ) -> Self {
        info.builds = crate::Builds::Lcp;
        Self { info, sorter, methods: (narrow, wide) }
    }

    fn sort(&self, text: &[u8], options: &Options) -> Result<Arc<SuffixArray>, Error> {
        let sa = self.sorter.build(text, options)?.into_suffix_array();
        sa.map(Arc::new).ok_or_else(|| Error::Failed("the sorter gave no suffix array".into()))
    }

    fn lcp(&self, text: &[u8], sa: Arc<SuffixArray>, threads: usize) -> Result<Output, Error> {
        let values = kit::with_threads(self.info.pool_size(threads), || match &*sa {
            SuffixArray::U32(sa) => self.methods.0(text, sa, threads).map(SuffixArray::U32),
            SuffixArray::U64(sa) => self.methods.1(text, sa, threads).map(SuffixArray::U64),
        })??;
        Ok(Output::Lcp(LcpArray { sa, values }))
    }
}

impl Builder for LcpBuilder {
    fn info(&self) -> Info {
        self.info
    }

    fn prepare(&self, text: &[u8], context: &mut Context) -> Result<(), Error> {
        let sa = self.sort(text, context.options())?;
        let mut copy = kit::zeroed(text.len())?;
        copy.copy_from_slice(text);
        context.prepared = Some(Prepared { text: copy, sa });
        Ok(())
    }

    fn build_in(&self, text: &[u8], context: &mut Context) -> Result<Output, Error> {
        match &context.prepared {
            Some(prepared) if prepared.text == text => {
                self.lcp(text, Arc::clone(&prepared.sa), context.threads())
            }
            _ => Err(Error::Invalid(format!("{} was not prepared for this text", self.info.name))),
        }
    }

    /// In one call the text cannot change, so it is not copied.
    fn build(&self, text: &[u8], options: &Options) -> Result<Output, Error> {
        self.lcp(text, self.sort(text, options)?, options.threads)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_wrong_value_is_rejected() {
        let verify = |values: &[u32]| {
            let sa = Arc::new(SuffixArray::U32(vec![5, 3, 1, 0, 4, 2]));
            LcpArray { sa, values: SuffixArray::U32(values.into()) }.verify(b"banana")
        };
        let right = [0, 1, 3, 0, 0, 2];
        assert!(verify(&right).is_ok() && verify(&right[1..]).is_err());
        for index in 0..6 {
            let mut wrong = right;
            wrong[index] ^= 1;
            assert!(verify(&wrong).is_err());
        }
    }
}
