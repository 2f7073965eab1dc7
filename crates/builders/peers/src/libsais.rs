use libsais::{IsValidOutputFor, LibsaisError, SuffixArrayConstruction, ThreadCount};
use suffixlab_core::{Context, Error, Info, Position, SuffixSorter};

/// From the header in the pinned `libsais-sys`, whose own constant is a release behind.
pub(crate) fn version() -> String {
    "2.10.4".into()
}

pub(crate) struct Libsais;

impl SuffixSorter for Libsais {
    const INFO: Info =
        Info::new(crate::NAMES[1], "Ilya Grebnov's libsais, in C with OpenMP", "O(n)")
            .parallel_on_own_threads()
            .signed_positions()
            .wrapping(version);

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        crate::check_lengths(Self::INFO.name, text, sa)?;
        let threads = u16::try_from(context.threads()).unwrap_or(u16::MAX);
        let result = if size_of::<P>() == 4 {
            run::<i32>(text, bytemuck::cast_slice_mut(sa), threads)
        } else {
            run::<i64>(text, bytemuck::cast_slice_mut(sa), threads)
        };
        result.map_err(|error| match error {
            LibsaisError::OutOfMemory => {
                Error::OutOfMemory("libsais could not allocate its buckets".into())
            }
            other => Error::Failed(format!("libsais failed: {other}")),
        })
    }
}

fn run<O: IsValidOutputFor<u8>>(
    text: &[u8],
    sa: &mut [O],
    threads: u16,
) -> Result<(), LibsaisError> {
    let construction = SuffixArrayConstruction::for_text(text).in_borrowed_buffer(sa);
    if threads > 1 {
        construction.multi_threaded(ThreadCount::fixed(threads)).run().map(drop)
    } else {
        construction.single_threaded().run().map(drop)
    }
}

/// Its Burrows-Wheeler transform and primary index, for tests to compare ours with.
pub fn libsais_bwt(text: &[u8]) -> Option<(Vec<u8>, usize)> {
    let construction =
        libsais::BwtConstruction::for_text(text).with_owned_temporary_array_buffer32();
    let transform = construction.single_threaded().run().ok()?;
    Some((transform.bwt().to_vec(), transform.primary_index()))
}
