"""Whole comparisons, through a real worker process."""

import os
import sys

import pytest
from compare import faults

import lpwarm
from lpwarm.compare import bench, compare, generate
from lpwarm.compare.contenders import CONTENDERS, Contender
from lpwarm.compare.store import CsvStore, JsonStore

from support import close, plain_highs

INTEGER_LP = "Maximize\n x\nSubject To\n c: 2 x <= 3\nGeneral\n x\nEnd\n"


def stand_in(monkeypatch, **runs):
    for name, run in runs.items():
        monkeypatch.setitem(CONTENDERS, name, Contender(run, name))


def test_files_families_and_problems(tmp_path):
    (tmp_path / "=é 1.lp").write_text(INTEGER_LP, encoding="utf-8")
    (tmp_path / "empty.mps").touch()
    (tmp_path / "manifest.csv").write_text("file,status,objective\n=é 1.lp,optimal,1.5\n", "utf-8")
    problem, files = (
        generate("covering", 8),
        {"csv": tmp_path / "a.csv", "json": tmp_path / "a.json"},
    )
    result = compare([tmp_path, "covering:8", problem], ["auxiliary"], **files)

    optimum = close(plain_highs(problem)[1])
    assert [(r.lp, r.status, r.objective, r.relaxed, r.runs) for r in result.rows[1::2]] == [
        ("=é 1.lp", "optimal", 1.5, True, 3),
        ("empty.mps", "unreadable", None, False, 1),
        ("covering:8", "optimal", optimum, False, 3),
        ("problem 3", "optimal", optimum, False, 3),
    ]
    assert result.agreed
    assert "empty.mps: the file is empty" in result.summary()
    assert CsvStore(files["csv"]).read() == JsonStore(files["json"]).read() == list(result.rows)


def test_each_mishap_is_one_marked_row(monkeypatch):
    stand_in(monkeypatch, default=faults.plain, auto=faults.raises, auxiliary=faults.lies)
    stand_in(monkeypatch, sifting=faults.crashes, cold=faults.hangs)
    monkeypatch.setattr(bench, "PATIENCE", 0.5)
    names = ["auto", "auxiliary", "sifting", "cold"]
    result = compare([f"mixed:{faults.TRAP}", "mixed:5"], names, time_limit=1, repeats=1)

    default, raised, lied, crashed, hung, *later = result.rows
    assert (raised.status, raised.note) == ("failed", "RuntimeError: broken on purpose")
    assert "but default has" in lied.disagreement
    assert not result.agreed
    assert crashed.status == "crashed"
    assert "Segmentation fault" in crashed.note
    assert (hung.status, hung.seconds) == ("time_limit", 1)
    assert [row.solved for row in (default, *later)] == [True] * 6

    [worker] = {int(row.note) for row in later}  # One process timed them all, and it has ended.
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_an_interrupted_run_resumes(form, tmp_path, monkeypatch):
    runs = []

    def time(self, case, name, limits):
        if len(runs) == stop_at:
            raise KeyboardInterrupt
        runs.append((case.lp, name))
        return CONTENDERS[name].run(case.load().problem, limits)

    monkeypatch.setattr(bench.Bench, "time", time)
    targets, options = ["mixed:4", "mixed:5"], {form: tmp_path / "rows", "repeats": 1, "threads": 1}
    stop_at = 3
    with pytest.raises(KeyboardInterrupt):
        compare(targets, ["auto"], resume=True, **options)
    stop_at = None
    first = compare(targets, ["auto"], resume=True, **options)
    assert runs == [(lp, name) for lp in targets for name in ("default", "auto")]
    assert compare(resume=True, **options) == first

    second = compare(targets[:1], ["cold"], redo=["auto"], **options)
    assert runs[4:] == [("mixed:4", "auto"), ("mixed:4", "cold")]
    assert set(first.rows) - set(second.rows) == {first.rows[1]}
    with pytest.raises(lpwarm.InputError, match="threads is 2, but the run to resume had 1"):
        compare(targets, resume=True, **options | {"threads": 2})
    assert compare(resume=True, **options) == second


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"targets": []}, "nothing to compare"),
        ({"time_limit": 0}, "time_limit is 0"),
        ({"time_limit": float("nan")}, "time_limit is nan"),
        ({"repeats": 0}, "repeats is 0"),
        ({"resume": True}, "name the CSV or JSON"),
        ({"csv": "x.lp"}, "x.lp: it is an input"),
        ({"csv": "a", "json": "a"}, "a: it is another output"),
        ({"csv": os.devnull}, "ordinary file"),
        ({"html": "absent/a.html"}, "its folder does not exist"),
        ({"json": "notes", "resume": True}, "not a comparison"),
        ({"csv": "notes", "resume": True}, "not a comparison"),
    ],
)
def test_bad_arguments_are_refused_before_any_file_changes(arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"x.lp": INTEGER_LP, "notes": "no newline"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(lpwarm.InputError, match=cause):
        compare(**{"targets": "x.lp", **arguments})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_a_page_without_matplotlib_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(lpwarm.LpwarmError, match=r"lpwarm\[plot\]"):
        compare("mixed:4", csv=tmp_path / "a.csv", html=tmp_path / "a.html")
    assert not list(tmp_path.iterdir())
