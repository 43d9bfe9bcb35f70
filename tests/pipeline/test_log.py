"""One log tells the whole solve, wherever HiGHS's options send it."""

import re

import pytest

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.pipeline.log import Audience
from lpwarm.pipeline.request import checked_request
from lpwarm.pipeline.solve import answer_request

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

SPARSE = sparse_lp(900, 2000, seed=0, per_column=4)[0]
ON = {"output_flag": True}


def assert_true_log(log, problem):
    assert f"LP has {problem.num_rows} rows, {problem.num_cols} columns" in log and "Plan: " in log
    assert re.findall(r"Model status *: (.*)", log) == ["Optimal"]
    (objective,) = re.findall(r"Objective value *: (.*)", log)
    assert float(objective) == close(plain_highs(problem)[1])
    assert not re.search("WARNING|lane", log)


@pytest.mark.parametrize("problem", [SPARSE, generate("mixed", 200)], ids=["sparse", "dense"])
def test_a_race_has_one_log(problem, capfd):
    lpwarm.solve(problem, threads=2, options=ON)
    assert_true_log(capfd.readouterr().out, problem)


@pytest.mark.parametrize("method", ["barrier", "cold"])
def test_progress_ends_at_the_optimum_of_a_maximisation(method, capfd):
    problem = SPARSE.replace(c=-SPARSE.c, maximize=True, offset=100.0)
    lpwarm.solve(problem, method, options=ON)
    objectives = re.findall(r"^ +[\d.]+s  \D+\d+ +(\S+) +\S+$", capfd.readouterr().out, re.M)
    assert float(objectives[-1]) == close(plain_highs(problem)[1])


def test_it_tells_of_presolve_and_warns_of_a_wide_range(capfd):
    lpwarm.solve(SPARSE.replace(c=SPARSE.c * 1e10), "barrier", options=ON)
    log = capfd.readouterr().out
    assert "WARNING: wide range in the costs" in log and re.search(r"Presolve left \d+ rows", log)


def test_it_is_silent_by_default(capfd):
    lpwarm.solve(SPARSE)
    assert capfd.readouterr() == ("", "")


def test_it_goes_to_the_file_and_the_callback_of_a_users_object(tmp_path, capfd):
    h, lines = highs_of(SPARSE), []
    for name, value in {**ON, "log_to_console": False, "log_file": f"{tmp_path}/log"}.items():
        h.setOptionValue(name, value)
    h.cbLogging.subscribe(lambda event: lines.append(event.message))
    highs.run(h)
    assert_true_log("".join(lines), SPARSE)
    assert_true_log((tmp_path / "log").read_text(), SPARSE)
    assert capfd.readouterr() == ("", "")


def test_the_headline_has_the_stage_and_the_objective():
    seen = []
    audience = Audience(headline=seen.append, wants_stop=lambda _: "objective" in seen[-1])
    answer_request(checked_request(generate("set-cover", 2000), "barrier", audience=audience))
    assert re.fullmatch(r"barrier, objective \S+", seen[-1])
