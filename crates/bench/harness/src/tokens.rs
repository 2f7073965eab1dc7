//! The worker's measurement of a builder on tokens, by the rules for bytes.

use std::hint::black_box;

use sha2::{Digest, Sha256};
use suffixlab_core::kit::{TokenVec, hash_bytes};
use suffixlab_core::{Context, Info, Mismatch, Options};
use suffixlab_results::Status;

use crate::callgrind;
use crate::measure::{WARM_UP_LEN, check, count_memory, crashed, phases_of, sample, send};
use crate::protocol::{Event, Failure, Measurement, Outcome, Reading, Request, Task};

pub(crate) fn serve(request: &Request, info: Info, bytes: Vec<u8>, options: Options) -> Outcome {
    let sort = info.token_sorter().ok_or_else(|| {
        Failure::new(Status::Unsupported, format!("{} sorts bytes, not tokens", info.name))
    })?;
    let width = request.symbol_bytes;
    let prefix = &bytes[..bytes.len().min(WARM_UP_LEN * width)];
    let mut prefix = TokenVec::from_le_bytes(prefix, width)?;
    let mut tokens = TokenVec::from_le_bytes(&bytes, width)?;
    drop(bytes);
    let hash_before = hash_bytes(tokens.as_tokens().as_bytes());

    send(&Event::Building);
    if request.task != Task::Memory {
        drop(black_box(sort(&mut prefix, &mut Context::new(options))));
        send(&Event::Building);
    }
    let (sa, reading) = match request.task {
        Task::Memory => {
            let (sa, reading) =
                count_memory(&mut Context::timed(options), |context| sort(&mut tokens, context));
            (sa?, reading)
        }
        Task::Time => {
            let mut context = Context::timed(options);
            let (sa, mut timing) = sample(|| {
                let sa = black_box(sort(black_box(&mut tokens), &mut context));
                context.end_phase();
                Ok(sa?)
            })?;
            timing.phases = phases_of(&context);
            (sa, Reading::Time(timing))
        }
        Task::Instructions => {
            let mut context = Context::new(options);
            let mut sa = None;
            callgrind::suffixlab_counted_span(&mut || sa = Some(sort(&mut tokens, &mut context)));
            (
                sa.ok_or_else(|| crashed("the build did not run"))??,
                Reading::Counted(Default::default()),
            )
        }
    };

    let array = sa.as_bytes();
    let verify = || {
        if hash_bytes(tokens.as_tokens().as_bytes()) != hash_before {
            return Err(Mismatch::new("the builder did not restore the tokens"));
        }
        tokens.as_tokens().verify(&sa)
    };
    let output_sha256 = check(request, |hasher: &mut Sha256| hasher.update(array), verify)?;
    Ok(Measurement { output_bytes: array.len() as u64, output_sha256, reading })
}
