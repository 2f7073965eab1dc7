"""Tries the installed Python package, with nothing else installed."""

import suffixlab

assert suffixlab.suffix_array(b"banana").tolist() == [5, 3, 1, 0, 4, 2]
# Phage lambda is embedded, from a folder outside the crates.
assert suffixlab.Index.build(suffixlab.Input("lambda")).count("GAATTC") == 5
