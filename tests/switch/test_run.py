"""`lpwarm run`, as a real process."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from lpwarm.engine.cores import usable_cores

from support import without_banner

SOLVE = """
from scipy.optimize import linprog

def solve(limit):
    return linprog([-3, -2], A_ub=[[1, 1], [1, 3]], b_ub=[limit, 6]).fun
"""


@pytest.fixture
def temporary():
    """Its path is short, as the socket of a fork server needs."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture
def run(tmp_path, temporary):
    def run(text, *words, **environment):
        (tmp_path / "plan.py").write_text(SOLVE + text)
        done = subprocess.run(
            [sys.executable, "-m", "lpwarm", "run", *(words or ["plan.py"])],
            cwd=tmp_path,
            env={**os.environ, "TMPDIR": str(temporary), **environment},
            capture_output=True,
            text=True,
        )
        assert not list(temporary.glob("lpwarm*"))
        done.stdout = without_banner(done.stdout)
        return done

    return run


@pytest.mark.parametrize("program", [["plan.py"], ["-m", "plan"]])
def test_the_program_gets_its_arguments_and_keeps_its_output(run, program):
    text = "import sys\nprint(__name__, sys.argv[1:], solve(4))"
    done = run(text, "--method", "auxiliary", *program, "--method", "-m", "x")
    assert (done.returncode, done.stdout) == (0, "__main__ ['--method', '-m', 'x'] -12.0\n")
    assert "served 1 LP " in done.stderr and "1 by auxiliary" in done.stderr


@pytest.mark.parametrize(("ending", "status"), [("raise SystemExit(7)", 7), ("open('no')", 1)])
def test_its_ending_is_its_own(run, ending, status):
    done = run(f"solve(4)\n{ending}")
    assert done.returncode == status and "served 1 LP " in done.stderr
    assert ("FileNotFoundError" in done.stderr) == (status == 1)


@pytest.mark.parametrize("words", [["gone.py"], ["-m", "gone"], ["--threads", "1"]])
def test_a_missing_program_is_one_line(run, words):
    done = run("", *words)
    assert done.returncode == 2 and done.stderr.count("\n") == 1


@pytest.mark.parametrize("start", ["spawn", "fork", "forkserver"])
def test_workers_are_served_within_their_share(run, start):
    if start != "spawn" and sys.platform != "linux":
        pytest.skip("needs a safe fork")
    text = f"""
import multiprocessing
from lpwarm.switch.service import ACTIVE

def work(limit):
    together.wait()
    return solve(limit), ACTIVE[-1].cores(64)

def keep(barrier):
    global together
    together = barrier

if __name__ == "__main__":
    context = multiprocessing.get_context({start!r})
    with context.Pool(2, keep, [context.Barrier(2)]) as pool:
        print(pool.map(work, [4, 5], 1))
"""
    done, share = run(text), max(usable_cores() // 2, 1)
    assert done.stdout == f"[(-12.0, {share}), (-15.0, {share})]\n", done.stderr
    assert done.stderr.count("lpwarm served") == 1 and "served 2 LPs" in done.stderr


def test_the_users_own_sitecustomize_still_runs(run, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text("MARK = 5")
    child = "import sitecustomize, plan; print(sitecustomize.MARK, plan.solve(4))"
    text = f"""
import subprocess, sys
if __name__ == "__main__":
    subprocess.run([sys.executable, "-c", {child!r}])
"""
    done = run(text, PYTHONPATH=str(tmp_path / "site"))
    assert done.stdout == "5 -12.0\n" and "served 1 LP " in done.stderr


def test_a_program_pays_only_for_the_imports_that_it_needs(run, tmp_path):
    (tmp_path / "tiny.py").write_text("""
import sys
print("numpy" in sys.modules)
import highspy
h = highspy.Highs()
h.silent()
h.maximize(h.addVariable(ub=3))
h.maximize(h.addIntegral(ub=2.5))
print(h.getObjectiveValue(), h.getInfo().valid, "scipy" in sys.modules)
""")
    done = run("", "tiny.py")
    assert done.stdout == "False\n2.0 True False\n" and "passed through 2" in done.stderr


def test_compare_prints_the_gain_and_leaves_the_results_alone(run):
    text = """
import highspy, numpy as np
rng, h = np.random.default_rng(0), highspy.Highs()
h.silent()
h.addVars(300, np.zeros(300), np.ones(300))
for _ in range(40):
    h.addRow(1, np.inf, 60, rng.permutation(300)[:60], np.ones(60))
for turn in range(120):
    h.changeColsCost(300, np.arange(300), rng.integers(1, 3, 300))
    h.run()
    print(hash(tuple(h.getSolution().col_value)), solve(turn))
"""
    alone, compared = run(text), run(text, "--compare", "plan.py")
    assert compared.stdout == alone.stdout and alone.stdout.count("\n") == 120
    assert "plain HiGHS" not in alone.stderr
    count, ratio = re.search(r"compared on (\d+) LPs.* ([\d.]+) times", compared.stderr).groups()
    assert 10 < int(count) < 40 and float(ratio) > 0
    assert re.search(r"so lpwarm has (saved|lost) about", compared.stderr)


def test_quick_lps_are_left_to_highs_until_they_would_have_repaid_the_imports(run, tmp_path):
    (tmp_path / "few.py").write_text("""
import sys, highspy, numpy as np
rng = np.random.default_rng(0)
for rows in [200] * 3 + [2500]:
    h = highspy.Highs()
    h.silent()
    h.addRows(rows, np.ones(rows), np.full(rows, np.inf), 0, [], [], [])
    for _ in range(3 * rows):
        h.addCol(rng.uniform(1, 2), 0, 1, 3, rng.choice(rows, 3, replace=False), np.ones(3))
    h.addCol(1e4, 0, 1, rows, np.arange(rows), np.ones(rows))
    h.run()
    print(f"{h.getObjectiveValue():.5f}", "scipy" in sys.modules)
""")
    done, at_once = run("", "few.py"), run("", "--no-remember", "few.py")
    objectives, has_scipy = zip(*map(str.split, done.stdout.splitlines()), strict=True)
    assert has_scipy == ("False", "False", "False", "True")
    assert list(objectives) == at_once.stdout.split()[::2] and "served 4 LPs" in at_once.stderr
    assert "3 because HiGHS was done before" in done.stderr and "served 1 LP " in done.stderr
