"""Contenders that misbehave, in a module of their own so that the worker can load them."""

import os
import signal
import time
from dataclasses import replace

from lpwarm.compare.contenders import CONTENDERS

TRAP = 7
"""Each goes wrong on an LP of this many rows, and is plain HiGHS on any other."""


def plain(problem, limits):
    return replace(CONTENDERS["default"].run(problem, limits), note=str(os.getpid()))


def crashes(problem, limits):
    if problem.num_rows == TRAP:
        os.kill(os.getpid(), signal.SIGSEGV)
    return plain(problem, limits)


def hangs(problem, limits):
    if problem.num_rows == TRAP:
        time.sleep(3600)
    return plain(problem, limits)


def raises(problem, limits):
    os.write(1, b"chatter on standard output\n")
    if problem.num_rows == TRAP:
        raise RuntimeError("broken on purpose")
    return plain(problem, limits)


def lies(problem, limits):
    row = plain(problem, limits)
    return replace(row, objective=row.objective + 1) if problem.num_rows == TRAP else row
