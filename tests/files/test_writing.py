"""Solution files, and the atomic write that every file of ours goes through."""

import json
import os
import stat

import pytest

import lpwarm
from lpwarm import FileError, InputError, Problem
from lpwarm.files import write_solution
from lpwarm.files.disk import write_text

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def written(path, problem):
    write_solution(path, problem, lpwarm.solve(problem))
    return json.loads(path.read_text("utf-8"))


def test_a_solution_with_its_names(bakery, tmp_path):
    path, names = tmp_path / "résultat 1.json", ['pain "bis"', "蛋糕", "reste"]
    document = written(path, bakery.problem.replace(col_names=names))
    assert "蛋糕" in path.read_text("utf-8")
    assert (document["format"], document["version"]) == ("lpwarm-solution", 1)
    assert (document["status"], document["objective"]) == ("optimal", pytest.approx(37))
    assert [column["name"] for column in document["columns"]] == names
    assert document["columns"][1] == pytest.approx({"name": "蛋糕", "value": 3, "dual": 1})
    assert document["rows"][0] == pytest.approx({"name": "oven", "value": 12, "dual": 2})


def test_a_solution_without_names_or_rows(tmp_path):
    document = written(tmp_path / "x", Problem([1], None, col_lower=1 / 3))
    assert document["columns"] == [{"name": "c0", "value": 1 / 3, "dual": 1}]
    assert document["rows"] == []


def test_no_optimum_gives_no_values(tmp_path):
    document = written(tmp_path / "x", Problem([1], [[1]], None, [-1]))
    assert document["status"] == "infeasible"
    assert document["objective"] is document["columns"] is document["rows"] is None


def test_the_solution_of_another_lp(bakery, tmp_path):
    with pytest.raises(InputError, match="another LP"):
        write_solution(tmp_path / "x", bakery.problem, lpwarm.solve(Problem([1], None)))


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "kept"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="kept: No space left"):
        write_text(path, "new")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_places_that_cannot_be_written(tmp_path):
    for path in (tmp_path, tmp_path / "absent" / "x"):
        with pytest.raises(FileError, match=tmp_path.name):
            write_text(path, "new")


@posix
def test_a_write_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    write_text(link, "new")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o600)
    assert link.is_symlink()


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_text(pipe, "new")
        assert reader.read() == b"new"
