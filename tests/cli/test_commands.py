import io
import json
import re
import shutil
import sys
from pathlib import Path

import highspy
import pytest

import lpwarm
from lpwarm.cli import main

from support import DATA, ROOT, close, needs_data, plain_highs

MILL = "feed-mill.mps"

FILES = {
    "integer.lp": "Maximize\n x\nSubject To\n c: 2 x <= 3\nGeneral\n x\nEnd\n",
    "infeasible.lp": "Minimize\n x\nSubject To\n a: x + y >= 3\n b: x + y <= 1\nEnd\n",
    "latin.lp": "Maximize\n 2 café + thé\nSubject To\n a: café + thé <= 3\nEnd\n",
    "unbounded.lp": "Maximize\n x\nSubject To\n a: x - 2 y <= 3\n b: z <= 1\nEnd\n",
    "empty.mps": "",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command among some files, and give its exit status, output and errors."""
    shutil.copytree(ROOT / "docs/examples", tmp_path, dirs_exist_ok=True)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="cp1252")
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        return main([*line.split(), *map(str, more)]), *capsys.readouterr()

    return run


def test_solve_prints_the_optimum_and_the_report(run):
    status, out, err = run(f"solve {MILL} --method auxiliary --threads 1")
    assert (status, err) == (0, "")
    assert out.startswith("status    optimal\nobjective 233720.80086\nmethod    auxiliary")
    assert "corner" in out
    assert "fallback  none" in out


@needs_data
def test_a_real_lp(run):
    status, out, _ = run("solve --method auxiliary", DATA / "netlib/25fv47.mps.gz")
    assert status == 0
    assert "objective 5501.8458883\n" in out
    assert "fallback  none" in out


def test_json_and_the_solution_file(run):
    status, out, _ = run(f"solve {MILL} --json --method cold -o blend.json")
    printed, written = json.loads(out), json.loads(Path("blend.json").read_text())
    assert (status, printed["format_version"], printed["report"]["method"]) == (0, 1, "cold")
    assert printed["objective"] == written["objective"] == close(plain_highs(lpwarm.read(MILL))[1])
    assert sum(column["value"] for column in written["columns"]) == close(900)  # Tonnes ordered.


def test_the_residuals_are_printed_and_written(run):
    assert re.search(r"^residuals primal \S+, dual \S+, gap \S+$", run(f"solve {MILL}")[1], re.M)
    printed = json.loads(run(f"solve {MILL} --json -o blend.json")[1])
    written = json.loads(Path("blend.json").read_text())
    for name in "primal_residual", "dual_residual", "gap":
        assert printed[name] == written[name] < 1e-9


def test_the_log_goes_to_standard_error(run):
    status, out, err = run(f"solve {MILL} --log --json")
    assert (status, json.loads(out)["status"]) == (0, "optimal")
    assert err.startswith("Running lpwarm") and "Objective value     : 2.3372080086e+05" in err


def test_a_basis_saved_at_a_limit_is_a_start(run):
    assert run(f"solve {MILL} --time-limit 0 --save-basis so-far.bas")[0] == 1
    assert "objective 233720.80086\nmethod    basis" in run(f"solve {MILL} --basis so-far.bas")[1]


def test_standard_input_and_relaxing(run, monkeypatch):
    for command, expected in [
        ("solve --relax -", "objective 1.5"),
        ("compare - -c cold", "relaxed"),
    ]:
        stdin = io.TextIOWrapper(io.BytesIO(FILES["integer.lp"].encode()))
        monkeypatch.setattr(sys, "stdin", stdin)
        status, out, _ = run(command)
        assert status == 0
        assert expected in out


@pytest.mark.parametrize(("form", "first_word"), [("highs", "HiGHS_basis_file"), ("mps", "NAME")])
def test_a_saved_basis_needs_no_pivots(run, form, first_word):
    assert run(f"solve {MILL} --save-basis b --format {form}")[0] == 0
    assert Path("b").read_text().split()[0] == first_word
    report = json.loads(run(f"solve {MILL} --basis b --save-basis b --json")[1])["report"]
    assert (report["method"], report["pivots"]) == ("basis", 0)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_basis_beside_an_lp_in_a_code_page(run, encoding):
    run("solve latin.lp --encoding cp1252 --save-basis b.mps")
    Path("b.mps").write_text(Path("b.mps").read_text("utf-8"), encoding)
    printed = json.loads(run("solve latin.lp --encoding cp1252 --basis b.mps --json")[1])
    assert (printed["objective"], printed["report"]["pivots"]) == (6, 0)


def test_highs_reads_the_starting_basis(run):
    status, out, _ = run(f"basis {MILL} -o start.bas --json")
    h = highspy.Highs()
    h.silent()
    h.readModel(MILL)
    assert h.readBasis("start.bas") == highspy.HighsStatus.kOk
    h.setOptionValue("simplex_strategy", 4)
    h.setOptionValue("simplex_iteration_limit", 0)
    h.run()
    assert (status, h.getInfo().num_primal_infeasibilities) == (0, 0)
    assert h.getObjectiveValue() == close(json.loads(out)["objective"])


@pytest.mark.parametrize(
    ("line", "status", "verdict"),
    [
        ("solve infeasible.lp", 0, "infeasible"),
        (f"solve {MILL} --time-limit 0", 1, "time_limit"),
        ("basis infeasible.lp -o b", 1, "infeasible"),
    ],
)
def test_results_without_an_optimum(run, line, status, verdict):
    result = run(line)
    assert (result[0], result[1].split()[:3]) == (status, ["status", verdict, "method"])
    assert not Path("b").exists()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required: COMMAND"),
        ("solve absent.mps", "absent.mps: No such file"),
        (
            "solve \x1b[2J",
            r"\x1b[2J: " + ("Invalid" if sys.platform == "win32" else "No such file"),
        ),
        ("solve empty.mps", "empty.mps: the file is empty"),
        ("basis integer.lp -o b", "--relax"),
        ("solve integer.lp --ranging", "--relax"),
        (f"solve {MILL} --option presolve", "NAME=VALUE"),
        (f"solve {MILL} --option presolve=maybe", "HiGHS refuses"),
        (f"solve {MILL} --options-file integer.lp", "integer.lp, line 1"),
        (f"solve {MILL} --max --min", "not allowed with"),
        (f"solve {MILL} -o - --json", "choose one"),
        (f"solve {MILL} --method magic", "invalid choice: 'magic'"),
        (f"solve {MILL} --threads 0", "--threads: '0' is not a whole number"),
        (f"solve {MILL} --time-limit nan", "time_limit is nan"),
        (f"solve {MILL} --basis integer.lp", "integer.lp, line 1"),
        (f"solve {MILL} -o {MILL}", "it is an input"),
        (f"solve {MILL} -o .", "it is a folder"),
        (f"basis {MILL} -o ./{MILL}", "it is an input"),
        (f"basis {MILL} -o b --method cold", "invalid choice: 'cold'"),
        (f"draw {MILL} -o a.svg", "2 variables"),
        ("compare", "nothing to compare"),
        ("compare mixed:5 -c auto,magic", "'magic' is no contender"),
        ("compare empty.mps", "no LP could be read"),
        ("paper --lps 0", "--lps"),
    ],
)
def test_an_error_is_one_line(run, line, cause):
    status, _, err = run(line)
    assert (status, err.count("\n")) == (2, 1)
    assert err.startswith("lpwarm: ")
    assert cause in err


def test_disagreement_sets_the_exit_status(run):
    line = f"compare {MILL} -c auxiliary --csv a.csv --resume"
    status, out, err = run(line)
    assert (status, err) == (0, "")
    assert out.count("233720.80086") == 2
    Path("known.csv").write_text(f"file,status,objective\n{MILL},optimal,233730\n")
    status, out, err = run(f"{line} --manifest known.csv --summary")
    assert (status, err) == (1, "lpwarm: answers disagree\n")
    assert f"DISAGREES: {MILL}, auxiliary: 233720.80086, but the manifest has 233730" in out


def test_paper(run):
    status, out, _ = run("paper --lps 2 --starts 1")
    assert status == 0
    assert out.count("covering") == 3
    assert "19.28 (7.43)" in out


def test_draw(run):
    assert run("draw two-variables.lp -o a.png --x0 7 2") == (0, "", "")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_a_conflict_and_a_runaway_are_printed(run):
    assert run("solve infeasible.lp")[1].endswith("needed.\n  row    a >= 3\n  row    b <= 1\n")
    rows = json.loads(run("solve infeasible.lp --json")[1])["conflict"]["rows"]
    assert rows[0] == {"index": 0, "name": "a", "lower": 3, "upper": None}
    assert "y rises" in run("solve unbounded.lp")[1]
    assert json.loads(run("solve unbounded.lp --json")[1])["runaway"].keys() == {"x", "y"}


def test_the_table_and_the_ranging(run):
    _, out, err = run("solve latin.lp -o - --ranging")
    lines = [line.split() for line in out.splitlines()]
    assert ["café", "3", "0"] in lines and ["a", "3", "2"] in lines
    assert ["thé", "1", "-inf", "2"] in lines and ["a", "3", "0", "inf"] in lines
    assert "Windows-1252" in err and not Path("-").exists()
    ranged = json.loads(run("solve latin.lp --ranging --json")[1])["ranging"]["columns"]
    assert ranged[0] == {"name": "café", "cost": 2, "lower": 1, "upper": None}


def test_options_and_the_sense(run):
    Path("highs.opt").write_text("# Ours\npresolve = on\nsimplex_iteration_limit=0  # None\n")
    assert "iteration_limit" in run(f"solve {MILL} --options-file highs.opt")[1]
    line = f"solve {MILL} --options-file highs.opt --option simplex_iteration_limit=9999"
    assert "233720.80086" in run(line, "--option", "log_file=run.log")[1]
    assert "Optimal" in Path("run.log").read_text()
    assert "objective 0\n" in run("solve latin.lp --min")[1]


def test_a_mip_goes_to_highs(run):
    status, out, err = run("solve integer.lp -o a.json")
    assert status == 0 and "objective 1\n" in out and "MIP" in err
    assert json.loads(Path("a.json").read_text())["columns"] == [
        {"name": "x", "value": 1, "dual": None}
    ]


def test_the_basis_command_says_how_to_serve_clp(run):
    assert "--format mps" in run(f"basis {MILL} -o start.bas")[2]
    assert not run(f"basis {MILL} -o start.bas --format highs")[2]


def test_compare_leads_with_its_verdict_and_fits_the_terminal(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    out = run(f"compare {MILL} mixed:20 -c auto,auxiliary --repeats 1")[1]
    assert out.startswith(("Use ", "Stay with")) and max(map(len, out.splitlines())) <= 60
    assert out.count("233720.80086") == 3


def test_a_failed_write_does_not_hide_the_result(run, monkeypatch):
    def refuse(*_):
        raise lpwarm.FileError("the disk is full")

    monkeypatch.setattr("lpwarm.cli.solve.write_solution", refuse)
    status, out, err = run(f"solve {MILL} -o a.json")
    assert status == 2 and "objective 233720.80086" in out and "the disk is full" in err


def test_a_basis_that_only_its_code_page_can_parse(run):
    run(f"solve {MILL} --save-basis b.bas")
    for name in MILL, "b.bas":
        Path(name).write_bytes(Path(name).read_text("utf-8").encode("cp500"))
    printed = json.loads(run(f"solve {MILL} --encoding cp500 --basis b.bas --json")[1])
    assert (printed["report"]["method"], printed["report"]["pivots"]) == ("basis", 0)
