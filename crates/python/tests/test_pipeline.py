"""What Python shares with the command: budgets, tokens, strands, comparisons and pickles."""

import csv
import json
import os
import pickle
import signal
import threading

import numpy as np
import pytest

import suffixlab
from suffixlab import Index, Input, Motif, TokenIndex

GENOME = "mutated:of=lambda,n=60k,rate=0.02"


def columns(output, *numbers):
    rows = [line.split("\t") for line in output.splitlines()]
    assert rows
    return [[int(row[number].replace(".", "-1")) for row in rows] for number in numbers]


def as_lists(arrays):
    return [array.tolist() for array in arrays]


def test_a_build_on_disk_reports_its_progress_and_is_verified(tmp_path):
    source, sa, stages = Input("random:n=3M,sigma=4"), tmp_path / "sa", []
    length = suffixlab.build(source, sa, memory="20M", progress=lambda *stage: stages.append(stage))
    text = suffixlab.read_text(source)
    assert length == len(text) and suffixlab.is_suffix_array(text, suffixlab.read_array(sa, "u40"))
    assert stages[-1][0] == "merging" and os.listdir(tmp_path) == ["sa"]
    suffixlab.verify_array_file(source, sa, memory="20M")
    with pytest.raises(ValueError, match=r"suffix|SA"):
        suffixlab.verify_array_file(Input("random:n=3M,sigma=4,seed=2"), sa)


def test_an_index_within_a_budget_is_the_one_built_in_memory(tmp_path):
    source, path = Input("random:n=3M,sigma=4"), tmp_path / "on-disk"
    suffixlab.build_index(source, path, "fm", memory="24M")
    Index.build(source, "fm").save(tmp_path / "in-memory")
    assert path.read_bytes() == (tmp_path / "in-memory").read_bytes()
    suffixlab.verify_index_file(path, memory="24M")
    with pytest.raises(MemoryError, match="lean"):
        suffixlab.build_index(source, path, "esa", memory="24M")


def test_prefixes_stop_at_the_ends_of_records(tmp_path):
    right = [0, 0, 0, 2, 2, 0, 1, 1]
    assert suffixlab.lcp_array("AB$AB$AB", stop="$").tolist() == right
    for source, stop in [({"a": "AB", "b": "AB", "c": "AB"}, "records"), (b"AB$AB$AB", b"$")]:
        suffixlab.build(source, None, lcp=tmp_path / "lcp", lcp_stop=stop, encoding="u32")
        assert suffixlab.read_array(tmp_path / "lcp", "u32").tolist() == right
    with pytest.raises(ValueError, match="no records"):
        suffixlab.build(b"AB$AB", None, lcp=tmp_path / "lcp", lcp_stop="records")


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, ">u2", np.int32, np.uint32, np.int64])
def test_tokens_are_counted_and_located(command, tmp_path, dtype):
    ids = (
        np.random.default_rng(1).integers(0, 3, 500) * (np.iinfo(dtype).max % 2**32 // 2)
    ).astype(dtype)
    TokenIndex.build(ids).save(tmp_path / "idx")
    index = TokenIndex.open(tmp_path / "idx")
    grams = np.lib.stride_tricks.sliding_window_view(ids, 3)
    places = [np.flatnonzero((grams == gram).all(1)).tolist() for gram in grams[:20]]
    assert [index.locate(gram).tolist() for gram in grams[:20]] == places
    assert index.count_each(grams[:20]).tolist() == list(map(len, places))
    pattern = ",".join(map(str, grams[0]))
    assert command("count", tmp_path / "idx", pattern) == f"{pattern}\t{len(places[0])}\n"
    assert index.count([2**32 - 1] * 9) == 0


def test_bad_tokens_are_refused(tmp_path):
    for bad in [[-1], [2**32], [0.5], "text", []]:
        with pytest.raises((ValueError, TypeError)):
            TokenIndex.build([1, 2]).count(bad)
    with pytest.raises(ValueError, match="from 0 to 65535"):
        TokenIndex.build([65536], symbols="u16")
    Index.build("abc").save(tmp_path / "idx")
    with pytest.raises(ValueError, match="of bytes"):
        TokenIndex.open(tmp_path / "idx")


def test_both_strands_are_those_of_the_command(command, phage, tmp_path):
    index, patterns = Index.build(phage), ["GGATCC", "TTTTTTT", "acgtac"]
    index.save(tmp_path / "idx")
    bed = command("locate", tmp_path / "idx", "--both-strands", *patterns)
    places = index.locate_each(patterns, both_strands=True)
    found = [(str(at), patterns[n], " +-"[strand]) for n, at, strand in zip(*places, strict=True)]
    assert found == [tuple(line.split("\t")[1::2]) for line in bed.splitlines()]
    counts = index.count_each(patterns, both_strands=True)
    assert counts.tolist() == np.bincount(places.patterns).tolist()
    forward = np.concatenate([index.locate(pattern) for pattern in patterns])
    assert index.locate_each(patterns).positions.tolist() == forward.tolist()


def test_an_index_gives_its_records_and_text():
    index = Index.build({"one": "acgt", "two": "GG"}, "fm")
    assert index.text().tobytes() == b"ACGT$GG"
    assert index.records() == [("one", 0), ("two", 5)] == suffixlab.read_records(index)


def test_a_str_beyond_ascii_is_looked_for_only_in_utf8():
    text = "née à Zürich, 東京"
    assert Index.build(text.encode()).locate("東京").tolist() == [text.encode().find("東".encode())]
    assert Index.build("plain").count("é") == 0
    for encoding in ["latin-1", "utf-16"]:
        with pytest.raises(ValueError, match="not UTF-8"):
            Index.build(text[:12].encode(encoding)).count("née")


def test_repeats_and_matches_are_those_of_the_command(command):
    genome, query = Input(GENOME), "slice:of=lambda,start=100,n=3k"
    index = Index.build(genome)
    pairs = columns(command("repeats", GENOME), 1, 4, 6)
    assert as_lists(suffixlab.maximal_pairs(index)[:3]) == pairs
    starts, ends, numbers = columns(command("repeats", GENOME, "--supermaximal"), 1, 2, 3)
    found = suffixlab.supermaximal_repeats(genome)
    assert as_lists([found.starts, found.starts + found.lengths]) == [starts, ends]
    assert (found.numbers + 1).tolist() == numbers
    assert [suffixlab.shortest_unique(index).starts.tolist()] == columns(
        command("unique", GENOME), 1
    )
    factors = suffixlab.lz_factors(index)
    assert as_lists([factors.starts, factors.sources]) == columns(command("lz", GENOME), 1, 4)
    matched = columns(command("matching-stats", GENOME, query), 4, 1, 2)
    assert as_lists(suffixlab.matching_statistics(index, Input(query))[:3]) == matched
    for name, find in [
        ("mums", suffixlab.maximal_unique_matches),
        ("mems", suffixlab.maximal_exact_matches),
    ]:
        printed = command(name, GENOME, query, "-l", 11, "--both-strands")
        found = find(index, Input(query), 11, both_strands=True)
        assert as_lists(found[:3]) == columns(printed, 1, 4, 6)
        assert np.count_nonzero(found.strands == -1) == printed.count("\t-\n") > 0


def test_surveys_are_those_of_the_command(command, phage, tmp_path):
    command("sweep", phage, "--predict", "--out", tmp_path)
    rows = list(csv.DictReader((tmp_path / "prediction.csv").read_text().splitlines()))
    found = suffixlab.predict_trees(phage)
    assert found.tree_bytes.tolist() == [int(row["tree_bytes"]) for row in rows]
    assert len(found.peak_bytes) == 5
    for name, peaks in found.peak_bytes.items():
        assert peaks.tolist() == [int(row[f"peak_bytes_{name}"]) for row in rows]
    stats = suffixlab.stats(phage)
    fields = stats._asdict() | {"input": str(phage), "entropy": stats.entropy.tolist()}
    assert json.loads(command("stats", phage, "--json")) == fields
    printed = command("kmers", phage, "--k", "1..12", "--both-strands")
    assert as_lists(suffixlab.kmers(phage, range(1, 13), both_strands=True)) == columns(
        printed, 0, 1, 2
    )
    tokens = suffixlab.predict_trees(np.array([300, 7, 300, 7], np.uint16), 2)
    assert (tokens.master_leaves.tolist(), tokens.tree_bytes) == ([4], None)


def test_an_open_index_is_pickled_as_its_path_while_that_holds_it(phage, tmp_path):
    path = tmp_path / "idx"
    Index.build(phage).save(path)
    index = Index.open(path, iupac=True)
    small = pickle.dumps(index)
    assert len(small) < 1000 and pickle.loads(small).count("GRATCC") == index.count("GRATCC") > 5
    Index.build("other").save(path)
    with pytest.raises(ValueError, match="no longer"):
        pickle.loads(small)
    assert pickle.loads(pickle.dumps(index)).count("GRATCC") == index.count("GRATCC")


def test_what_is_in_memory_is_pickled_whole(phage):
    index = pickle.loads(pickle.dumps(Index.build(phage, "lean")))
    assert (index.kind, index.count("GGATCC")) == ("lean", 5)
    assert pickle.loads(pickle.dumps(TokenIndex.build([7, 9, 7]))).count([7]) == 2
    motif = Motif("m", [[9, 0, 0.5, 1], [0, 7, 0, 1], [1, 1, 8, 0], [0, 0, 0, 3]])
    copy = pickle.loads(pickle.dumps(motif))
    hits = index.scan(copy, pvalue=0.01)
    assert copy.id == "m" and as_lists(hits) == as_lists(index.scan(motif, pvalue=0.01))
    assert hits.scores.min() >= motif.threshold(0.01)


@pytest.mark.filterwarnings("ignore:the finished steps")
def test_ctrl_c_stops_a_build_before_it_writes_its_output(tmp_path):
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    long_text = Input("random:n=50M")
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        suffixlab.build(long_text, tmp_path / "sa", memory="20M")
    assert not (tmp_path / "sa").exists()


def test_an_exception_of_the_progress_callback_stops_the_build(tmp_path):
    def refuse(stage, done):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError), pytest.warns(match="resumes"):
        suffixlab.build(Input("random:n=30M"), tmp_path / "sa", memory="20M", progress=refuse)
    assert not (tmp_path / "sa").exists()
