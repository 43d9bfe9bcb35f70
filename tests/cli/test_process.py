"""What only a real process shows: signals, terminals, pipes and imports."""

import os
import signal
import subprocess
import sys

import pytest

from lpwarm.compare.store import CsvStore

from support import ROOT

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")

MILL = ROOT / "docs/examples/feed-mill.mps"


def start(*arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.Popen(
        [sys.executable, "-P", *map(str, arguments)],
        # A shell's background jobs are born with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **streams,
    )


def test_progress_on_a_terminal_and_then_ctrl_c(tmp_path):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    line = ["compare", "mixed:5", "mixed:1500", "-c", "cold", "--csv", tmp_path / "a.csv"]
    with start("-m", "lpwarm", *line, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"2/4 mixed:1500" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    shown += os.read(screen, 10_000)
    os.close(screen)
    assert shown.endswith(b"lpwarm: interrupted\r\n")
    assert [row.lp for row in CsvStore(tmp_path / "a.csv").read()] == ["mixed:5"] * 2


def test_ctrl_c_ends_a_solve_that_will_not_stop():
    script = """
import sys, threading
from lpwarm import cli
from lpwarm.cli import solve

def stuck(*arguments, **options):
    try:
        print("solving", flush=True)
        threading.Event().wait()
    finally:
        threading.Event().wait()

solve.answer_request = stuck
cli.main(["solve", sys.argv[1]])
"""
    with start("-c", script, MILL) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"lpwarm: interrupted\n")


def test_a_closed_pipe_is_no_error_to_print():
    with start("-m", "lpwarm", "solve", MILL) as process:
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")


def test_the_commands_load_no_heavy_library():
    script = "import sys, lpwarm.cli; print({'matplotlib', 'scipy.optimize'} & set(sys.modules))"
    assert start("-c", script).communicate()[0] == b"set()\n"
