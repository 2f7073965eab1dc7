//! Collects claims with their verdicts, and makes a table of them.

use anyhow::Result;
use serde::Serialize;
use suffixlab_results::{Check, Evidence, to_csv};

use super::gaps::Gap;
use super::terms::terms_in;
use crate::document::Table;
use crate::format::{printable, thousands};
use crate::thesis::regenerated::Regenerated;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::thesis) enum Verdict {
    Holds,
    InPart,
    Fails,
    #[default]
    NotRun,
}

impl Verdict {
    pub(super) const ALL: [Self; 4] = [Self::Holds, Self::InPart, Self::Fails, Self::NotRun];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::InPart => "in part",
            Self::Fails => "fails",
            Self::NotRun => "not run",
        }
    }

    /// Of a claim that one counterexample refutes.
    pub(super) fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }

    /// Of several figures, or of what is said to be usual.
    pub(super) fn of_share(right: usize, all: usize) -> Self {
        if right > 0 && right < all { Self::InPart } else { Self::of(right == all) }
    }
}

/// What the evidence at hand says of a claim.
pub(super) struct Finding {
    verdict: Verdict,
    pub(super) grounds: String,
    /// Whether more texts could not change the verdict.
    is_settled: bool,
}

impl Finding {
    pub(super) fn new(verdict: Verdict, grounds: String) -> Option<Self> {
        Some(Self { verdict, grounds, is_settled: false })
    }

    /// The same for a claim that some of the texts can settle, by giving it the verdict `settling`.
    pub(super) fn settled_by(settling: Verdict, verdict: Verdict, grounds: String) -> Option<Self> {
        Some(Self { verdict, grounds, is_settled: verdict == settling })
    }

    /// The same without a verdict, for times that are too close to call.
    pub(super) fn within_noise(grounds: &str) -> Option<Self> {
        Self::new(
            Verdict::NotRun,
            format!(
                "{grounds}; that is within the noise of this run, and more --runs may decide it"
            ),
        )
    }

    /// For evidence that is itself in doubt, so that no part of it settles anything.
    pub(super) fn unsettled(self) -> Self {
        Self { is_settled: false, ..self }
    }
}

/// A row of the CSV file.
#[derive(Default, Serialize)]
pub(super) struct Claim {
    section: &'static str,
    pub(super) claim: &'static str,
    pub(super) verdict: Verdict,
    #[serde(with = "suffixlab_results::csv_text")]
    pub(super) evidence: String,
    /// What programs and the summary know it by.
    pub(super) id: &'static str,
    /// What readers know it by, such as M12.
    pub(super) number: String,
    terms: String,
}

/// A claim's section in its thesis, its id and its wording.
pub(super) type Statement = (&'static str, &'static str, &'static str);

pub(in crate::thesis) struct Claims<'a> {
    pub(super) author: &'static str,
    method: &'static str,
    pub(super) evidence: &'a Evidence,
    pub(super) rows: Vec<Claim>,
}

impl<'a> Claims<'a> {
    pub(super) fn new(author: &'static str, method: &'static str, evidence: &'a Evidence) -> Self {
        Self { author, method, evidence, rows: Vec::new() }
    }

    /// With a `gap` in its evidence, a claim gets a verdict only if that is settled.
    pub(super) fn add(
        &mut self,
        (section, id, claim): Statement,
        gap: &Gap,
        finding: Option<Finding>,
    ) {
        let (verdict, evidence) = match (finding, gap) {
            (Some(found), None) => (found.verdict, found.grounds),
            (Some(found), Some(_)) if found.is_settled => (
                found.verdict,
                format!("{}; the texts that this run lacks cannot change that", found.grounds),
            ),
            (_, gap) => (
                Verdict::NotRun,
                format!("this run lacks {}", gap.as_deref().unwrap_or("the evidence")),
            ),
        };
        let number = format!("{}{}", &self.author[..1], self.rows.len() + 1);
        let terms = terms_in(self.author, claim);
        self.rows.push(Claim { section, claim, verdict, evidence, id, number, terms });
    }

    fn check(&self, name: &str) -> Option<&'a Check> {
        self.evidence.checks.iter().find(|check| check.name == name && check.cases > 0)
    }

    /// A general statement, by the check that has its id.
    pub(super) fn on_words(&mut self, statement: Statement) {
        let finding = self.check(statement.1).and_then(|check| {
            let words = thousands(check.cases);
            if check.failures == 0 {
                return Finding::new(Verdict::Holds, format!("true on all {words} words tried"));
            }
            let (failures, first) = (thousands(check.failures), &check.first_failure);
            Finding::new(
                Verdict::Fails,
                format!("false on {failures} of {words} words, the shortest being {first}"),
            )
        });
        let gap = finding.is_none().then(|| "the checks on short words".into());
        self.add(statement, &gap, finding);
    }

    /// Printed values, by the check that has their id.
    pub(super) fn on_examples(&mut self, statement: Statement) {
        let finding = self.check(statement.1).and_then(|check| {
            let right = check.cases.saturating_sub(check.failures);
            let mut grounds = format!("{right} of {} are right", check.cases);
            if check.failures > 0 {
                grounds += &format!("; {}", check.first_failure);
            }
            Finding::new(Verdict::of_share(right as usize, check.cases as usize), grounds)
        });
        let gap = finding.is_none().then(|| "the examples".into());
        self.add(statement, &gap, finding);
    }

    /// `13 hold, 2 hold in part, 9 fail`.
    pub(super) fn tally(&self) -> String {
        let mut counts = Vec::new();
        for (verdict, words) in
            Verdict::ALL.into_iter().zip(["hold", "hold in part", "fail", "were not run"])
        {
            let count = self.rows.iter().filter(|claim| claim.verdict == verdict).count();
            match count {
                0 => {}
                1 => counts.push(format!(
                    "1 {}",
                    words.replace("hold", "holds").replace("fail", "fails").replace("were", "was")
                )),
                _ => counts.push(format!("{count} {words}")),
            }
        }
        counts.join(", ")
    }

    pub(in crate::thesis) fn table(
        &self,
        name: &'static str,
        title: &'static str,
    ) -> Result<Regenerated> {
        let mut table = Table::new(&["no.", "section", "claim", "verdict", "evidence"]);
        let mut terminal = String::new();
        for claim in &self.rows {
            let cells =
                [&claim.number, claim.section, claim.claim, claim.verdict.name(), &claim.evidence];
            let [number, section, said, verdict, grounds] = cells.map(printable);
            terminal +=
                &format!("{number:4}{verdict:9}{said} (section {section})\n{:13}{grounds}\n", "");
            let row = table.row(cells.map(String::from));
            row.ruled = true;
            row.strong = matches!(claim.verdict, Verdict::Fails | Verdict::InPart).then_some(3);
            row.note = (!claim.terms.is_empty()).then(|| (2, claim.terms.clone()));
        }
        Ok(Regenerated {
            name,
            title,
            caption: format!("{title}, each with its terms, its verdict and the evidence."),
            method: self.method,
            findings: vec![format!("Of {} claims, {}.", self.rows.len(), self.tally())],
            table,
            terminal: Some(terminal),
            csv: to_csv(&self.rows)?,
        })
    }
}

/// A claim about every case, which one case refutes.
pub(super) fn always(what: &str, outcomes: Vec<bool>) -> Option<Finding> {
    let found = mostly(what, outcomes)?;
    Finding::settled_by(Verdict::Fails, Verdict::of(found.verdict == Verdict::Holds), found.grounds)
}

/// A claim that can hold in part, as it does once there are cases of both kinds.
pub(super) fn mostly(what: &str, outcomes: Vec<bool>) -> Option<Finding> {
    let (right, all) = (outcomes.iter().filter(|&&holds| holds).count(), outcomes.len());
    let grounds = format!("{what} in {right} of {all} cases");
    Finding::settled_by(Verdict::InPart, Verdict::of_share(right, all), grounds).filter(|_| all > 0)
}

pub(super) fn range(values: &[f64]) -> Option<(f64, f64)> {
    values.iter().copied().reduce(f64::min).zip(values.iter().copied().reduce(f64::max))
}
