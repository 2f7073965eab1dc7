//! The ways in for a program that has its own arrays, buffers and files.

use std::io::ErrorKind;

use suffixlab::{
    Builds, Context, Error, Esa, Index, IndexKind, Options, Position, Source, SuffixArray,
};

use crate::{Random, build, raw};

const KINDS: [IndexKind; 4] = [IndexKind::Esa, IndexKind::Fm, IndexKind::Trust, IndexKind::Lean];

fn sorted_suffixes(text: &[u8]) -> Vec<u32> {
    let mut sa: Vec<u32> = (0..text.len() as u32).collect();
    sa.sort_by_key(|&start| &text[start as usize..]);
    sa
}

#[test]
fn a_buffer_may_hold_anything_and_start_anywhere() {
    fn check<P: Position>(text: &[u8], threads: usize) {
        let mut buffer = vec![P::new(u32::MAX as usize); text.len() + 2];
        let options = Options::default().with_threads(threads);
        suffixlab::suffix_array_into(text, &mut buffer[1..=text.len()], &options).unwrap();
        let found: Vec<u32> = buffer.iter().map(|entry| entry.get() as u32).collect();
        assert_eq!(found, [&[u32::MAX][..], &sorted_suffixes(text), &[u32::MAX]].concat());
    }
    let mut random = Random::new(1);
    for text in [
        vec![],
        vec![7],
        b"ab".repeat(2000),
        random.text(b"ACGT", b"N", 20_000),
        random.text(b"abcdefghij ", b"", 20_000),
    ] {
        check::<u32>(&text, 1);
        check::<u64>(&text, 2);
    }
    let error = suffixlab::suffix_array_into(b"abc", &mut [0u32; 2], &Options::default());
    assert_eq!(error.unwrap_err().to_string(), "the array has 2 entries, and the text 3 symbols");
}

#[test]
fn an_array_converts_without_a_match() {
    let wide = SuffixArray::U64(vec![1, 0]);
    assert_eq!((wide.as_u32(), wide.as_u64()), (None, Some(&[1, 0][..])));
    assert_eq!(wide.into_u32(), Ok(vec![1, 0]));
}

#[test]
fn an_index_from_the_callers_array_is_the_same_file() {
    let folder = tempfile::tempdir().unwrap();
    let bytes_of = |index: Index| {
        index.save(folder.path().join("index")).unwrap();
        std::fs::read(folder.path().join("index")).unwrap()
    };
    let text = Random::new(2).text(b"ACGT", b"N", 3000);
    let options = Options::default().with_k(4);
    let right = sorted_suffixes(&text);
    let wide = SuffixArray::U64(right.iter().map(|&start| start.into()).collect());
    let mut swapped = right.clone();
    swapped.swap(10, 11);
    for kind in KINDS {
        let from = |sa: SuffixArray| Index::from_suffix_array(raw(&text), sa, kind, &options);
        assert!(bytes_of(from(wide.clone()).unwrap()) == bytes_of(build(&raw(&text), kind, 4)));
        for wrong in [swapped.clone(), right[1..].into(), vec![u32::MAX; 3000]] {
            assert!(matches!(from(SuffixArray::U32(wrong)), Err(Error::Invalid(_))));
        }
    }
    let esa = Esa::from_suffix_array(&text[..], wide, &options).unwrap();
    assert!(esa.bottom_up().eq(Esa::new(&text[..], &options).unwrap().bottom_up()));
    assert!(Esa::from_suffix_array(text, SuffixArray::U32(swapped), &options).is_err());
}

#[test]
fn a_loaded_index_and_a_source_outlive_their_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("index");
    let source = Source::sequences([("one", "ACGTAC"), ("two", "GTAC")]).unwrap();
    for kind in KINDS {
        build(&source, kind, 3).save(&path).unwrap();
        let loaded = Index::load(&path).unwrap();
        let restored = Index::open(&path).unwrap().source().unwrap();

        let mut damaged = std::fs::read(&path).unwrap();
        *damaged.last_mut().unwrap() ^= 1;
        std::fs::write(&path, damaged).unwrap();
        assert!(matches!(Index::load(&path), Err(Error::Damaged(_))));
        std::fs::write(&path, "").unwrap();
        assert!(matches!(Index::load(&path), Err(Error::Invalid(_))));

        assert_eq!(loaded.locate("GTA"), Ok(vec![2, 7]));
        assert_eq!(loaded.verify(), Ok(()));
        assert_eq!(restored.records(), source.records());
    }
}

#[test]
fn a_file_that_cannot_be_opened_gives_its_kind_of_error() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.fa"), "(os error 2)").unwrap();
    for (name, kind) in
        [("absent", Some(ErrorKind::NotFound)), ("bad.fa/below", Some(ErrorKind::NotADirectory))]
    {
        let path = folder.path().join(name);
        assert_eq!(Index::open(&path).unwrap_err().io_kind(), kind);
        assert_eq!(Index::load(&path).unwrap_err().io_kind(), kind);
        assert_eq!(Source::read(&path).unwrap_err().io_kind(), kind);
    }
    let error = Source::read(folder.path().join("bad.fa")).unwrap_err();
    assert!(error.io_kind().is_none() && error.to_string().contains("line 1"), "{error}");
}

#[test]
fn a_context_serves_only_the_text_that_it_was_prepared_for() {
    for builder in suffixlab::builders() {
        if builder.info().builds == Builds::Lcp {
            let mut text = *b"banana";
            let mut context = Context::new(Options::default());
            builder.prepare(&text, &mut context).unwrap();
            text[3] = b'z';
            let error = builder.build_in(&text, &mut context).unwrap_err();
            assert!(error.to_string().contains("not prepared for this text"));
        }
    }
}
