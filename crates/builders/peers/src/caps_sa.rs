//! The crate caps-sa, a port of CaPS-SA by the COMBINE lab: comparison sorting that reuses LCP values.

use suffixlab_core::kit::{checked_width, zeroed};
use suffixlab_core::{Builder, Context, Error, Info, Output, Position, SuffixArray, Width};

pub(crate) struct CapsSa {
    info: Info,
    /// The crate has two calls for memory, and neither is the faster on every text.
    samples: bool,
}

const fn info(name: &'static str, description: &'static str) -> Info {
    // The version is the one pinned in the workspace's manifest.
    Info::new(name, description, "O(n² log n)")
        .parallel_on_own_threads()
        .needing(4.0, 0.0)
        .wrapping(|| "0.7.0".into())
}

pub(crate) const MERGING: CapsSa =
    CapsSa { info: info("caps-sa", "the crate caps-sa: a parallel merge sort"), samples: false };

pub(crate) const SAMPLING: CapsSa =
    CapsSa { info: info("caps-sa-sample", "the crate caps-sa: its sample sort"), samples: true };

impl Builder for CapsSa {
    fn info(&self) -> Info {
        self.info
    }

    fn build_in(&self, text: &[u8], context: &mut Context) -> Result<Output, Error> {
        let width = checked_width(&self.info, text, context.options())?;
        // It takes every core unless it runs in a pool, even for one thread.
        let pool = rayon_core::ThreadPoolBuilder::new().num_threads(context.threads()).build();
        let pool = pool.map_err(|cause| Error::Failed(format!("cannot start threads: {cause}")))?;
        Ok(Output::SuffixArray(match width {
            Width::U32 => SuffixArray::U32(pool.install(|| self.sort(text))?),
            _ => SuffixArray::U64(pool.install(|| self.sort(text))?),
        }))
    }
}

impl CapsSa {
    fn sort<P: Position + caps_sa::Index>(&self, text: &[u8]) -> Result<Vec<P>, Error> {
        if !self.samples {
            return Ok(caps_sa::build_in_memory(text));
        }
        let mut sa = zeroed(text.len())?;
        let mut filled = 0;
        let emit = |position: u64| {
            sa[filled] = P::new(position as usize);
            filled += 1;
            Ok(())
        };
        caps_sa::build_in_memory_sample_sort(text, &Default::default(), emit)
            .map_err(|cause| Error::Failed(format!("caps-sa failed: {cause}")))?;
        Ok(sa)
    }
}

#[cfg(test)]
mod tests {
    use suffixlab_core::{Options, verify_suffix_array};

    use super::*;

    #[test]
    fn both_calls_give_the_suffix_array() {
        let text: Vec<u8> = (0..20_000u32).map(|i| (i * i / 7 % 251 % 5) as u8).collect();
        for (peer, threads) in [(MERGING, 1), (MERGING, 2), (SAMPLING, 1), (SAMPLING, 2)] {
            for text in [&text[..], b"banana", b""] {
                let built = peer.build(text, &Options::default().with_threads(threads));
                let Ok(Output::SuffixArray(SuffixArray::U32(sa))) = built else {
                    panic!("no array")
                };
                assert_eq!(verify_suffix_array(text, &sa), Ok(()));
            }
        }
    }
}
