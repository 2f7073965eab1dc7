#!/usr/bin/env python3
"""Races `suffixlab mums` or `mems` against MUMmer 3 on both strands, and compares their matches.

usage: race_mummer.py mums|mems REFERENCE QUERY [MIN_LENGTH [ROUNDS]]

The inputs are FASTA. MUMmer cannot read gzip, so both programs get an unpacked copy. Times are
medians of whole processes. The exit code is 1 if the matches differ, as those of `mums` may when
the query has several records. SUFFIXLAB names the command, if it is not target/release/suffixlab.
"""

import gzip
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

MODES = {"mums": "-mum", "mems": "-maxmatch"}
Match = tuple[str, int, str, int, int, str]
Figures = tuple[float, float, float]


def unpack(path: str, copy: Path) -> Path:
    reader = gzip.open if path.endswith(".gz") else open
    with reader(path, "rb") as source, open(copy, "wb") as target:
        shutil.copyfileobj(source, target)
    return copy


def measure(command: list[str | Path], output: Path) -> Figures:
    """Wall seconds, CPU seconds and peak MiB."""
    with open(output, "wb") as out, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        if status != 0:
            errors.seek(0)
            sys.exit(f"{command[0]} failed:\n{errors.read().decode(errors='replace')}")
    return wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def our_matches(output: Path) -> Iterator[Match]:
    for line in output.read_text().splitlines():
        reference, first, _, query, second, _, length, strand = line.split("\t")
        yield reference, int(first), query, int(second), int(length), strand


def mummer_matches(output: Path) -> Iterator[Match]:
    """MUMmer counts from 1, and gives a reverse match by its last position in the query."""
    for line in output.read_text().splitlines():
        fields = line.split()
        if fields[0] == ">":
            query = fields[1]
            strand = "-" if fields[2:] == ["Reverse"] else "+"
            continue
        first, second, length = map(int, fields[1:])
        second -= length if strand == "-" else 1
        yield fields[0], first - 1, query, second, length, strand


def main() -> None:
    if not 4 <= len(sys.argv) <= 6 or sys.argv[1] not in MODES:
        sys.exit(__doc__)
    mode, reference, query, *rest = sys.argv[1:]
    min_length = rest[0] if rest else "20"
    rounds = int(rest[1]) if rest[1:] else 3
    ours = os.environ.get("SUFFIXLAB", Path(__file__).parent / "../target/release/suffixlab")
    if not shutil.which(ours):
        sys.exit(f"there is no {ours} (cargo build --release)")
    if not shutil.which("mummer"):
        sys.exit("mummer is not installed (on Debian: apt-get install mummer)")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        inputs = [unpack(reference, folder / "reference.fa"), unpack(query, folder / "query.fa")]
        commands: dict[str, list[str | Path]] = {
            "suffixlab": [ours, mode, "--both-strands", "-l", min_length, *inputs],
            "mummer": ["mummer", MODES[mode], "-b", "-c", "-F", "-l", min_length, *inputs],
        }
        samples: dict[str, list[Figures]] = {program: [] for program in commands}
        for _ in range(rounds):
            for program, command in commands.items():
                samples[program].append(measure(command, folder / program))
        found = sorted(our_matches(folder / "suffixlab"))
        expected = sorted(mummer_matches(folder / "mummer"))

    rows = {name: list(map(median, zip(*runs, strict=True))) for name, runs in samples.items()}
    rows["ratio"] = [b / a for a, b in zip(rows["suffixlab"], rows["mummer"], strict=True)]
    print("program\tseconds\tCPU seconds\tpeak MiB")
    for name, figures in rows.items():
        print(name, *(f"{figure:.2f}" for figure in figures), sep="\t")
    if found != expected:
        sys.exit(f"the matches differ: we found {len(found)}, and MUMmer {len(expected)}")
    print(f"the same {len(found)} matches")


if __name__ == "__main__":
    main()
