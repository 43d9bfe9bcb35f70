"""``lpwarm paper``."""

from argparse import ArgumentParser, Namespace

from lpwarm.cli import common, results
from lpwarm.cli.common import Exit
from lpwarm.compare.paper import experiment, table
from lpwarm.compare.text import counted, wrapped

SUMMARY = "Repeat the experiment of Luh and Tsaih's Table 2."

_KEY = """\
Simplex pivots without presolve, as mean (standard deviation): {lps} a cell, {starts} each.
"to dual" and "to primal" are ratios of means; walk and corner are the algorithm's own mean steps.
The paper's LPs and simplex code were not published. Its cold figure stands under cold dual."""


def add_arguments(parser: ArgumentParser) -> None:
    count = common.positive_integer
    parser.add_argument(
        "--lps",
        type=count,
        default=30,
        metavar="N",
        help="solve this many LPs for each cell (default: 30)",
    )
    parser.add_argument(
        "--starts",
        type=count,
        default=10,
        metavar="N",
        help="start this often on each LP (default: 10)",
    )


def run(arguments: Namespace) -> Exit:
    cells = experiment(arguments.lps, arguments.starts, progress=True)
    key = _KEY.format(lps=counted(arguments.lps, "LP"), starts=counted(arguments.starts, "start"))
    width = results.screen_width()
    print(table(cells).within(width, keys=2), end="\n\n")
    print(*(wrapped(line, width) for line in key.split("\n")), sep="\n")
    if wrong := sum(sum(cell.wrong) for cell in cells):
        return common.complain(f"{counted(wrong, 'solve')} missed the cold optimum", Exit.NO_ANSWER)
    return Exit.OK
