"""``lpwarm solve``."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from lpwarm.cli import common
from lpwarm.cli.common import Exit
from lpwarm.files import write_solution
from lpwarm.files.outputs import check_outputs
from lpwarm.model.basis import Basis
from lpwarm.model.errors import FileError
from lpwarm.model.problem import Problem
from lpwarm.model.results import RESIDUALS, Solution, Status
from lpwarm.pipeline.log import Audience
from lpwarm.pipeline.progress import progress_line
from lpwarm.pipeline.request import METHOD_NAMES, checked_request
from lpwarm.pipeline.solve import answer_request

SUMMARY = "Solve an LP, and print its optimum and a report."


def add_arguments(parser: ArgumentParser) -> None:
    common.add_file(parser)
    common.add_method(parser, list(METHOD_NAMES), "auto")
    common.add_limit_and_form(parser)
    common.add_threads(parser)
    parser.add_argument("-o", "--solution", metavar="OUT", help="write the solution here")
    parser.add_argument("--basis", metavar="FILE", help="start from a HiGHS or MPS basis file")
    parser.add_argument("--save-basis", metavar="OUT", help="write the final basis here")
    common.add_basis_format(parser)
    parser.add_argument("--log", action="store_true", help="show the solve's log on standard error")


def run(arguments: Namespace) -> Exit:
    # A chain of solves may well save its basis over the one that it started from.
    check_outputs([arguments.solution, arguments.save_basis], [arguments.file])
    check_outputs([arguments.solution], [arguments.basis])
    basis = None if arguments.basis is None else _load_basis(arguments.basis, arguments.encoding)
    problem = common.read_problem(arguments)
    solution = _solved(problem, basis, arguments)

    fields = {"status": solution.status, "objective": solution.objective, "cause": solution.cause}
    errors = {name: getattr(solution, name) for name in RESIDUALS}
    common.print_result(fields, solution.report, arguments.json, errors)
    if arguments.solution is not None:
        write_solution(arguments.solution, problem, solution)
    if arguments.save_basis is not None:
        if solution.basis is None:
            return common.complain("the solve ended with no basis to write", Exit.NO_ANSWER)
        solution.basis.save(arguments.save_basis, arguments.format)
    answered = solution.status in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)
    return Exit.OK if answered else Exit.NO_ANSWER


def _solved(problem: Problem, basis: Basis | None, arguments: Namespace) -> Solution:
    """Solve under the log or else a progress line. Ctrl-C still saves the basis."""
    with progress_line("solving", wanted=not arguments.log) as line:
        request = checked_request(
            problem,
            arguments.method,
            basis=basis,
            threads=arguments.threads,
            time_limit=arguments.time_limit,
            audience=Audience(
                outlets=[sys.stderr.write] if arguments.log else [],
                headline=None if line.disable else partial(line.set_description_str, refresh=False),
            ),
        )
        try:
            return answer_request(request)
        except KeyboardInterrupt as ctrl_c:
            reached = getattr(ctrl_c, "solution", None)
            if arguments.save_basis is not None and reached and reached.basis is not None:
                reached.basis.save(arguments.save_basis, arguments.format)
            raise


def _load_basis(path: str, encoding: str | None) -> Basis:
    """A basis that we wrote is UTF-8 for any LP. Another solver's has the LP's code page."""
    try:
        return Basis.load(path)
    except FileError:
        if encoding is None:
            raise
        return Basis.load(path, encoding=encoding)
