//! `explain` against the sources' figures, and `factorize`.

use crate::common::Sandbox;

fn column(table: &str, index: usize) -> String {
    let rows = table
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>())
        .filter(|row| row.len() == 5 && row[4].ends_with('$'));
    rows.map(|row| row[index]).collect::<Vec<_>>().join(" ")
}

#[test]
fn pelizzaris_table_1_1() {
    let sandbox = Sandbox::new();
    let table = sandbox.ok("explain sa --text YABBADABBADO");
    assert_eq!(column(&table, 1), "13 2 7 5 10 4 9 3 8 6 11 12 1");
    // The thesis prints 4 for the second entry; ABBAD has five symbols.
    assert_eq!(column(&table, 3), "0 5 1 2 0 3 1 4 0 1 0 0 /");
    assert_eq!(sandbox.ok("explain sa --text YABBADABBADO$"), table);
}

#[test]
fn pelizzaris_figures() {
    let sandbox = Sandbox::new();
    let full = sandbox.ok("explain tree --text YABBADABBADO");
    for line in [
        "BBAD (ABBAD)  link: (BBAD)",
        "AD (BAD)  link: (AD)",
        "D (D)  link: root",
        "YABBADABBADO$ [1]",
        "leaves, the last of each list: 13",
    ] {
        assert!(full.contains(line), "{line}\n{full}");
    }
    let lists = |k: usize| {
        let tree = sandbox.ok(&format!("explain tree --text YABBADABBADO --k {k}"));
        tree.lines()
            .filter(|line| line.contains('→'))
            .map(|line| line[line.find('[').unwrap()..].to_owned())
            .collect::<String>()
    };
    assert_eq!(lists(4), "[7 → 2][8 → 3]");
    assert_eq!(lists(2), "[7 → 2][10 → 5][9 → 4][8 → 3]");
}

#[test]
fn martins_example() {
    let text = Sandbox::new().ok("explain icfl --text aaabaacaabcadcaabca");
    for line in [
        "<aaa, baa, caabca, dcaabca>",
        "<a, aa, aabca>",
        "<ca, caabca>",
        "a [19, 3, 6, 12]",
        "0011",
        "SA = [19, 1, 2, 15, 8, 5, 3, 16, 9, 6, 12,",
    ] {
        assert!(text.contains(line), "{line}\n{text}");
    }
}

#[test]
fn martins_algorithms_are_shown_and_marked_where_they_are_wrong() {
    let sandbox = Sandbox::new();
    let text = sandbox.ok("explain icfl --text abaa");
    for line in ["SA = [4, 3, 1, 2]", "pseudocode: WRONG, it gives [4, 1, 3, 2]", "prose: right on"]
    {
        assert!(text.contains(line), "{line}\n{text}");
    }
    assert!(sandbox.ok("explain icfl --text abab").contains("prose: WRONG, it gives [1, 3, 4, 2]"));
    assert!(!sandbox.ok("explain icfl --text aaabaacaabcadcaabca").contains("WRONG"));
}

#[test]
fn symbols_stay_text_in_graphviz() {
    let sandbox = Sandbox::new();
    sandbox.write("odd", "\"\\\x1b$a");
    for topic in ["tree", "icfl"] {
        let dot = sandbox.ok(&format!("explain {topic} odd --dot"));
        assert!(
            dot.starts_with("digraph")
                && dot.contains(r#"\""#)
                && dot.contains(r"\\x1b\\x24")
                && !dot.contains('\x1b'),
            "{dot}"
        );
    }
}

#[test]
fn what_cannot_be_explained_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.assert_refused("explain sa lambda", "too many to read");
    sandbox.assert_refused(&format!("explain tree --text {}", "a".repeat(101)), "up to 100");
    sandbox.assert_refused("explain tree --text abc --k 0", "at least 1");
    sandbox.assert_refused("explain sa --text abc --dot", "--dot is for");
}

#[test]
fn factorize_prints_starts_and_lengths() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("factorize --text aaabaacaabcadcaabca"), "0\t3\n3\t3\n6\t6\n12\t7\n");
    assert_eq!(sandbox.ok("factorize --text banana --kind cfl"), "0\t1\n1\t2\n3\t2\n5\t1\n");
    for count in [1, 2, 5, 16, 17, 300] {
        assert_eq!(
            sandbox.ok(&format!("factorize factors:n=2k,count={count}")).lines().count(),
            count
        );
    }
    sandbox.assert_refused("factorize factors:n=10,count=5", "at least 15");
}

#[test]
fn a_file_of_factors_is_checked() {
    let sandbox = Sandbox::new();
    sandbox.write("good", "\u{feff}3\r\na \r\n\r\nbab\r\ncab");
    assert_eq!(sandbox.ok("build good --format factors --builder icfl"), "5\n0\n2\n6\n1\n3\n4\n");
    for (file, reason) in [
        ("3\na\nbc\nab\n", "line 3: factor 2, `bc`, is not an inverse Lyndon word"),
        ("2\nbab\nbb\n", "factor 1, `bab`, has a border"),
        ("3\na\nb\n", "announces 3 factors, and 2 follow"),
        ("a\nb\n", "line 1: a factor file starts with the number"),
    ] {
        sandbox.write("bad", file);
        sandbox.assert_refused("build bad --format factors", reason);
    }
}

#[test]
fn a_run_over_factor_counts_is_plotted() {
    let sandbox = Sandbox::new();
    sandbox.ok("bench --input factors:n=5k,count=1 --input factors:n=5k,count=100 --builders icfl --runs 1 --out r");
    assert!(sandbox.read("r/factors.svg").contains("ICFL factors"));
}

#[test]
fn the_lecture_notes_transform_and_searches() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("explain bwt --text ggtcagtc").contains("F = $accgggtt\nB = cctt$aggg\n"));
    let steps = |line: &str, goal: &str| -> Vec<String> {
        let page = sandbox.ok(&format!("explain search --text {line}"));
        let rows = page.lines().filter(|row| row.starts_with(goal));
        rows.map(|row| row.split_whitespace().skip(1).take(3).collect()).collect()
    };
    assert_eq!(steps("xabxab --pattern ab", "any"), ["147", "123"]);
    assert_eq!(steps("xabxab --pattern aba", "any"), ["147", "123", "333"]);
    // With LCP tables, M is 4, 2 and 3, as in the exercise.
    assert_eq!(steps("ababca --pattern ab", "first")[2..], ["048", "024", "234"]);
    assert!(
        sandbox.ok("explain search --text ababca").contains("rows 3 to 4, so it occurs at 1, 3.")
    );
}

#[test]
fn each_walk_through_a_builder_ends_with_the_sorted_suffixes() {
    let sandbox = Sandbox::new();
    let short = (1..=4).flat_map(|len| {
        (0..1 << len).map(move |code: u32| {
            (0..len).map(|i| if code >> i & 1 == 1 { 'b' } else { 'a' }).collect()
        })
    });
    for word in short.chain(["mississippi", "yabbadabbado", "abababababababab"].map(String::from)) {
        let word: String = word;
        let mut sa: Vec<usize> = (0..=word.len()).collect();
        sa.sort_by_key(|&start| &word[start..]);
        let line = |numbers: Vec<usize>| {
            numbers.iter().map(|number| format!(" {number}")).collect::<String>() + "\n"
        };
        for topic in ["doubling", "dc3", "sais"] {
            let page = sandbox.ok(&format!("explain {topic} --text {word}"));
            assert!(
                page.ends_with(&format!(
                    "SA ={}",
                    line(sa.iter().map(|start| start + 1).collect())
                )),
                "{page}"
            );
        }
        let shared = |pair: &[usize]| {
            word[pair[0]..].bytes().zip(word[pair[1]..].bytes()).take_while(|(a, b)| a == b).count()
        };
        let page = sandbox.ok(&format!("explain kasai --text {word}"));
        assert!(
            page.ends_with(&format!("LCP = 0{}", line(sa.windows(2).map(shared).collect()))),
            "{page}"
        );

        let found: Vec<String> = (0..word.len())
            .filter(|&at| word[at..].starts_with("aba"))
            .map(|at| (at + 1).to_string())
            .collect();
        let end = if found.is_empty() {
            "P does not occur.\n".into()
        } else {
            format!("P occurs at {}.\n", found.join(", "))
        };
        assert!(
            sandbox.ok(&format!("explain backward --text {word} --pattern aba")).ends_with(&end),
            "{word}"
        );
    }
}

#[test]
fn the_steps_on_mississippi_are_the_textbooks() {
    let sandbox = Sandbox::new();
    for (arguments, steps) in [
        ("doubling", &["4 2 is (2, 9) 4", "h = 8,"][..]),
        ("dc3", &["2 i s s 3", "5 i s s 3", "order of the sample's: 3 3 2 1 5 5 4", "Level 2:"]),
        ("sais", &["2 issi 2", "8 ippi$ 1", "the names are 2 2 1", "have the order 8 5 2"]),
        ("kasai", &["3 ssissippi$ 12 ssippi$ 3 1 3"]),
        (
            "backward --pattern ssi",
            &["i 1 0 4 2 to 5 i", "s 8 0 2 9 to 10 si", "s 8 2 4 11 to 12 ssi"],
        ),
    ] {
        let page = sandbox.ok(&format!("explain {arguments} --text mississippi"));
        let words = page.split_whitespace().collect::<Vec<_>>().join(" ");
        for step in steps {
            assert!(words.contains(step), "{step} in {page}");
        }
    }
}
