#!/usr/bin/env python3
"""Indexes a generated genome within a budget, and checks its answers without any index.

usage: scripts/large_index.py FOLDER SYMBOLS KIND MEMORY, as in /var/tmp/big 3.1e9 fm 4G

The genome and its right answers stay in FOLDER for the next run. The index is removed.
"""

import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

CHROMOSOME = 130_000_000
# 41% of G and C, as in a human.
BASES = b"A" * 76 + b"C" * 52 + b"G" * 52 + b"T" * 76
Places = dict[str, list[tuple[str, int]]]


class Genome:
    """Chromosomes with gaps, interspersed repeats, satellites and duplications."""

    def __init__(self) -> None:
        self.random = random.Random(1)
        self.short, self.long, self.satellite = self.bases(300), self.bases(6000), self.bases(171)
        self.copies = [self.mutated(self.short, 0.1) for _ in range(50_000)]
        self.copies += [self.mutated(self.long, 0.05) for _ in range(2000)]

    def bases(self, count: int) -> bytes:
        return self.random.randbytes(count).translate(BASES)

    def mutated(self, original: bytes | bytearray, rate: float) -> bytes:
        copy = bytearray(original)
        for base in self.bases(int(rate * len(copy))):
            copy[self.random.randrange(len(copy))] = base
        return bytes(copy)

    def chromosome(self, length: int) -> bytearray:
        text = bytearray(b"N" * (length // 100))
        text += self.mutated(self.satellite * (length // 100 // 171), 0.02)
        while len(text) < length:
            text += self.bases(self.random.randrange(2000)) + self.random.choice(self.copies)
            draw = self.random.random()
            if draw < 0.0001:
                text += b"N" * self.random.randrange(500_000)
            elif draw < 0.001:
                start = self.random.randrange(len(text))
                text += self.mutated(text[start : start + 100_000], 0.005)
            elif draw < 0.1:
                text += self.bases(self.random.randint(1, 4)) * self.random.randrange(40)
        del text[length:]
        return text


def write_genome(path: Path, symbols: int) -> Places:
    """The planted patterns are known to be where they were put; the others are looked for."""
    genome = Genome()
    sought = [genome.short[100:124], genome.long[:32], genome.satellite[:60], genome.bases(13)]
    sought += [genome.bases(32), b"ACGTNNNN", b"CA" * 35]
    places: Places = {pattern.decode(): [] for pattern in sought}
    with path.open("wb") as file:
        for number, first in enumerate(range(0, symbols, CHROMOSOME), 1):
            name = f"chr{number}"
            text = genome.chromosome(min(CHROMOSOME, symbols - first))
            last = len(text) - 40
            for start in [0, *genome.random.sample(range(40, last - 40, 40), 40), last]:
                text[start : start + 40] = planted = genome.bases(40)
                places[planted.decode()] = [(name, start)]
            for pattern in sought:
                start = text.find(pattern)
                while start >= 0:
                    places[pattern.decode()].append((name, start))
                    start = text.find(pattern, start + 1)
            file.write(f">{name}\n".encode() + text + b"\n")
    return places


def run(*arguments: str | Path) -> list[list[str]]:
    """Prints the time and the memory of a command, and returns the cells of its output."""
    program = os.environ.get("SUFFIXLAB", Path(__file__).parent / "../target/release/suffixlab")
    started = time.monotonic()
    # A child's peak starts at its parent's, which GNU time keeps small.
    timed = ["time", "-f", "%U s user, %S s system, %M KiB at most", program, *arguments]
    output = subprocess.run(timed, stdout=subprocess.PIPE, check=True, text=True).stdout
    print(f"{arguments[0]}: {time.monotonic() - started:.1f} s", flush=True)
    return [line.split("\t") for line in output.splitlines()]


def main() -> None:
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    folder, symbols, kind, memory = Path(sys.argv[1]), int(float(sys.argv[2])), *sys.argv[3:]
    folder.mkdir(parents=True, exist_ok=True)
    genome, answers = folder / f"{symbols}.fa", folder / f"{symbols}.json"
    if not answers.exists():
        answers.write_text(json.dumps(write_genome(genome, symbols)))
    right = json.loads(answers.read_text())

    index = folder / f"{symbols}.{kind}"
    run("index", genome, "--kind", kind, "--memory", memory, "-o", index)
    print(f"{index.stat().st_size / symbols:.3f} bytes a symbol")
    counts = {pattern: int(count) for pattern, count in run("count", index, *right)}
    found: dict[str, list[list[str | int]]] = {pattern: [] for pattern in right}
    for record, start, _, pattern in run("locate", index, *right):
        found[pattern].append([record, int(start)])
    index.unlink()
    if found != right or counts != {pattern: len(right[pattern]) for pattern in right}:
        sys.exit("wrong answers")
    print(f"right: {len(right)} patterns at {sum(counts.values())} places")


if __name__ == "__main__":
    main()
