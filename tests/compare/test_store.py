import csv
import json

import pytest

import lpwarm
from lpwarm.compare import Row
from lpwarm.compare.store import CsvStore, JsonStore

NAMES = ["=1+1", "-x", "@a", "'quoted", 'a,"b"', "輸送 é", "007"]
ROWS = [
    *(Row(lp=lp, contender="auto", status="optimal", objective=-0.1, relaxed=True) for lp in NAMES),
    Row(lp="last", contender="ipm", status="crashed", seconds=1 / 3),
]


@pytest.mark.parametrize("kind", [CsvStore, JsonStore])
@pytest.mark.parametrize("kept", [0, 2])
def test_the_file_is_whole_after_every_row(kind, kept, tmp_path):
    store = kind(tmp_path / "rows")
    store.start(ROWS[:kept])
    for count in range(kept, len(ROWS)):
        assert store.read() == ROWS[:count]
        store.add(ROWS[count])
    assert store.read() == ROWS


def test_other_programs_read_the_files(tmp_path):
    CsvStore(tmp_path / "a.csv").start(ROWS)
    JsonStore(tmp_path / "a.json").start(ROWS)
    with (tmp_path / "a.csv").open(encoding="utf-8", newline="") as file:
        lines = list(csv.DictReader(file))
    assert [line["lp"] for line in lines[:3]] == ["'=1+1", "'-x", "'@a"]  # No formula.
    assert (lines[0]["format_version"], lines[0]["objective"]) == ("1", "-0.1")
    document = json.loads((tmp_path / "a.json").read_text())
    assert (document["format_version"], document["rows"][0]["lp"]) == (1, "=1+1")


def test_half_a_last_line_is_dropped(tmp_path):
    store = CsvStore(tmp_path / "a.csv")
    store.start(ROWS)
    store.path.write_bytes(store.path.read_bytes()[:-30])
    assert store.read() == ROWS[:-1]


@pytest.mark.parametrize(
    ("kind", "old", "new", "cause"),
    [
        (CsvStore, "format_version", "version", "no 'format_version'"),
        (CsvStore, "\n1,", "\n2,", "format version is '2'"),
        (CsvStore, '"ipm"', '"magic"', "'magic' is no contender"),
        (JsonStore, '"format_version": 1', '"format_version": 2', "format version is 2"),
        (JsonStore, '"pivots": 0', '"pivots": "many"', "pivots is 'many'"),
        (JsonStore, "]}", "", "line"),
    ],
)
def test_a_foreign_file_is_refused(kind, old, new, cause, tmp_path):
    store = kind(tmp_path / "rows")
    store.start(ROWS)
    store.path.write_bytes(store.path.read_bytes().replace(old.encode(), new.encode()))
    with pytest.raises(lpwarm.FileError, match=f"rows: not a comparison to resume: .*{cause}"):
        store.read()
