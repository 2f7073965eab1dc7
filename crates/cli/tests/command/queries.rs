//! `index` and the commands that query, as a user runs them.

use crate::common::{Sandbox, finish, number};

const GENOME: &str = ">one first\nACGTAC\nGGAN\n>empty\n>two\nttacgt\n";
const MOTIF: &str = ">M1 TAC\nA [0 9 0]\nC [0 0 9]\nG [0 0 0]\nT [9 0 0]\n";

/// With spaces for tabs.
fn lines(sandbox: &Sandbox, line: &str) -> Vec<String> {
    sandbox.ok(line).lines().map(|row| row.replace('\t', " ")).collect()
}

fn with_index(options: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.fa", GENOME);
    sandbox.write("m.txt", MOTIF);
    sandbox.ok(&format!("index g.fa -o g.idx {options}"));
    sandbox
}

#[test]
fn every_kind_counts_and_locates_within_records() {
    for (kind, method) in [("", ""), ("", "--method child"), ("--kind fm", ""), ("--k 2", "")] {
        let sandbox = with_index(kind);
        assert_eq!(
            sandbox.ok(&format!("count g.idx acg N$T TTT {method}")),
            "acg\t3\nN$T\t0\nTTT\t0\n"
        );
        assert_eq!(
            lines(&sandbox, &format!("locate g.idx ACGT AN {method}")),
            ["one 0 4 ACGT", "two 2 6 ACGT", "one 8 10 AN"]
        );
        assert!(sandbox.ok("verify g.idx").starts_with("ok"));
        assert_eq!(sandbox.ok("lz g.idx"), sandbox.ok("lz g.fa"));
    }
}

#[test]
fn patterns_come_from_any_file_however_it_is_saved() {
    let sandbox = with_index("");
    let utf16: Vec<u8> = "\u{feff}ACG\r\nTA".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let gzip = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        std::io::Write::write_all(&mut encoder, text.as_bytes())
            .and_then(|()| encoder.finish())
            .unwrap()
    };
    for (name, contents) in [
        ("p.txt", "\u{feff}ACG \r\rTA".into()),
        ("p.txt", utf16),
        ("p.txt", ">a\nac\ng\n>b\nTA\n".into()),
        ("p.FQ", "@a\nACG\n+\n@@@\n@b\nTA\n+\nII\n".into()),
        ("p.gz", [gzip("ACG\n"), gzip("TA\n")].concat()),
    ] {
        sandbox.write(name, &contents);
        assert_eq!(
            lines(&sandbox, &format!("count g.idx T --patterns {name}")),
            ["T 4", "ACG 3", "TA 2"]
        );
        assert_eq!(
            finish(&mut sandbox.command("count g.idx --patterns -"), &contents).text(),
            "ACG\t3\nTA\t2\n"
        );
    }
    assert_eq!(lines(&sandbox, "count g.idx --patterns p.FQ --names"), ["a 3", "b 2"]);
}

#[test]
fn a_raw_index_matches_bytes_and_no_name_breaks_a_line() {
    let sandbox = Sandbox::new();
    sandbox.write("a\tb.txt", b">a\tA$\x1b\xff>a");
    sandbox.write("p", b">a\nA$\x1b\xff\na\tA\n>A\n");
    assert_eq!(finish(sandbox.command("index -o t.idx").arg("a\tb.txt"), b"").code, Some(0));
    assert_eq!(
        lines(&sandbox, "count t.idx --patterns p"),
        [">a 2", r"A$\u{1b}\xff 1", r"a\tA 1", ">A 0"]
    );
    assert_eq!(lines(&sandbox, "locate t.idx $"), [r"a\tb.txt 4 5 $"]);
}

#[test]
fn scan_prints_both_strands_in_forward_coordinates() {
    // 3 × log2(9.025 / 9.1 / 0.25)
    let right = ["one 2 5 M1 5.9642 -", "one 3 6 M1 5.9642 +", "two 1 4 M1 5.9642 +"];
    for (kind, flags) in [
        ("", "--threshold 5"),
        ("", "--pvalue 0.02 --method buckets --threads 1"),
        ("--k 2", "--threshold 5"),
    ] {
        assert_eq!(lines(&with_index(kind), &format!("scan g.idx m.txt {flags}")), right);
    }
    let sandbox = with_index("");
    let finished = sandbox.run("scan g.idx m.txt --background 3,2,2,3");
    assert_eq!((finished.code, finished.text()), (Some(0), String::new()));
    assert!(
        finished.stderr.contains("background: A 0.3, C 0.2, G 0.2, T 0.3")
            && finished.stderr.contains("1 of 1 motifs")
    );
    let all = lines(&sandbox, "scan g.idx m.txt --threshold -1e9");
    // 3 × log2(0.025 / 9.1 / 0.25)
    assert_eq!((all.len(), &*all[0]), (2 * (7 + 4), "one 0 3 M1 -19.5234 +"));
    assert!(
        sandbox.ok("scan g.idx m.txt --threshold 5 --list-thresholds").starts_with("M1\t3\t5.0000")
    );
}

#[test]
fn the_applications_keep_to_records() {
    let sandbox = with_index("");
    sandbox.write("q.fa", ">q\nCCGTAA\n>r\nGGAN\n");
    let mut pairs = lines(&sandbox, "repeats g.fa -l 4");
    pairs.sort();
    assert_eq!(pairs, ["one 0 4 two 2 6 4", "one 3 7 two 1 5 4"]);
    assert_eq!(
        lines(&sandbox, "repeats g.fa -l 4 --supermaximal"),
        ["one 0 4 1", "two 2 6 1", "one 3 7 2", "two 1 5 2"]
    );
    assert_eq!(
        lines(&sandbox, "mums g.idx q.fa -l 4"),
        ["one 1 5 q 1 5 4 +", "one 6 10 r 0 4 4 +"]
    );
    assert_eq!(
        lines(&sandbox, "mums g.fa q.fa -l 4 --unmatched n --both-strands"),
        ["one 1 5 q 1 5 4 +", "one 3 8 q 0 5 5 -", "two 0 5 q 1 6 5 -"]
    );
    assert_eq!(
        lines(&sandbox, "mems g.fa q.fa -l 4 --unmatched n --both-strands"),
        ["one 1 5 q 1 5 4 +", "two 0 5 q 1 6 5 -", "one 3 8 q 0 5 5 -",]
    );
    sandbox.write("twice.fa", ">t\nACGTT\n");
    assert_eq!(lines(&sandbox, "mums g.fa twice.fa -l 4"), [""; 0]);
    assert_eq!(
        lines(&sandbox, "mems g.fa twice.fa -l 4"),
        ["one 0 4 t 0 4 4 +", "two 2 6 t 0 4 4 +"]
    );
    assert_eq!(lines(&sandbox, "unique g.fa"), ["one 9 10 N"]);
    assert_eq!(
        lines(&sandbox, "lz --text abababb"),
        ["text 0 1 . .", "text 1 2 . .", "text 2 6 text 0", "text 6 7 text 1"]
    );
    assert_eq!(lines(&sandbox, "lz g.fa").last().unwrap(), "two 5 6 one 3");
    let statistics = lines(&sandbox, "matching-stats g.fa q.fa --unmatched N");
    assert_eq!(
        (statistics.len(), &*statistics[1], &*statistics[6], &*statistics[9]),
        (10, "q 1 4 one 1", "r 0 3 one 6", "r 3 0 . .")
    );
}

#[test]
fn the_applications_find_the_same_in_an_index_as_in_its_input() {
    let sandbox = Sandbox::new();
    // With T for U, the last two records change places in the suffix array.
    for genome in [GENOME, ">a\nGATTACA\n>b\nGAUA\n>c\nGATC\n"] {
        sandbox.write("g.fa", genome);
        for kind in ["esa", "lean"] {
            sandbox.ok(&format!("index g.fa --kind {kind} -o g.idx"));
            for line in ["repeats -l 2 @", "unique @", "mems -l 2 @ g.fa", "matching-stats @ @"] {
                let [indexed, plain] =
                    ["g.idx", "g.fa"].map(|file| sandbox.ok(&line.replace('@', file)));
                assert_eq!(indexed, plain, "{line}, {kind}");
            }
        }
    }
}

#[test]
fn an_application_reports_damage_in_the_suffix_array_that_it_takes_over() {
    let sandbox = Sandbox::new();
    sandbox.ok("index lambda --kind lean -o g.idx");
    let mut index = std::fs::read(sandbox.path("g.idx")).unwrap();
    let middle = index.len() / 2;
    index[middle] ^= 1;
    sandbox.write("g.idx", index);
    sandbox.assert_refused("mums g.idx lambda", "cannot use g.idx");
    // Of a query, only the text is read.
    assert_eq!(sandbox.ok("mums lambda g.idx").lines().count(), 1);
}

#[test]
fn unbwt_restores_what_build_transformed() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("build --text banana --emit bwt").stdout, b"\x04\0\0\0\0\0\0\0annbaa");
    for text in [&b""[..], b"\0\r\n\xff$"] {
        let transform = finish(&mut sandbox.command("build - --emit bwt"), text).stdout;
        assert_eq!(finish(&mut sandbox.command("unbwt -"), &transform).stdout, text);
    }
}

#[test]
fn faults_are_named_and_lose_nothing() {
    let sandbox = with_index("");
    let index = std::fs::read(sandbox.path("g.idx")).unwrap();
    sandbox.write("cut.idx", &index[..index.len() - 1]);
    sandbox.write("bad.fq", "@a\nACG\n+\nI\n");
    sandbox.write("p.fa", ">p\nMELIPFQ\n");
    sandbox.write("b.bwt", b"\x01\0\0\0\0\0\0\0ab");
    sandbox.ok("index g.fa --kind fm -o fm.idx");
    for (line, reason) in [
        ("count g.fa A", "not an index"),
        ("count . A", "regular file"),
        ("count nowhere A", "cannot open nowhere"),
        ("locate cut.idx A", "cut off"),
        ("repeats cut.idx", "cut off"),
        ("count g.idx --patterns bad.fq", "bad.fq: line 1"),
        ("count fm.idx A --method lcp", "only an esa index"),
        ("scan fm.idx m.txt", "esa or trust"),
        ("scan g.idx g.fa", "g.fa: line 2"),
        ("scan g.idx m.txt --pvalue 2", "at most 1"),
        ("scan g.idx m.txt --background 1,1", "4 positive numbers"),
        ("index g.fa -o g.fa", "also the input"),
        ("index bad.fq -o g.idx", "line 1"),
        ("index g.fa --k 0 -o g.idx", "at least 1"),
        ("index random:n=5G -o g.idx", "takes at most 4294967294"),
        ("index random:n=200M --kind trust -o g.idx", "takes at most 134217727"),
        ("mums g.fa p.fa --both-strands", "for nucleotides"),
        ("unbwt b.bwt -o g.idx", "transform of no text"),
        ("unbwt g.fa", "primary index is"),
        ("unbwt b.bwt -o b.bwt", "also the input"),
        ("bench --input lambda --builders sais,search-fm", "runs of their own"),
        ("bench --input lambda --builders search-fn", "no method is called"),
        ("bench --input lambda --builders motif-skip", "need --motifs"),
        ("bench --input lambda --builders sais --locate", "for search methods"),
        ("bench --suite search --patterns 900G", "do not fit"),
    ] {
        sandbox.assert_refused(line, reason);
    }
    assert!(std::fs::read(sandbox.path("g.idx")).unwrap() == index);
    assert_eq!(sandbox.run("verify cut.idx").code, Some(1));
}

#[test]
fn bench_races_every_method_and_reports_time_and_size() {
    let sandbox = with_index("");
    for (suite, flags, queries) in
        [("search", "--patterns 500", 500.0), ("motif", "--motifs m.txt --pvalue 0.02", 1.0)]
    {
        let table = sandbox.ok(&format!("bench --suite {suite} {flags} --runs 1 --out {suite}"));
        assert_eq!(sandbox.ok(&format!("report {suite}")), table);
        let mut rows = sandbox.rows(&format!("{suite}/summary.csv"));
        assert!(rows.iter().all(|row| row["status"] == if row["input"] == "lambda" { "ok" } else { "missing" }), "{table}");
        rows.retain(|row| row["input"] == "lambda");
        assert_eq!(
            rows.len(),
            sandbox.ok("list --methods").lines().filter(|line| line.starts_with(suite)).count()
        );
        for row in &rows {
            assert_eq!(
                (number(row, "queries"), &row["output_sha256"]),
                (queries, &rows[0]["output_sha256"])
            );
            assert!(
                ["ns_per_query", "index_ns", "matches"]
                    .iter()
                    .all(|column| number(row, column) > 0.0)
            );
            if row["builder"] == "search-binary" {
                assert!((number(row, "index_bytes_per_symbol") - 5.0).abs() < 0.02);
            }
        }
    }
    sandbox.ok("bench --input lambda --builders search-fm --patterns 400 --runs 1 --out fewer");
    sandbox.assert_refused("compare search fewer", "different queries");
    for (flag, occur) in [("absent", false), ("locate", true)] {
        let methods = "--builders search-fm,search-saved-fm --patterns 400 --runs 1";
        sandbox.ok(&format!("bench --input lambda {methods} --{flag} --out {flag}"));
        for row in sandbox.rows(&format!("{flag}/summary.csv")) {
            assert_eq!(number(&row, "matches") > 0.0, occur);
            assert!(number(&row, "index_bytes_per_symbol") > 0.6);
        }
        sandbox.assert_refused(&format!("compare fewer {flag}"), "different queries");
    }
    assert!(sandbox.ok("bench --suite motif --out none").contains("give --motifs FILE"));
}
