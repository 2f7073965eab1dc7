//! Real files against figures that were computed outside the project (`bench-data/expected`).

mod common;

use std::collections::HashMap;

use common::{Row, read_rows, repository};
use suffixlab::{Options, SuffixArray};
use suffixlab_input::{Manifest, Store, sha256};

fn expected(file: &str, wanted: impl Fn(&Row) -> bool) -> impl Iterator<Item = (Row, Vec<u8>)> {
    let by_file: HashMap<_, _> =
        Manifest::built_in().corpora.iter().map(|corpus| (corpus.file.as_str(), corpus)).collect();
    read_rows(&repository("bench-data/expected").join(file)).into_iter().filter(wanted).map(
        move |row| {
            let text = Store::from_environment().load(by_file[&*row["file"]]).unwrap();
            (row, text)
        },
    )
}

fn check_suffix_arrays(wanted: impl Fn(&Row) -> bool) {
    for (row, text) in expected("suffix-arrays.csv", wanted) {
        for builder in suffixlab::builders() {
            let (name, complexity) = (builder.info().name, builder.info().complexity);
            let is_default = name == suffixlab::default_builder().info().name;
            let too_slow = complexity.contains("n²") && common::number(&row, "max_lcp") > 3000.0;
            if too_slow || (text.len() > 4_100_000 && !is_default) {
                continue;
            }
            let output = builder.build(&text, &Options::default().with_threads(2)).unwrap();
            let Some(SuffixArray::U32(sa)) = output.into_suffix_array() else { panic!("{name}") };
            let bytes: Vec<u8> = sa.iter().flat_map(|entry| entry.to_le_bytes()).collect();
            assert_eq!(sha256(&bytes), row["sa_u32le_sha256"], "{name} on {}", row["file"]);
        }
    }
}

#[test]
fn suffix_arrays_of_lambda() {
    check_suffix_arrays(|row| row["file"].contains("lambda"));
}

#[test]
#[ignore = "needs SUFFIXLAB_DATA"]
fn suffix_arrays_of_all_corpora() {
    check_suffix_arrays(|_| true);
}
