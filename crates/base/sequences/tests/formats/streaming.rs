//! What is longer than a buffer, and what only the streamer does.

use std::io::{self, Write};
use std::path::Path;

use suffixlab_sequences::{Format, Streamer, for_each_line, for_each_word};

use crate::{Drip, TEXT_FORMATS, as_saved, as_text, as_two_bit, read_as, records_of};

const BUFFER: usize = 1 << 16;

fn small(scratch: &Path) -> Streamer<'_> {
    Streamer { format: None, memory: 2 << 20, scratch, records: None }
}

fn copy(streamer: Streamer, file: &[u8]) -> Result<Vec<u8>, String> {
    let mut text = Vec::new();
    streamer.copy(&mut &file[..], "", &mut text).map_err(|error| format!("{error:#}"))?;
    Ok(text)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn long_records_come_back() {
    let records = vec![("1".into(), "ACGTNNG".repeat(20_000)), ("2".into(), "GATTACA".into())];
    for format in TEXT_FORMATS {
        assert!(records_of(as_text(&records, format).as_bytes()) == records, "{format:?}");
    }
    assert!(records_of(&as_two_bit(&records, true, 1)) == records);
}

#[test]
fn every_byte_is_judged_at_every_place_of_a_line() {
    for byte in (0..=255u8).filter(|byte| !b"\r\n".contains(byte)) {
        for at in [1, 15, 16, 33] {
            let mut line = [b'c'; 35];
            line[at] = byte;
            let read = read_as(Some(Format::Fasta), "", &[b">r\n", &line[..]].concat());
            if byte.is_ascii_alphabetic() || b"*-.".contains(&byte) {
                assert_eq!(read.unwrap().bytes, line.to_ascii_uppercase());
            } else if b" \t".contains(&byte) {
                assert_eq!(read.unwrap().bytes, [b'C'; 34]);
            } else {
                assert!(read.unwrap_err().starts_with("line 2: `"));
            }
        }
    }
}

#[test]
fn a_buffer_may_end_anywhere() {
    let fasta = |file: &[u8]| read_as(Some(Format::Fasta), "", file);
    for len in BUFFER - 18..BUFFER + 2 {
        let (long, blanks) = ("A".repeat(len), " ".repeat(len));
        let file = format!(">{long} x\r\n{long} c\r\n\u{feff}>🧬 y\r\nG{blanks}\x0c\r\n");
        let text = fasta(file.as_bytes()).unwrap();
        let records: Vec<_> = text.records.as_ref().unwrap().iter(&text.bytes).collect();
        assert!(records == [(&long[..], format!("{long}C").as_bytes()), ("🧬", b"G")]);

        let error = fasta(format!(">r\r\n{long}\r\nA{blanks}\x0c A").as_bytes()).unwrap_err();
        assert!(error.starts_with("line 3: `\\x0c` is not a residue"), "{error}");
        let fastq = format!("@r\n{long}AA\n+\nI{blanks}I{blanks}\n");
        assert_eq!(
            read_as(Some(Format::Fastq), "", fastq.as_bytes()).unwrap().bytes.len(),
            len + 2
        );
    }
}

#[test]
fn damage_is_named_rather_than_the_wrong_line_that_it_makes() {
    let fasta = format!(">r\n{}", "ACGT\n".repeat(BUFFER));
    let mut packed = gzip(fasta.as_bytes());
    packed[100] = b'!';
    assert!(read_as(None, "x.fa", &packed).unwrap_err().contains("gzip data is damaged"));

    let mut wide = utf16(&fasta.replacen('C', "!", 1));
    wide.extend([0, 0xd8]);
    assert!(read_as(None, "x.fa", &wide).unwrap_err().contains("not valid UTF-16"));
    wide.push(0);
    assert!(read_as(None, "x.fa", &wide).unwrap_err().contains("middle of a character"));
}

#[test]
fn words_are_those_of_the_lines() {
    // Surrogate pairs at both alignments, and lines of several buffers.
    let long = format!("\u{feff}1\n{}\n\u{feff}2", "🧬 3456\t\t78 ".repeat(7000));
    let mut files = as_saved("12 3\n\n 4\t\x0c5 \n🧬\n");
    files.extend([utf16(&long), utf16(&format!("\u{feff}9{}", "🧬🧬 ".repeat(9000))), long.into()]);
    for file in files {
        let mut expected = Vec::new();
        for_each_line(file.clone(), |number, line| {
            let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            expected.extend(words.map(|word| (number, word.to_vec())));
            Ok(())
        })
        .unwrap();
        let mut found = Vec::new();
        for_each_word(&mut Drip(&file), &mut |number, word| {
            found.push((number, word.to_vec()));
            Ok(())
        })
        .unwrap();
        assert!(found == expected && found.iter().any(|(_, word)| word.ends_with("🧬".as_bytes())));
    }
    let error = for_each_word(&mut io::repeat(b'0'), &mut |_, _| Ok(())).unwrap_err();
    assert!(error.to_string().starts_with("line 1: a word is longer"));
}

#[test]
fn runs_of_n_may_overlap_and_be_out_of_order() {
    let len = 4 * BUFFER;
    for runs in [[(5, 140_000), (9, 3), (200_000, 1)], [(200_000, 1), (65_530, 9), (65_000, 535)]] {
        let mut words = vec![0x1a41_2743, 0, 1, 0];
        let mut file: Vec<u8> = words.drain(..).flat_map(u32::to_le_bytes).collect();
        file.extend(b"\x01r");
        words.extend([22, len as u32, 3]);
        words.extend(runs.map(|run| run.0).into_iter().chain(runs.map(|run| run.1)).chain([0, 0]));
        file.extend(words.into_iter().flat_map(u32::to_le_bytes));
        file.resize(file.len() + len / 4, 0b0001_1011);
        let mut expected = b"TCAG".repeat(len / 4);
        for (start, len) in runs {
            expected[start as usize..][..len as usize].fill(b'N');
        }
        assert!(read_as(None, "", &file).unwrap().bytes == expected);
    }
}

#[test]
fn two_bit_takes_a_scratch_file_only_if_it_is_large_and_a_stream() {
    let folder = tempfile::tempdir().unwrap();
    let residues = "GATTACANC".repeat(9000);
    let file = as_two_bit(&vec![("r".into(), residues.clone())], false, 0);
    let with_folder = Streamer { memory: 1 << 20, ..small(folder.path()) };
    let without = Streamer { scratch: "no such folder".as_ref(), ..with_folder };
    assert!(copy(with_folder, &gzip(&file)).unwrap() == residues.as_bytes());
    assert!(copy(without, &file).unwrap_err().contains("scratch file in no such folder"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);

    let path = folder.path().join("x");
    std::fs::write(&path, file).unwrap();
    let mut text = Vec::new();
    assert!(without.copy_file(&path, &mut text).unwrap().has_records);
    assert!(text == residues.as_bytes());
}

#[test]
fn factors_are_refused_with_the_memory_that_suffices() {
    let file = format!("1\nb{}\n", "a".repeat(100_000));
    let streamer = Streamer { format: Some(Format::Factors), ..small("".as_ref()) };
    assert!(copy(streamer, file.as_bytes()).unwrap_err().contains("needs 3 MiB"));
    let text = copy(Streamer { memory: 3 << 20, ..streamer }, file.as_bytes()).unwrap();
    assert!(text == file[2..].trim().as_bytes());
}

#[test]
#[cfg_attr(not(feature = "compression"), ignore = "needs the feature `compression`")]
fn a_window_is_refused_with_the_memory_that_suffices() {
    let packed = |extension| {
        let folder = env!("CARGO_MANIFEST_DIR");
        std::fs::read(format!("{folder}/tests/packed/two-streams.{extension}")).unwrap()
    };
    // A frame with a window of 8 MiB, and a last block of one byte.
    let zstd = vec![0x28, 0xb5, 0x2f, 0xfd, 0, 0x68, 9, 0, 0, b'A'];
    // The header of the first block, changed to ask for 8 MiB.
    let mut xz = packed("xz");
    let end = 12 + 4 * usize::from(xz[12]);
    let filter = xz[..end].windows(2).rposition(|pair| pair == [0x21, 1]).unwrap();
    xz[filter + 2] = 22;
    let mut checksum = flate2::Crc::new();
    checksum.update(&xz[12..end]);
    xz[end..end + 4].copy_from_slice(&checksum.sum().to_le_bytes());
    let mut bzip2 = packed("bz2");
    bzip2[3] = b'9';
    for (file, needed) in [(xz, 9), (bzip2, 5), (zstd, 9)] {
        let within = |memory: u64| Streamer { memory: memory << 20, ..small("".as_ref()) };
        let error = copy(within(needed - 1), &file).unwrap_err();
        assert!(error.contains(&format!("needs {needed} MiB")), "{error}");
        assert_eq!(copy(within(needed), &file).unwrap(), read_as(None, "", &file).unwrap().bytes);
    }
}

#[test]
fn only_a_plain_raw_file_is_the_text_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let streamer = small(folder.path());
    let cases: [(&str, &[u8], bool); 6] = [
        ("long", &[7; 2 * BUFFER], true),
        ("empty", b"", true),
        ("letter", b"> you wrote\nThanks for the note\n", true),
        ("fasta", b">r\nACGT\n", false),
        ("empty.fa", b"", false),
        ("packed", &gzip(b"text"), false),
    ];
    for (name, file, is_text) in cases {
        let path = folder.path().join(name);
        std::fs::write(&path, file).unwrap();
        let found = streamer.as_it_is(&path).unwrap().map(|text| (text.len, text.notes));
        let notes = read_as(None, name, file).unwrap().notes;
        assert_eq!(found, is_text.then_some((file.len() as u64, notes)), "{name}");
    }
    let raw = Streamer { format: Some(Format::Raw), ..streamer };
    assert!(raw.as_it_is(&folder.path().join("packed")).unwrap().is_some());
    assert!(raw.as_it_is(&folder.path().join("absent")).is_err());
    if cfg!(target_os = "linux") {
        assert!(raw.as_it_is("/proc/version".as_ref()).unwrap().is_none());
        assert!(raw.as_it_is("/dev/null".as_ref()).unwrap().is_none());
    }
}
