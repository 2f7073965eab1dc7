"""Indexes, and the motifs that they scan for."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import FilePath, Text, as_bytes, byte_text, whole_number
from ._files import warn_of


class Record(NamedTuple):
    """A named part of a text, and the position of its first symbol."""

    name: str
    start: int


class Hits(NamedTuple):
    """A motif's hits: the first position that each covers, its bits, and its strand as 1 or -1."""

    positions: NDArray[np.intp]
    scores: NDArray[np.float64]
    strands: NDArray[np.int8]


class Motif:
    """A position count matrix: for each position a row of counts, of ACGT or of 20 amino acids."""

    def __init__(self, id: str, counts: ArrayLike) -> None:
        matrix = np.asarray(counts, np.float64)
        if matrix.ndim != 2:
            raise ValueError(f"the counts must have two dimensions, not {matrix.ndim}")
        self._motif = _native.Motif(id, matrix.tolist())

    @classmethod
    def read(cls, path: FilePath) -> list[Motif]:
        """The motifs of any file that `suffixlab scan` takes, such as JASPAR's or MEME's."""
        motifs = []
        for parsed in _native.Motif.read(os.fsdecode(path)):
            motif = cls.__new__(cls)
            motif._motif = parsed
            motifs.append(motif)
        return motifs

    @property
    def id(self) -> str:
        """The first word of its header."""
        return self._motif.id()

    @property
    def width(self) -> int:
        """The number of its positions."""
        return self._motif.width()

    def __repr__(self) -> str:
        return f"<Motif {self.id!r} of width {self.width}>"


class Index:
    """An index of a text of bytes, from `build`, `open` or `load`. Threads may share it.

    Positions count the symbols of the whole text, with one `$` between records. Among sequences,
    letter case does not matter and no match spans two. With `iupac`, a pattern's R matches A or G,
    its N any base, and so on.

    >>> index = Index.build({"one": "ACGTAC", "two": "GTAC"})
    >>> index.count("ac"), index.locate("GTA").tolist(), index.record_at(7)
    (3, [2, 7], Record(name='two', start=7))
    """

    def __init__(self, index: _native.Index) -> None:
        if not isinstance(index, _native.Index):
            raise TypeError("an Index comes from Index.build, Index.open or Index.load")
        self._index = index

    @classmethod
    def build(
        cls,
        source: Text | os.PathLike[str] | Mapping[str, Text],
        kind: Literal["esa", "lean", "fm", "trust"] | None = None,
        *,
        k: int | None = None,
        threads: int = 1,
        format: str | None = None,
        iupac: bool = False,
    ) -> Index:
        """Indexes a text, a mapping from names to sequences, or the file at a `pathlib.Path`.

        A `str` is a text, never a file's name. A file is read as by `read_text`, with `format`.
        "esa" is the default, "lean" as fast in half the size, and "fm" the smallest. "trust" is
        a tree truncated at depth `k`, by default 12; giving `k` selects it.
        """
        if kind is None:
            kind = "esa" if k is None else "trust"
        if k is not None and kind != "trust":
            raise ValueError("only a trust index is truncated; leave out `k`")
        depth = 12 if k is None else whole_number("k", k, 1)
        recipe = (kind, depth, whole_number("threads", threads, 1), iupac)
        if isinstance(source, os.PathLike):
            index, notes = _native.Index.of_file(os.fsdecode(source), format, recipe)
            warn_of(source, notes)
            return cls(index)
        if format is not None:
            raise ValueError("only a file has a format; give it as a pathlib.Path")
        if isinstance(source, Mapping):
            records = [(name, as_bytes(f"sequence {name}", text)) for name, text in source.items()]
            return cls(_native.Index.of_sequences(records, recipe))
        if isinstance(source, str) and len(source) < 4096 and os.path.isfile(source):
            message = f"{source!r} is indexed as a text; for that file, give a pathlib.Path"
            warnings.warn(message, stacklevel=2)
        return cls(_native.Index.of_text(byte_text("the text", source), "text", recipe))

    @classmethod
    def open(cls, path: FilePath, *, iupac: bool = False) -> Index:
        """Maps a file of `save` or `suffixlab index`. A query that meets damage is a `ValueError`.

        The file may be replaced while it is open, but not changed in place: for that use `load`.
        """
        return cls(_native.Index.open(os.fsdecode(path), False, iupac))

    @classmethod
    def load(cls, path: FilePath, *, iupac: bool = False) -> Index:
        """Reads and checks such a file wholly, and no longer depends on it."""
        return cls(_native.Index.open(os.fsdecode(path), True, iupac))

    def save(self, path: FilePath) -> None:
        """Writes the file that `suffixlab index` would, whole or not at all."""
        self._index.save(os.fsdecode(path))

    def verify(self) -> None:
        """Raises a `ValueError` unless every table is right. It takes as long as a build."""
        self._index.verify()

    @property
    def kind(self) -> str:
        """One of "esa", "lean", "fm" and "trust"."""
        return self._index.kind()

    def __len__(self) -> int:
        """The length of the text, separators included."""
        return self._index.text_len()

    def __repr__(self) -> str:
        return f"<Index {self.kind} of {len(self)} symbols>"

    def count(self, pattern: Text) -> int:
        """How often `pattern` occurs, overlaps included. The empty pattern is a `ValueError`."""
        return int(self._index.count([as_bytes("the pattern", pattern)])[0])

    def count_each(self, patterns: Iterable[Text]) -> NDArray[np.intp]:
        """The count of each pattern. It is much faster than a call for each."""
        if isinstance(patterns, str | bytes):
            raise TypeError("count_each takes many patterns; for one use count")
        spelled = [as_bytes("a pattern", pattern) for pattern in patterns]
        return self._index.count(spelled).view(np.intp)

    def locate(self, pattern: Text) -> NDArray[np.intp]:
        """Where `pattern` occurs, in increasing order. `record_at` gives the records."""
        return self._index.locate(as_bytes("the pattern", pattern)).view(np.intp)

    def record_at(self, position: int) -> Record:
        """The record that holds `position`."""
        return Record(*self._index.record_at(whole_number("the position", position, 0)))

    def scan(
        self,
        motif: Motif,
        *,
        pvalue: float | None = None,
        threshold: float | None = None,
        background: Iterable[float] | None = None,
        strand: Literal["+", "-", "both"] | None = None,
    ) -> Hits:
        """The hits of `motif` in order of position, as `suffixlab scan` finds them.

        A hit has at most `pvalue`, by default 1e-4, or else at least `threshold` bits.
        `background` has the letters' frequencies in alphabetical order, and is by default uniform.
        Nucleotides are scanned on both strands, unless a MEME file says otherwise. An "fm" index
        cannot scan.
        """
        if not isinstance(motif, Motif):
            raise TypeError(f"scan takes one Motif, not {type(motif).__name__}; see Motif.read")
        if pvalue is not None and threshold is not None:
            raise ValueError("give `pvalue` or `threshold`, not both")
        strands = {None: None, "+": (True, False), "-": (False, True), "both": (True, True)}
        if strand not in strands:
            raise ValueError(f"the strand must be '+', '-' or 'both', not {strand!r}")
        positions, scores, signs = self._index.scan(
            motif._motif,
            1e-4 if pvalue is None else pvalue,
            threshold,
            None if background is None else list(background),
            strands[strand],
        )
        return Hits(positions.view(np.intp), scores, signs)
