//! Collections as files: `index`, `extract`, `next`, `dedup` and `overlap`.

use std::io::{Read, Write};

use serde_json::Value;

use crate::common::Sandbox;

const NEWS: &str = concat!(
    "\u{feff}",
    r#"{"id": 1.50, "text": "Subscribe now! Cats \u00e9at fish.", "z": [1, {"text": 2}]}"#,
    "\r\n\n",
    r#"{"text":"Dogs \"bark\".\nSubscribe now! ","id":2}"#,
    "\n",
    r#"{"text": "Subscribe now!", "half": "\ud83d"}"#,
);

const CLEANED: &str = concat!(
    "\u{feff}",
    r#"{"id": 1.50, "text": "Subscribe now! Cats \u00e9at fish.", "z": [1, {"text": 2}]}"#,
    "\r\n\n",
    r#"{"text":"Dogs \"bark\".\n","id":2}"#,
    "\n",
    r#"{"text": "", "half": "\ud83d"}"#,
);

fn with_news() -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("corpus/old")).unwrap();
    sandbox.write("corpus/news.jsonl", NEWS);
    sandbox
}

fn bytes(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    std::fs::read(sandbox.path(name)).unwrap()
}

fn stored(ids: &[u16]) -> Vec<u8> {
    ids.iter().flat_map(|id| id.to_le_bytes()).collect()
}

#[test]
fn a_hit_leads_to_its_line_and_its_surroundings() {
    let sandbox = with_news();
    for kind in ["esa", "lean", "fm", "trust"] {
        let finished = sandbox.run(&format!("index corpus --field text --kind {kind} -o idx"));
        assert_eq!((finished.code, &*finished.stderr), (Some(0), ""));
        assert_eq!(
            sandbox.ok("locate idx Subscribe --context 3 --limit 2"),
            "corpus/news.jsonl:1\t0\t9\tSubscribe\tSubscribe no\ncorpus/news.jsonl:3\t13\t22\tSubscribe\t\".\\nSubscribe no\n"
        );
        assert_eq!(
            sandbox.ok("extract idx corpus/news.jsonl:3"),
            "Dogs \"bark\".\nSubscribe now! "
        );
        assert_eq!(sandbox.ok("extract idx 0 20 24"), "éat");
        assert_eq!(sandbox.ok("next idx s"), "c\t3\n \t2\nh\t1\n");
        assert_eq!(sandbox.ok("next idx snow --longest"), "!\t3\n");
        assert_eq!(sandbox.ok("count idx subscribe"), "subscribe\t0\n");
    }
    sandbox.assert_refused("extract idx corpus/news.jsonl:2", "the first is corpus/news.jsonl:1");
    sandbox.assert_refused("extract idx 2 0 15", "which has 14 symbols");
    sandbox.assert_refused("kmers idx", "holds documents");
}

#[test]
fn several_genomes_are_sequences_that_know_their_files() {
    let sandbox = Sandbox::new();
    sandbox.write("a.fa", ">chr1\nacgt\n");
    sandbox.write("empty.fa", "");
    sandbox.write("b.fa", ">chr1\nTT\nGTA\n>chr2\nAC\n");
    sandbox.run("index empty.fa a.fa empty.fa b.fa -o idx");
    assert_eq!(sandbox.ok("locate idx gt"), "a.fa:chr1\t2\t4\tgt\nb.fa:chr1\t2\t4\tgt\n");
    assert_eq!(sandbox.ok("corpus write idx"), "ACGT$TTGTA$AC");
    sandbox.assert_refused("dedup a.fa b.fa -l 2 -o out", "is read as sequences");
    sandbox.write("notes", "text");
    assert!(
        sandbox.run("index a.fa notes -o idx").stderr.contains("a.fa, which is read byte for byte")
    );
}

#[test]
fn dedup_changes_nothing_but_the_repeats() {
    let sandbox = with_news();
    sandbox.write("corpus/README.md", "About");
    sandbox.write("corpus/old/more.jsonl", "{\"text\": \"1 Subscribe now! 2\"}\n");
    let finished = sandbox.run("dedup corpus --field text -l 10 -o out --ranges ranges");
    assert!(finished.stderr.contains("without corpus/README.md"), "{}", finished.stderr);
    assert!(
        finished.text().starts_with("44 of 90 symbols (48.89%) were removed, in 3 of 4 documents"),
        "{}",
        finished.text()
    );
    assert_eq!(sandbox.read("out/news.jsonl"), CLEANED);
    assert_eq!(sandbox.read("out/old/more.jsonl"), "{\"text\": \"1 2\"}\n");
    assert_eq!(sandbox.read("ranges"), "1\t13\t28\n2\t0\t14\n3\t2\t17\n");
    let report: Value = serde_json::from_str(
        &sandbox.ok("dedup corpus/news.jsonl --field text -l 10 --keep none --json"),
    )
    .unwrap();
    assert_eq!(
        (&report["commonest"][0]["ranges"], &report["commonest"][0]["text"]),
        (&3.into(), &"Subscribe ".into())
    );
}

#[test]
fn a_compressed_file_stays_so() {
    let sandbox = with_news();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(NEWS.as_bytes()).unwrap();
    sandbox.write("news.jsonl.gz", encoder.finish().unwrap());
    sandbox.ok("dedup news.jsonl.gz --field text -l 10 -o out");
    let mut cleaned = String::new();
    flate2::read::GzDecoder::new(&bytes(&sandbox, "out/news.jsonl.gz")[..])
        .read_to_string(&mut cleaned)
        .unwrap();
    assert_eq!(cleaned, CLEANED);
    for (tool, ending) in [("xz", "xz"), ("lzma", "lzma"), ("bzip2", "bz2"), ("zstd", "zst")] {
        if crate::common::has_tools("a_compressed_file_stays_so", &[tool]) {
            let name = format!("news.jsonl.{ending}");
            let line = format!(
                "{tool} < corpus/news.jsonl > {name}; suffixlab dedup {name} --field text -l 10 -o out >&2; {tool} -d < out/{name}"
            );
            assert_eq!(sandbox.shell(&line).text(), CLEANED);
        }
    }
}

#[test]
fn a_bad_line_is_named_and_nothing_is_written() {
    let sandbox = with_news();
    for (line, reason) in [
        (&b"{\"body\": \"x\"}"[..], r#"line 2 has no field "text", only ["body"]"#),
        (b"{\"text\": null}", "line 2 has null in its field"),
        (b"{\"text\": \"x\"} y", "line 2 is no JSON object"),
        (b"{\"text\": \"x", "line 2 ends within its object"),
        (b"[{\"text\": \"x\"}]", "line 2 starts an array"),
        (b"{\"text\": \"\xe9\"}", "line 2 is not UTF-8"),
    ] {
        sandbox.write("corpus/old/bad.jsonl", [b"{\"text\": \"good\"}\n", line].concat());
        for command in ["dedup corpus -l 5 -o out", "index corpus -o idx"] {
            sandbox.assert_refused(
                &format!("{command} --field text"),
                &format!("corpus/old/bad.jsonl: {reason}"),
            );
        }
        assert!(
            sandbox.path("out").read_dir().unwrap().count() == 0 && !sandbox.path("idx").exists()
        );
    }
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let sandbox = with_news();
    sandbox.write("news.jsonl", NEWS);
    for (line, reason) in [
        ("corpus -o corpus", "is also an input"),
        ("corpus/news.jsonl -o corpus/old/..", "is also an input"),
        ("corpus --ranges corpus/news.jsonl", "is also the input"),
        ("news.jsonl corpus/news.jsonl -o out", "would both become"),
        ("- -o out", "is no file"),
    ] {
        sandbox.assert_refused(&format!("dedup {line} --field text -l 5"), reason);
    }
    assert_eq!(sandbox.read("corpus/news.jsonl"), NEWS);
    assert!(sandbox.run("dedup corpus -l 5").stderr.contains("--field NAME"));
}

#[test]
fn tokens_keep_their_ends_and_their_header() {
    let sandbox = Sandbox::new();
    let (ids, kept) = (
        stored(&[1, 2, 3, 999, 999, 4, 1, 2, 3, 999, 2, 3]),
        stored(&[1, 2, 3, 999, 999, 4, 999, 2, 3]),
    );
    sandbox.write("t.bin", &ids);
    assert_eq!(
        sandbox.ok("dedup t.bin --symbols u16 --end-id 999 -l 3 -o out --ranges -"),
        "2\t1\t4\n"
    );
    assert_eq!(bytes(&sandbox, "out/t.bin"), kept);
    let header = "{'descr': '<u2', 'fortran_order': False, 'shape': (12,)}\n";
    sandbox.write(
        "t.npy",
        [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), &ids].concat(),
    );
    sandbox.ok("dedup t.npy --symbols u16 --end-id 999 -l 3 -o out");
    assert_eq!(sandbox.run("corpus write out/t.npy --symbols u16").stdout, kept);
    sandbox.write("t.jsonl", "{\"ids\": [1, 2, 3]}\n{\"ids\": [4, 1, 2, 3]}\n");
    sandbox.ok("dedup t.jsonl --symbols u16 --field ids -l 3 -o out");
    assert_eq!(sandbox.read("out/t.jsonl"), "{\"ids\": [1, 2, 3]}\n{\"ids\": [4]}\n");

    sandbox.ok("index t.bin --symbols u16 --end-id 999 -o idx");
    assert_eq!(
        sandbox.ok("locate idx 1,2 --context 2"),
        "t.bin:1\t0\t2\t1,2\t1 2 3\nt.bin:3\t1\t3\t1,2\t4 1 2 3\n"
    );
    assert_eq!(sandbox.ok("next idx 9,2 --longest") + &sandbox.ok("next idx 3"), "3\t3\n");
    assert_eq!(sandbox.ok("extract idx t.bin:3 1"), "1 2 3\n");
    assert!(
        sandbox
            .run("dedup t.bin --symbols u16 --end-id 7 -l 3")
            .stderr
            .contains("does not have the id 7")
    );
    sandbox.assert_refused("dedup t.bin --end-id 7 -l 3", "--symbols");
}

fn megatron_index(lens: &[u32], firsts: &[u64]) -> Vec<u8> {
    let mut file = [&b"MMIDIDX\0\0"[..], &1u64.to_le_bytes(), &[8]].concat();
    file.extend([lens.len(), firsts.len()].map(|count| (count as u64).to_le_bytes()).concat());
    file.extend(lens.iter().flat_map(|len| len.to_le_bytes()));
    file.extend(
        (0..lens.len())
            .flat_map(|end| (2 * u64::from(lens[..end].iter().sum::<u32>())).to_le_bytes()),
    );
    file.extend(firsts.iter().flat_map(|first| first.to_le_bytes()));
    file
}

#[test]
fn a_megatron_data_set_gets_a_new_index() {
    let sandbox = Sandbox::new();
    sandbox.write("set.bin", stored(&[1, 2, 3, 7, 1, 2, 3, 8, 3, 7]));
    sandbox.write("set.idx", megatron_index(&[3, 0, 2, 3, 2], &[0, 1, 2, 4, 5]));
    for input in ["set.idx", "set.bin", "set.bin set.idx"] {
        assert_eq!(sandbox.ok(&format!("dedup {input} -l 2 -o out --ranges -")), "2\t1\t4\n");
        assert_eq!(bytes(&sandbox, "out/set.bin"), stored(&[1, 2, 3, 7, 8, 3, 7]));
        assert_eq!(
            bytes(&sandbox, "out/set.idx"),
            megatron_index(&[3, 0, 1, 1, 2], &[0, 1, 2, 4, 5])
        );
    }
    sandbox.ok("index set.idx -o saved");
    assert_eq!(sandbox.ok("locate saved 3,7"), "set.bin:4\t0\t2\t3,7\n");
    sandbox.assert_refused("dedup set.bin --symbols u32 -l 2", "has u16 symbols");
    sandbox.write("set.bin", stored(&[1, 2, 3]));
    sandbox.assert_refused("dedup set.bin -l 2", "fewer tokens than");
}

#[test]
fn overlap_gives_a_line_for_each_test() {
    let sandbox = with_news();
    sandbox.write(
        "tests.jsonl",
        "{\"q\": \"Do Cats éat?\"}\n{\"q\": \"fish.Dogs\"}\n{\"q\": \"fish.Dogs\"}\n",
    );
    sandbox.ok("index corpus --field text --kind fm -o idx");
    let expected =
        "tests.jsonl:1\t13\t10\t0.7692\ntests.jsonl:2\t9\t0\t0.0000\ntests.jsonl:3\t9\t0\t0.0000\n";
    assert_eq!(sandbox.ok("overlap corpus tests.jsonl --field text --test-field q -l 6"), expected);
    assert_eq!(sandbox.ok("overlap idx tests.jsonl --field q -l 6"), expected);
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_dedup_resumes_and_keeps_to_its_budget() {
    let sandbox = Sandbox::new();
    sandbox.ok("corpus write mutated:n=12M,copies=3,rate=0.01 -o text");
    let line = "dedup text -l 60 --memory 30M --scratch scratch --ranges ranges";
    let mut child = sandbox.command(line).spawn().unwrap();
    let has_a_slab = || {
        let folders = sandbox.path("scratch").read_dir().into_iter().flatten().flatten();
        let mut files =
            folders.flat_map(|folder| folder.path().read_dir().into_iter().flatten().flatten());
        files.any(|file| file.file_name().to_string_lossy().starts_with("slab-"))
    };
    while !has_a_slab() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(!sandbox.path("ranges").exists());
    assert!(sandbox.run(line).stderr.contains("resuming"));
    assert!(sandbox.read("ranges") == sandbox.ok("dedup text -l 60 --ranges -"));
    assert!(crate::beyond_memory::peak_memory(sandbox.command(line).spawn().unwrap()) < 30_000_000);
    assert_eq!(sandbox.path("scratch").read_dir().unwrap().count(), 0);
}

#[test]
fn a_long_line_is_divided_between_characters_and_its_refusal_names_a_budget_that_does() {
    let sandbox = Sandbox::new();
    // Its pieces differ in length, so that blocks end at every place in them.
    let (mut written, mut text) = (String::new(), String::new());
    for number in 0..300_000 {
        written += &format!(r#"\ud83d\ude00\\u00e9\u00e9é\"{number}"#);
        text += &format!("😀\\u00e9éé\"{number}");
    }
    sandbox.write("long.jsonl", format!("{{\"t\":\"{written}\"}}\n{{\"t\":\"{written}!\"}}\n"));
    let line = "dedup long.jsonl --field t -l 50 -o out --scratch .";
    let refusal = sandbox.run(&format!("{line} --memory 28M")).stderr;
    assert!(refusal.contains("line 1 needs"), "{refusal}");
    let (_, budget) = refusal.split_once("needs at least ").unwrap();
    sandbox.ok(&format!("{line} --memory {}", budget.trim()));
    assert!(
        sandbox.read("out/long.jsonl") == format!("{{\"t\":\"{written}\"}}\n{{\"t\":\"!\"}}\n")
    );
    sandbox.ok("index long.jsonl --field t --kind lean -o idx");
    assert!(sandbox.ok("extract idx 0") == text);
}
