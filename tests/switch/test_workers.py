"""`lpwarm.enable` and the processes that a program starts."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack

import pytest
from scipy.optimize import linprog

import lpwarm
from lpwarm.switch import service

STARTS = [name for name in multiprocessing.get_all_start_methods() if name != "forkserver"]

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


not_under_wine = pytest.mark.skipif(
    sys.platform == "win32" and "WINEPREFIX" in os.environ,
    reason="wine loses the empty messages that wake an executor",
)


def ask(pool, *limits):
    calls = [([-3, -2], [[1, 1], [1, 3]], [limit, 6]) for limit in limits]
    return [result.fun for result in pool.starmap(linprog, calls)]


@pytest.mark.parametrize("start", STARTS)
def test_a_pool_follows_the_switch_off_and_on_again(start):
    with ExitStack() as stack:
        with lpwarm.enable("auxiliary") as first:
            pool = stack.enter_context(multiprocessing.get_context(start).Pool(1))
            assert ask(pool, 4, 5) == [-12, -15]
            assert "2 by auxiliary" in str(first)
        assert ask(pool, 4) == [-12]
        with lpwarm.enable() as outer, lpwarm.enable("projection") as inner:
            assert ask(pool, 3) == [-9]
    assert "served 2 LPs" in str(first) and "passed through 0" in str(first)
    for switch in outer, inner:
        assert "served 1 LP " in str(switch) and "1 by projection" in str(switch)
        assert "passed through 0" in str(switch)


@not_under_wine
def test_an_executor_is_reached():
    with lpwarm.enable() as switch, ProcessPoolExecutor(2) as pool:
        assert [each.fun for each in pool.map(linprog, [[1], [2], [3]])] == [0] * 3
    assert "served 3 LPs" in str(switch)


@not_under_wine
def test_joblib_is_reached():
    pytest.importorskip("joblib")
    script = """
import joblib, lpwarm
from scipy.optimize import linprog
for _ in range(2):  # Its workers stay.
    with lpwarm.enable() as switch:
        joblib.Parallel(2)(joblib.delayed(linprog)([-price], [[1]], [4]) for price in (2, 3, 4))
    print(switch)
"""
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert done.stdout.count("served 3 LPs") == 2, done.stderr


@pytest.mark.parametrize("path", [None, "", f"one{os.pathsep}two"])
def test_the_environment_is_left_as_it_was_found(path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if path is not None:
        monkeypatch.setenv("PYTHONPATH", path)
    before = dict(os.environ)
    with lpwarm.enable(), lpwarm.enable():
        assert os.environ["PYTHONPATH"].count("lpwarm-") == 1
    assert dict(os.environ) == before


def test_the_programs_own_change_to_it_stays(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", "one")
    with lpwarm.enable():
        os.environ["PYTHONPATH"] += f"{os.pathsep}two"
    assert os.environ["PYTHONPATH"] == f"one{os.pathsep}two"


def test_with_no_temporary_folder_this_process_is_still_served(monkeypatch, tmp_path):
    monkeypatch.setattr("lpwarm.switch.turning._folders", [])
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    service.warn.cache_clear()
    with pytest.warns(RuntimeWarning, match="no other process"), lpwarm.enable() as switch:
        linprog([-1], [[1]], [4])
    assert len(switch.reports) == 1


@pytest.mark.parametrize(
    ("library", "line"),
    [("skfolio", 'solver="HIGHS"'), ("cobra", "GLPK is quicker"), ("pulp", "pulp.HiGHS()")],
)
def test_a_switch_that_saw_nothing_names_the_line_that_is_missing(library, line, monkeypatch):
    for name in "skfolio", "cobra", "pulp", "cvxpy":
        monkeypatch.delitem(sys.modules, name, raising=False)
    with lpwarm.enable() as switch:
        assert "no call has reached" in str(switch) and line not in str(switch)
        monkeypatch.setitem(sys.modules, library, sys)
        assert line in str(switch)
        linprog([-1], [[1]], [4])
    assert line not in str(switch)
