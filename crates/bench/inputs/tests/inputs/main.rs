//! Files, generators and corpora, as one test program.

mod fetching;
mod generators;
mod reading;
