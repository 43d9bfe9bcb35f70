"""From what the user names (files, folders, families and problems) to a list of LPs."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from lpwarm.compare.families import FAMILIES, generate
from lpwarm.compare.manifest import Manifests
from lpwarm.compare.rows import Reference
from lpwarm.files import Model, read_model
from lpwarm.files.disk import FilePath, blaming
from lpwarm.model.errors import Fault, printable
from lpwarm.model.problem import Problem

Target = FilePath | Problem

_LP_FILE = re.compile(r"[^.].*\.(mps|lp)(\.(gz|bz2|xz))?", re.IGNORECASE | re.DOTALL)
_FAMILY = re.compile(r"([a-z-]+)(?::(0*[1-9][0-9]*)(?::([0-9]+))?)?")


@dataclass(frozen=True)
class Case:
    """An LP to compare on. ``load`` pickles, so that the LP is read where it is solved."""

    set: str
    lp: str
    load: Callable[[], Model]
    path: Path | None = None
    reference: Reference | None = None


def gather(targets: Iterable[Target], manifests: Manifests, encoding: str | None) -> list[Case]:
    """Each LP of ``targets``, once. The set of a file is its folder."""
    cases: list[Case] = []
    folders: dict[str, Path] = {}

    def of_file(path: Path) -> Case:
        folder = path.parent.resolve()
        name_is_free = folders.setdefault(folder.name, folder) == folder
        name = printable(folder.name if name_is_free else str(folder))
        load = partial(read_model, path, relax=True, encoding=encoding)
        return Case(name, printable(path.name), load, path, manifests.answer(path))

    for place, target in enumerate(targets, 1):
        if isinstance(target, Problem):
            cases.append(Case("problems", f"problem {place}", partial(_given, target)))
            continue
        with blaming(target):
            path = Path(target)
            if _is_stream(path):
                model = read_model(os.fspath(target), relax=True, encoding=encoding)
                load = partial(_given, model.problem, model.relaxed)
                cases.append(Case("problems", f"problem {place}", load))
            elif path.exists():
                cases += map(of_file, _files_under(path) if path.is_dir() else [path])
            else:
                cases += _generated(str(target))
    return list({(case.set, case.lp): case for case in cases}.values())


def _is_stream(path: Path) -> bool:
    """Whether only this process can read ``path``, and only once."""
    return str(path) in ("-", "/dev/stdin") or path.is_fifo() or path.parent == Path("/dev/fd")


def _files_under(folder: Path) -> list[Path]:
    files = [
        path
        for path in folder.rglob("*")
        if _LP_FILE.fullmatch(path.name)
        and path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    if not files:
        raise Fault("it has no .mps or .lp file; name any other files one by one")
    return sorted(files)


def _generated(word: str) -> list[Case]:
    if word == "families":
        recipes = [(name, n, 0) for name, family in FAMILIES.items() for n in sorted(family.sizes)]
    elif (parts := _FAMILY.fullmatch(word)) and parts[1] in FAMILIES:
        recipes = [(parts[1], int(parts[2] or FAMILIES[parts[1]].sizes[0]), int(parts[3] or 0))]
    else:
        names = ", ".join(FAMILIES)
        raise Fault(f"no such file or folder, and not FAMILY[:SIZE[:SEED]] for one of {names}")
    return [
        Case("families", ":".join(map(str, filter(None, recipe))), partial(_drawn, *recipe))
        for recipe in recipes
    ]


def _drawn(family: str, size: int, seed: int) -> Model:
    return _given(generate(family, size, seed))


def _given(problem: Problem, relaxed: bool = False) -> Model:
    return Model(problem, relaxed, ())
