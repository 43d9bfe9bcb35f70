"""``lpwarm compare``."""

from argparse import ArgumentParser, Namespace

from lpwarm.cli import common
from lpwarm.cli.common import Exit
from lpwarm.compare.contenders import CONTENDERS, USUAL
from lpwarm.compare.families import FAMILIES
from lpwarm.compare.rows import Mark
from lpwarm.compare.run import compare
from lpwarm.compare.text import terminal_width

SUMMARY = "Time lpwarm's methods beside HiGHS's own, on your LPs."


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "targets",
        nargs="*",
        metavar="PATH",
        help=f"a file, a folder, FAMILY[:SIZE[:SEED]] for one of {', '.join(FAMILIES)},"
        " or 'families' for the benchmark's eight",
    )
    add(
        *("-c", "--contenders"),
        type=_names,
        default=USUAL,
        metavar="A,B",
        help=f"time any of {', '.join(CONTENDERS)}, hindsight, all (default: {','.join(USUAL)})",
    )
    add(
        "--time-limit",
        type=float,
        default=60.0,
        metavar="SECONDS",
        help="stop each run after this long (default: 60)",
    )
    add(
        "--repeats",
        type=common.positive_integer,
        default=3,
        metavar="N",
        help="time a solve of under a second this often, for the median (default: 3)",
    )
    common.add_threads(parser)
    add("--trim", action="store_true", help="stop no-presolve, ipm and hipo once a peer has won")
    add(
        "--manifest",
        metavar="CSV",
        help="check against the answers in this file (default: a manifest.csv near the LP)",
    )
    common.add_encoding(parser)
    add("--csv", metavar="OUT", help="write each row here as it comes")
    add("--json", metavar="OUT", help="write each row here as it comes, as JSON")
    add("--html", metavar="OUT", help="write a page with a verdict and charts")
    add("--resume", action="store_true", help="keep the rows in --csv or --json, and add the rest")
    add("--redo", type=_names, default=(), metavar="A,B", help="resume, but time these again")
    add("--summary", action="store_true", help="leave the line of each run out of the output")


def run(arguments: Namespace) -> Exit:
    options = {k: value for k, value in vars(arguments).items() if k not in ("command", "summary")}
    result = compare(**options, progress=True)
    print((result.summary if arguments.summary else result.in_full)(terminal_width()))
    if all(row.status == Mark.UNREADABLE for row in result.rows):
        return common.complain("no LP could be read", Exit.BAD_INPUT)
    return Exit.OK if result.agreed else common.complain("answers disagree", Exit.NO_ANSWER)


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]
