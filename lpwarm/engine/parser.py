"""HiGHS's parsers."""

from dataclasses import dataclass

import highspy

from lpwarm.engine.convert import Highs, read_problem
from lpwarm.model.errors import FileError
from lpwarm.model.problem import Problem


@dataclass(frozen=True)
class Parsed:
    problem: Problem
    integers: bool
    messages: tuple[str, ...]


def parse(path: str) -> Parsed:
    for free in (True, False):
        highs = Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mps_parser_type_free", free)
        if highs.readModel(path) != highspy.HighsStatus.kError:
            break
    else:
        raise FileError(f"{path}: HiGHS cannot read it")
    if highs.getHessianNumNz():
        raise FileError(f"{path}: it has quadratic terms")
    return Parsed(read_problem(highs, names=True), any(map(int, highs.getLp().integrality_)), ())
