#!/usr/bin/env python3
"""Renders reports/ and the manual's tables from the recorded runs in results/.

    scripts/tables.py SUFFIXLAB [--check]

SUFFIXLAB is a build of the command. With --check nothing is written, and the exit code is 1 if
anything is out of date. In a page, a table stands between <!-- table NAME --> and <!-- end -->.
"""

import argparse
import csv
import json
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MARKED = re.compile(r"(<!-- table (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)

Row = dict[str, str]


def read_csv(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Run:
    """A recorded run, and its freshly rendered report."""

    def __init__(self, name: str, reports: Path) -> None:
        self.name = name
        self.folder = ROOT / "results" / name
        self.report = reports / name
        self.record = json.loads((self.folder / "run.json").read_text(encoding="utf-8"))

    def table(self, name: str) -> list[Row]:
        return read_csv(self.report / "for-paper" / f"table-{name}.csv")

    def cells(self, **wanted: str) -> list[Row]:
        rows = read_csv(self.folder / "summary.csv")
        return [row for row in rows if wanted.items() <= row.items() and row["status"] == "ok"]

    def leads(self, threads: str = "1-thread") -> dict[str, str]:
        """packed-is against libsais at its best, as the report has it. The mean is last."""
        rows = self.table(f"lead-suffix-arrays-{threads}")
        return {row["input"]: row["packed-is"] for row in rows}

    def paired(self, text: str, theirs: str, ours: str) -> list[float]:
        """Their time over ours in each round."""
        samples = [row for row in read_csv(self.folder / "samples.csv") if row["input"] == text]
        times = [[int(s["ns"]) for s in samples if s["builder"] == b] for b in (theirs, ours)]
        return [above / below for above, below in zip(*times, strict=True)]

    def lengths(self) -> dict[str, int]:
        return {text["name"]: text["n"] for text in self.record["inputs"]}

    def source(self) -> str:
        rounds = self.record["settings"]["runs"]
        return (
            f"[`{self.name}`](../reports/{self.name}/report.md), {rounds} "
            f"round{'s' * (rounds > 1)} at commit {self.record['commit'][:7]}"
        )


def markdown(titles: Sequence[str], rows: Sequence[Sequence[str]], *sources: Run) -> str:
    """A title that starts with > is that of a column of numbers."""
    rule = ["---:" if title.startswith(">") else "---" for title in titles]
    lines = [[title.lstrip(">") for title in titles], rule, *rows]
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    if sources:
        text += f"\nFrom {'; '.join(run.source() for run in sources)}.\n"
    return text


def size(n: int) -> str:
    return f"{n / 1e9:.1f} GB" if n >= 1e9 else f"{n / 1e6:.0f} MB"


def value(figure: str) -> float:
    return float(figure.split()[0])


def with_range(ratios: Sequence[float]) -> str:
    return f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def description(name: str) -> str:
    manifest = (ROOT / "bench-data/corpora.toml").read_text(encoding="utf-8")
    found = re.search(f'name = "{re.escape(name)}"\ndescription = "([^:"]*)', manifest)
    return re.sub(r", \d+ MB$", "", found[1]) if found else ""


Runs = Callable[[str], Run]


def large_leads(run: Run) -> dict[str, list[float]]:
    return {text: run.paired(text, "libsais-clang-fs", "packed-is") for text in run.lengths()}


def headline(runs: Runs) -> str:
    unseen, large = runs("unseen"), runs("unseen-large")
    *each, mean = unseen.leads().values()
    lengths = unseen.lengths().values()
    span = f"{len(each)} real texts of {size(min(lengths))} to {size(max(lengths))}"
    rows = [
        [f"{span}: their mean", f"{value(mean):.2f}"],
        ["the same: the least and the most", "{:.2f}, {:.2f}".format(*extremes(each))],
    ]
    for text, ratios in large_leads(large).items():
        kind = f"{size(large.lengths()[text])}: {description(text)}"
        rows.append([kind, f"{statistics.median(ratios):.2f}"])
    worst = runs("worst")
    text, lead = min(worst.leads().items(), key=lambda item: value(item[1]))
    rows.append([f"the worst case found, of {worst.lengths()[text]:,} bytes", f"{value(lead):.2f}"])
    peer = next(one for one in unseen.record["builders"] if one["name"] == "libsais")
    version = peer["version"].split(",")[0]
    return markdown(["text", f">times as fast as libsais {version}"], rows)


def extremes(figures: Sequence[str]) -> tuple[float, float]:
    return min(map(value, figures)), max(map(value, figures))


def unseen(runs: Runs) -> str:
    run = runs("unseen")
    one, two = run.leads(), run.leads("2-threads")
    rows = []
    for text, n in run.lengths().items():
        memory = run.cells(builder="packed-is", input=text, threads="1")[0]["bytes_per_symbol"]
        kind = description(text)
        rows.append([text, kind, size(n), one[text], two[text], f"{float(memory):.1f}"])
    rows.append(["**mean**", "", "", list(one.values())[-1], list(two.values())[-1], ""])
    titles = ["text", "kind", ">size", ">lead, one thread", ">lead, two threads", ">bytes a symbol"]
    return markdown(titles, rows, run)


def large(runs: Runs) -> str:
    run = runs("unseen-large")
    rows = [
        [text, description(text), size(run.lengths()[text]), with_range(ratios)]
        for text, ratios in large_leads(run).items()
    ]
    return markdown(["text", "kind", ">size", ">lead (least to greatest round)"], rows, run)


def worst(runs: Runs) -> str:
    run = runs("worst")
    leads = [item for item in run.leads().items() if item[0] in run.lengths()]
    least = sorted(leads, key=lambda item: value(item[1]))[:6]
    rows = [[f"`{text}`", f"{run.lengths()[text]:,}", lead] for text, lead in least]
    return markdown(["input", ">bytes", ">lead"], rows, run)


def tokens(runs: Runs) -> str:
    run = runs("unseen-tokens")
    rows = [
        [f"`{text}`" if ":" in text else "**mean**", lead] for text, lead in run.leads().items()
    ]
    return markdown(["input", ">lead"], rows, run)


def lcp_and_span(runs: Runs) -> str:
    run = runs("lcp")
    spans = read_csv(runs("unseen").folder / "work-and-span.csv")
    bounds = {row["input"]: row["work_over_span"] for row in spans}
    rows = [
        [text, with_range(run.paired(text, "lcp-libsais-clang", "lcp-permuted")), bounds[text]]
        for text in run.lengths()
    ]
    titles = ["text", ">LCP: lead (least to greatest round)", ">suffix array: work over span"]
    return markdown(titles, rows, run)


def classic(runs: Runs) -> str:
    run = runs("genome")
    cells = [cell for cell in run.cells(input="ecoli-k12", threads="1") if not cell["k"]]
    cells.sort(key=lambda cell: int(cell["median_ns"]))
    rows = [
        [c["builder"], f"{float(c['ns_per_symbol']):.0f}", f"{float(c['bytes_per_symbol']):.1f}"]
        for c in cells
    ]
    return markdown(["builder", ">ns a symbol", ">bytes a symbol"], rows, run)


def budget(runs: Runs) -> str:
    run = runs("budget")
    rows = []
    for text, n in run.lengths().items():
        in_memory = int(run.cells(builder="in-memory", input=text)[0]["median_ns"])
        cell = run.cells(builder="blockwise", input=text, memory_budget_bytes="50000000")[0]
        ns, peak = int(cell["median_ns"]), int(cell["peak_rss_bytes"])
        rows.append([f"`{text}`", size(n), size(peak), f"{ns / 1e9:.1f}", f"{ns / in_memory:.1f}"])
    titles = ["input", ">size", ">peak RSS", ">seconds", ">times as long as in memory"]
    return markdown(titles, rows, run)


def trees(runs: Runs) -> str:
    run = runs("trees")
    depths = sorted({int(cell["k"]) for cell in run.cells()})
    rows = []
    for text, n in run.lengths().items():
        row, extra = [f"`{text}`"], 0.0
        for k in depths:
            esa, direct = (
                run.cells(builder=builder, input=text, k=str(k))[0]
                for builder in ("trust-esa", "trust-direct")
            )
            row.append(f"{int(esa['median_ns']) / int(direct['median_ns']):.1f}")
            extra = max(extra, (int(direct["peak_heap_bytes"]) - int(direct["output_bytes"])) / n)
        rows.append([*row, f"{extra:.1f}"])
    titles = ["input", *(f">k = {k:,}" for k in depths), ">extra bytes a symbol"]
    return markdown(titles, rows, run)


def predictions(runs: Runs) -> str:
    sweeps = [runs("sweep-alice29"), runs("sweep-ecoli-quick")]
    rows = []
    for run in sweeps:
        report = (run.report / "report.md").read_text(encoding="utf-8")
        found = re.search(r"within (\S+) of every measured size, and (\S+) of every peak", report)
        if not found:
            sys.exit(f"results/{run.name} has no prediction")
        rows.append([next(iter(run.lengths())), found[1], found[2]])
    return markdown(["text", ">the tree's size", ">a builder's peak"], rows, *sweeps)


def queries(name: str, text: str) -> Callable[[Runs], str]:
    def table(runs: Runs) -> str:
        run = runs(name)
        cells = run.cells(input=text)
        cells.sort(key=lambda cell: int(cell["median_ns"]))
        rows = [
            [
                cell["builder"] + (f", k = {cell['k']}" if cell["k"] else ""),
                f"{int(cell['median_ns']) / 1e9:.2f}",
                f"{float(cell['index_bytes_per_symbol']):.2f}",
                f"{int(cell['index_ns']) / 1e9:.1f}",
            ]
            for cell in cells
        ]
        titles = ["method", ">all queries, seconds", ">index, bytes a symbol", ">indexing, seconds"]
        return markdown(titles, rows, run)

    return table


TABLES: dict[str, Callable[[Runs], str]] = {
    "headline": headline,
    "unseen": unseen,
    "large": large,
    "worst": worst,
    "tokens": tokens,
    "lcp-and-span": lcp_and_span,
    "classic": classic,
    "budget": budget,
    "trees": trees,
    "predictions": predictions,
    "search": queries("search", "human-chrx-70m"),
    "search-32": queries("search-32", "human-chrx-70m"),
    "search-150": queries("search-150", "human-chrx-70m"),
    "motifs": queries("motif", "human-chrx-70m"),
}


def fresh_files(suffixlab: str, reports: Path) -> dict[Path, bytes]:
    """What each file that follows from results/ should hold."""
    files = {}
    for results in sorted((ROOT / "results").iterdir()):
        if results.name == "baseline":
            continue
        command = [suffixlab, "report", str(results), "--out", str(reports / results.name)]
        subprocess.run(command, check=True, capture_output=True)
        for file in (reports / results.name).iterdir():
            if file.is_file():
                files[ROOT / "reports" / results.name / file.name] = file.read_bytes()

    def filled(marked: re.Match[str]) -> str:
        table = TABLES[marked[2]](lambda name: Run(name, reports))
        return f"{marked[1]}\n{table}\n{marked[3]}"

    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        files[page] = MARKED.sub(filled, page.read_text(encoding="utf-8")).encode()
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suffixlab")
    parser.add_argument("--check", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        files = fresh_files(arguments.suffixlab, Path(scratch))
    stale = [path for path, new in files.items() if not path.exists() or path.read_bytes() != new]
    if arguments.check and stale:
        names = ", ".join(str(path.relative_to(ROOT)) for path in stale)
        sys.exit(f"These do not follow from results/; run scripts/tables.py to renew them: {names}")
    for path in stale:
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(files[path])


if __name__ == "__main__":
    main()
