//! The claims of Pelizzari's chapter 4 and conclusions, on space and time.

use suffixlab_results::stats::{Estimate, paired_ratio};
use suffixlab_results::{Cell, Evidence};

use super::gaps::{Gaps, either};
use super::ledger::{Claims, Finding, Verdict, always, mostly, range};
use crate::format::{thousands, with_interval};
use crate::grid::{Grid, push_new};
use crate::thesis::curves::working_space;
use crate::thesis::lookup::cells;
use crate::thesis::model::Counts;
use crate::thesis::plan::K;
use crate::thesis::published::{self, Source, Text};
use crate::thesis::{advice, space, time};

/// A formula accounts for a measurement if it is within this share of it.
const NEAR: f64 = 0.25;

/// The last chapter has no number.
const CONCLUSIONS: &str = "conclusions";

/// Both of Pelizzari's builders on one text at one k.
struct Case<'a> {
    text: &'a Text,
    k: usize,
    counts: Counts,
    illi: &'a Cell,
    esa: &'a Cell,
    /// illi-TST's time over TruST-ESA's.
    ratio: Option<Estimate>,
}

impl Case<'_> {
    fn is_repeated(&self) -> bool {
        self.text.class == "repeated"
    }

    fn esa_is_smaller_by_model(&self) -> bool {
        self.counts.esa() < self.counts.illi()
    }

    fn esa_is_smaller(&self) -> bool {
        self.esa.peak_heap_bytes < self.illi.peak_heap_bytes
    }

    fn esa_is_faster(&self) -> bool {
        self.ratio.is_some_and(|ratio| ratio.is_above(1.0))
    }

    fn illi_is_faster(&self) -> bool {
        self.ratio.is_some_and(|ratio| ratio.is_below(1.0))
    }
}

pub(super) fn add(claims: &mut Claims, grid: &Grid, texts: &[Text], gaps: &Gaps) {
    let mut cases = Vec::new();
    for text in texts.iter().filter(|text| text.source != Source::StandIn) {
        for k in K {
            if let [Some(illi), Some(esa), _] = cells(grid, text, k).0
                && let Some(counts) = Counts::of(illi)
            {
                cases.push(Case { text, k, counts, illi, esa, ratio: grid.ratio(illi, esa) });
            }
        }
    }
    space_model(claims, &cases, texts, gaps);
    space_compared(claims, &cases, grid, texts, gaps);
    time_compared(claims, &cases, grid, texts, gaps);
}

fn space_model(claims: &mut Claims, cases: &[Case], texts: &[Text], gaps: &Gaps) {
    let claim = "Table 4.1 has the right number of distinct symbols for each text.";
    claims.add(("4", "alphabets", claim), &gaps.own_trees, alphabets(cases, texts));

    let shares = |repeated: bool| {
        let kept =
            cases.iter().filter(|case| case.is_repeated() == repeated).map(|case| case.counts);
        let both = kept.flat_map(|tree| [tree.nodes / tree.n, tree.master_leaves / tree.n]);
        range(&both.collect::<Vec<_>>())
    };
    let claim =
        "At worst a tree has one internal node, or one master leaf, for each symbol of its text.";
    let worst = shares(false).and_then(|(_, most)| {
        Finding::new(
            Verdict::of((most - 1.0).abs() < 0.005),
            format!("the most is {most:.2} a symbol"),
        )
    });
    claims.add(("4.1.1", "most-nodes", claim), &gaps.trees, worst);
    let claim = "On repeated text, the internal nodes and the master leaves are each a few thousandths of the text's length.";
    let least = shares(true).and_then(|(least, most)| {
        let grounds = format!("they are {least:.5} to {most:.5} of it");
        Finding::new(Verdict::of((0.001..0.01).contains(&most)), grounds)
    });
    claims.add(("4.1.1", "fewest-nodes", claim), &gaps.own_trees, least);

    let illi = cases.iter().filter_map(|case| Some(working_space(case.illi)? / case.counts.illi()));
    let claim = "illi-TST needs 7 bytes of working space for each internal node, and 11 for each master leaf.";
    claims.add(("4.1.1", "illi-space", claim), &gaps.trees, accounts_for(illi.collect()));
    let esa = cases.iter().filter_map(|case| Some(working_space(case.esa)? / case.counts.esa()));
    let claim = "TruST-ESA needs 7.25 bytes of working space for each symbol.";
    claims.add(("4.1.2", "esa-space", claim), &gaps.trees, accounts_for(esa.collect()));

    let claim = "Usually few LCP values are above 255, so that one byte holds nearly all of them.";
    claims.add(("4.1.2", "short-lcps", claim), &gaps.counts, long_lcps(claims.evidence));
    let levels = cases.iter().map(|case| 4.0 * case.counts.height / case.counts.n < 0.01);
    let claim =
        "The 4 bytes that TruST-ESA keeps for each level of the tree usually add next to nothing.";
    claims.add(
        ("4.1.2", "levels", claim),
        &gaps.trees,
        mostly("they add under 0.01 bytes a symbol", levels.collect()),
    );
}

fn space_compared(claims: &mut Claims, cases: &[Case], grid: &Grid, texts: &[Text], gaps: &Gaps) {
    let rows = space::rows(grid, texts, claims.evidence);
    let agreement = |source: Source| {
        let agree = rows.iter().filter(|row| row.source == source).filter_map(|row| row.agrees);
        mostly("the formulas give both published figures", agree.collect())
    };
    let claim = "On the five texts that are still to be had, the figures of Table 4.1 follow from Pelizzari's formulas for working space, to the printed digit.";
    claims.add(("4.1", "table-4.1-same", claim), &gaps.own_trees, agreement(Source::SameText));
    // Fewer draws give other margins, so they settle nothing.
    let claim = "On random texts, the figures of Table 4.1 follow from Pelizzari's formulas for working space, within the spread of many draws.";
    claims.add(
        ("4.1", "table-4.1-random", claim),
        &gaps.draws,
        agreement(Source::FreshDraw).map(Finding::unsettled),
    );

    // The claim is judged by the formulas and by the measured peaks. `holds` takes the wins and the cases.
    let judge = |keep: fn(&Case) -> bool, holds: fn(usize, usize) -> bool, settling: Verdict| {
        let kept: Vec<&Case> = cases.iter().filter(|case| keep(case)).collect();
        let by_model = kept.iter().filter(|case| case.esa_is_smaller_by_model()).count();
        let measured = kept.iter().filter(|case| case.esa_is_smaller()).count();
        let all = kept.len();
        let grounds = format!(
            "of {all} cases, TruST-ESA needs less in {by_model} by the formulas and in {measured} as measured"
        );
        let agreeing = [by_model, measured].into_iter().filter(|&wins| holds(wins, all)).count();
        Finding::settled_by(settling, Verdict::of_share(agreeing, 2), grounds).filter(|_| all > 0)
    };
    let claim = "Neither illi-TST nor TruST-ESA always needs less memory than the other.";
    let neither = judge(|_| true, |wins, all| 0 < wins && wins < all, Verdict::Holds);
    claims.add(("4.1", "neither", claim), &gaps.trees, neither);
    let claim = "On some texts, TruST-ESA needs less memory than illi-TST already at k = 4.";
    let early = judge(|case| case.k == 4, |wins, _| wins > 0, Verdict::Holds);
    claims.add(("4.1", "esa-early", claim), &gaps.trees, early);
    let claim = "Table 4.2 says rightly whether illi-TST or TruST-ESA needs less memory, for each kind of text and each range of k.";
    let advice = mostly(
        "the formulas and the measurements both give its advice",
        advice::agreement(grid, texts),
    );
    claims.add(("4.1", "table-4.2", claim), &gaps.trees, advice.map(Finding::unsettled));
    let claim =
        "Above k = 10, TruST-ESA always needs less memory than illi-TST, except on repeated text.";
    let late =
        judge(|case| case.k > 10 && !case.is_repeated(), |wins, all| wins == all, Verdict::Fails);
    claims.add((CONCLUSIONS, "esa-late", claim), &gaps.trees, late);
}

fn time_compared(claims: &mut Claims, cases: &[Case], grid: &Grid, texts: &[Text], gaps: &Gaps) {
    let gap = &either(&gaps.trees, &gaps.timing);
    let rows = time::rows(grid, texts);
    let winners: Vec<Option<bool>> =
        time::compared(&rows).map(|(then, now)| time::has_same_winner(then, now)).collect();
    let decided =
        mostly("the same one is faster here", winners.iter().flatten().copied().collect());
    let is_open = winners.contains(&None)
        && !(winners.contains(&Some(true)) && winners.contains(&Some(false)));
    let found = decided.and_then(|found| {
        if is_open { Finding::within_noise(&found.grounds) } else { Some(found.unsettled()) }
    });
    let claim = "Table 4.3 shows rightly which of illi-TST and TruST-ESA is faster on each text.";
    claims.add(("4.2", "table-4.3", claim), gap, found);
    let claim = "TruST-ESA's lead in time over illi-TST grows with the length of the text.";
    claims.add(("4.2", "lead-grows", claim), gap, lead_by_length(cases, grid));

    let illi_wins = cases.iter().filter(|case| case.illi_is_faster()).count();
    let esa_wins = cases.iter().filter(|case| case.esa_is_faster()).count();
    let grounds = format!(
        "of {} cases here, illi-TST is faster in {illi_wins} and TruST-ESA in {esa_wins}",
        cases.len()
    );
    // A case whose median favours illi-TST may be the one that the claims turn on.
    let is_open =
        illi_wins == 0 && cases.iter().any(|case| case.ratio.is_none_or(|ratio| ratio.value < 1.0));
    let unless_open = |verdict, grounds: String| match is_open {
        true => Finding::within_noise(&grounds),
        false => Finding::new(verdict, grounds).filter(|_| !cases.is_empty()),
    };
    let claim = "On some texts, illi-TST is faster than TruST-ESA.";
    claims.add(
        ("4.2", "illi-sometimes", claim),
        gap,
        unless_open(Verdict::of(illi_wins > 0), grounds.clone()),
    );
    let against = rows.iter().filter(|row| row.published_ratio < 1.0).count();
    let grounds = format!(
        "{grounds}; in Pelizzari's own Table 4.3, illi-TST is faster in {against} of {} rows",
        rows.len()
    );
    let unrefuted = usize::from(illi_wins == 0) + usize::from(against == 0);
    let claim = "For speed, TruST-ESA is always a better choice than illi-TST.";
    claims.add(
        (CONCLUSIONS, "esa-always", claim),
        gap,
        unless_open(Verdict::of_share(unrefuted, 2), grounds),
    );

    let deep: Vec<&Case> =
        cases.iter().filter(|case| case.k == 30 && !case.is_repeated()).collect();
    let is_refuted = deep.iter().any(|case| !case.esa_is_smaller() || case.illi_is_faster());
    let better: Vec<bool> =
        deep.iter().map(|case| case.esa_is_smaller() && case.esa_is_faster()).collect();
    let is_open = !is_refuted && better.contains(&false);
    let found = always("it is smaller and faster", better);
    let found = found.and_then(|found| {
        if is_open { Finding::within_noise(&found.grounds) } else { Some(found.unsettled()) }
    });
    let claim = "At k = 30, a depth for matching motifs, TruST-ESA needs less memory and less time than illi-TST, except on repeated text.";
    claims.add((CONCLUSIONS, "esa-at-30", claim), gap, found);
}

fn alphabets(cases: &[Case], texts: &[Text]) -> Option<Finding> {
    let (mut compared, mut wrong) = (Vec::new(), Vec::new());
    for (row, text) in published::rows(suffixlab_bench_data::THESIS_TABLE_4_1, texts) {
        let case = cases.iter().find(|case| case.text.input == text.input);
        if let Some(sigma) = case.and_then(|case| case.illi.sigma)
            && text.source == Source::SameText
        {
            push_new(&mut compared, &text.name);
            if sigma != row.sigma {
                push_new(
                    &mut wrong,
                    format!("; {} has {sigma} symbols, not {}", text.name, row.sigma),
                );
            }
        }
    }
    let (right, all) = (compared.len() - wrong.len(), compared.len());
    let grounds = format!("{right} of {all} are right{}", wrong.concat());
    Finding::settled_by(Verdict::InPart, Verdict::of_share(right, all), grounds).filter(|_| all > 0)
}

fn long_lcps(evidence: &Evidence) -> Option<Finding> {
    let mut many = Vec::new();
    for text in evidence.texts.iter().filter(|text| text.long_lcps > text.n / 20) {
        let share = 100.0 * text.long_lcps as f64 / text.n.max(1) as f64;
        many.push(format!("; {share:.1}% on {}", published::name_of(&text.input)));
    }
    let all = evidence.texts.len();
    let few = all - many.len();
    let grounds = format!("at most 5% are on {few} of {all} texts{}", many.concat());
    Finding::settled_by(Verdict::InPart, Verdict::of_share(few, all), grounds).filter(|_| all > 0)
}

/// `ratios` are of the measurement to the formula.
fn accounts_for(ratios: Vec<f64>) -> Option<Finding> {
    let near = ratios.iter().map(|ratio| (ratio - 1.0).abs() <= NEAR).collect();
    let mut found =
        mostly("the measured peak, less the finished tree, is within a quarter of that", near)?;
    let below = ratios.iter().filter(|&&ratio| ratio < 1.0 - NEAR).count();
    let above = ratios.iter().filter(|&&ratio| ratio > 1.0 + NEAR).count();
    if below + above > 0 {
        found.grounds += &format!(", lower in {below} and higher in {above}");
    }
    Some(found)
}

/// The longest random texts against the shortest.
fn lead_by_length(cases: &[Case], grid: &Grid) -> Option<Finding> {
    let random = || cases.iter().filter(|case| case.text.source == Source::FreshDraw);
    let mut lengths = Vec::new();
    for case in random() {
        push_new(&mut lengths, case.text.n);
    }
    let (mut leads, mut grounds) = (Vec::new(), Vec::new());
    for n in lengths {
        let (illi, esa): (Vec<&Cell>, Vec<&Cell>) =
            random().filter(|case| case.text.n == n).map(|case| (case.illi, case.esa)).unzip();
        let lead = paired_ratio(&grid.mean_of_each_round(&illi), &grid.mean_of_each_round(&esa))?;
        leads.push(lead);
        grounds.push(format!("{} at {} symbols", with_interval(lead), thousands(n)));
    }
    let grounds =
        format!("on random texts, illi-TST's time over TruST-ESA's is {}", grounds.join(", "));
    let [shortest, .., longest] = leads[..] else { return None };
    let [low, high] = shortest.interval?;
    if longest.is_above(high) || longest.is_below(low) {
        Finding::new(Verdict::of(longest.value > high), grounds)
    } else {
        Finding::within_noise(&grounds)
    }
}
