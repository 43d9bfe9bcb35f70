"""``lpwarm draw``."""

from argparse import ArgumentParser, Namespace

from lpwarm.cli import common, results
from lpwarm.cli.common import Exit
from lpwarm.compare.picture import draw
from lpwarm.files.outputs import check_outputs

SUMMARY = "Draw the algorithm's path on an LP of two variables."


def add_arguments(parser: ArgumentParser) -> None:
    common.add_file(parser)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=".svg, .png or .pdf")
    parser.add_argument(
        "--x0", type=float, nargs=2, metavar=("X", "Y"), help="a feasible first point"
    )


def run(arguments: Namespace) -> Exit:
    check_outputs([arguments.output], [arguments.file])
    draw(results.read_model(arguments).problem, arguments.output, arguments.x0)
    return Exit.OK
