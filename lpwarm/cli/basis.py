"""``lpwarm basis``."""

from argparse import ArgumentParser, Namespace

from lpwarm.cli import common, results
from lpwarm.cli.common import Exit
from lpwarm.files.basis import default_format
from lpwarm.files.outputs import check_outputs
from lpwarm.pipeline.choices import METHOD_NAMES
from lpwarm.pipeline.progress import progress_line
from lpwarm.pipeline.start import warm_start

SUMMARY = "Write a starting basis for HiGHS, Clp or another solver."


def add_arguments(parser: ArgumentParser) -> None:
    common.add_file(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="write the basis to this file"
    )
    common.add_basis_format(parser)
    common.add_method(parser, [name for name in METHOD_NAMES if name != "cold"], "auxiliary")
    common.add_limit_and_form(parser)


def run(arguments: Namespace) -> Exit:
    check_outputs([arguments.output], [arguments.file])
    problem = results.read_model(arguments).problem
    with progress_line("building a start"):
        start = warm_start(problem, arguments.method, time_limit=arguments.time_limit)

    objective = None if start.x is None else float(problem.c @ start.x + problem.offset)
    fields = {"status": start.status, "objective": objective}
    (results.print_json if arguments.json else results.print_result)(fields, start.report)
    if start.basis is None:
        return common.complain(f"no basis to write: the status is {start.status}", Exit.NO_ANSWER)
    start.basis.save(arguments.output, arguments.format)
    if arguments.format is None and default_format(arguments.output) == "highs":
        common.complain("note: that is HiGHS's format; for Clp and others, add --format mps")
    return Exit.OK
