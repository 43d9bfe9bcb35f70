"""Every example in the README, the docs and the docstrings runs."""

import doctest
import importlib.util
import pkgutil
import re
import shutil
import subprocess
import sys

import pytest

import lpwarm
import lpwarm.adapters

from support import ROOT, end_the_pool

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [module.name for module in pkgutil.walk_packages(lpwarm.__path__, "lpwarm.")]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    """The page's own commands, less those that need the public LPs or another variable."""
    lines = [line for block in blocks(page, "sh") for line in block.splitlines()]
    steps = [step for line in lines if "$" not in line for step in line.split(" && ")]
    return [step for step in steps if step.startswith("lpwarm ")]


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    (tmp_path / "docs" / "images").mkdir()
    monkeypatch.chdir(tmp_path)
    end_the_pool()  # optlang fails beside the pool of an earlier run.
    monkeypatch.setenv("PYPSA_GENERAL__ALLOW_NETWORK_REQUESTS", "false")


@pytest.mark.usefixtures("users_folder")
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_the_python_examples_run(page):
    namespace = {"__name__": "__main__"}
    for block in blocks(page, "python"):
        for library in re.findall(r"^(?:import|from) (\w+)", block, re.M):
            pytest.importorskip(library)
        exec(compile(block, page.name, "exec"), namespace)


@pytest.mark.usefixtures("users_folder")
@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=lambda p: p.name)
def test_the_commands_run(page):
    for command in commands(page):
        line = f'"{sys.executable}" -m {command}'
        done = subprocess.run(line, shell=True, capture_output=True, text=True, check=False)
        assert done.returncode == 0, f"{command}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


def is_importable(name):
    """An adapter needs its library."""
    package, _, last = name.rpartition(".")
    if package == "lpwarm.adapters" and last in ("cvxpy", "linopy", "pulp", "pyomo"):
        return importlib.util.find_spec(last) is not None
    is_twin = name.startswith("lpwarm.lpwarm")  # An editable install has the checkout on its path.
    return not last.startswith(("__main__", "_kernels", "_cpu")) and not is_twin


def test_the_docstring_examples_give_what_they_show():
    modules = [importlib.import_module(name) for name in MODULES if is_importable(name)]
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 10
    assert sum(result.failed for result in results) == 0
