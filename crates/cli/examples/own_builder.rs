//! The whole command line with one more builder:
//! `cargo run --release --example own_builder -- bench --builders bucket-sort,sais`

use suffixlab::{Context, Error, Info, Position, SuffixSorter};

struct BucketSort;

impl SuffixSorter for BucketSort {
    const INFO: Info =
        Info::new("bucket-sort", "by first symbol, then by comparison", "O(n² log n)");

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        context.phase("first symbol");
        for (start, entry) in sa.iter_mut().enumerate() {
            *entry = P::new(start);
        }
        sa.sort_unstable_by_key(|start| text[start.get()]);

        context.phase("buckets");
        for bucket in sa.chunk_by_mut(|a, b| text[a.get()] == text[b.get()]) {
            bucket.sort_unstable_by_key(|start| &text[start.get()..]);
        }
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    suffixlab_cli::run(&[&BucketSort])
}
