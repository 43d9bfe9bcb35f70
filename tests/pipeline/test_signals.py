"""A solve leaves a program's signals alone: their handlers, their flags, and what they do."""

import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's struct sigaction")

PROGRAM = """
import ctypes, os, signal, sys, threading
import lpwarm
from lpwarm.compare import generate
from lpwarm.methods.barrier import system

def actions():
    found = []
    for number in sorted(signal.valid_signals()):
        action = (ctypes.c_int * 64)()
        ctypes.CDLL(None).sigaction(number, None, action)
        found.append((action[:4], action[34]))  # The handler, the mask and the flags.
    return found, signal.pthread_sigmask(signal.SIG_BLOCK, [])

def dissect(*arguments, original=system._Pattern.by_dissection):
    print("dissecting", flush=True)
    if "term" in sys.argv:
        threading.Timer(0.002, os.kill, [os.getpid(), signal.SIGTERM]).start()
    system._Pattern.by_dissection = original
    return original(*arguments)

system._Pattern.by_dissection = dissect
if "handler" in sys.argv:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(7))
problem, before = generate("set-cover", 1000), actions()
print(lpwarm.solve(problem, "barrier", threads=1).status, actions() == before)
"""


@pytest.mark.parametrize(
    ("words", "code", "last_words"),
    [
        (["handler"], 0, ["optimal", "True"]),
        (["handler", "term"], 7, []),
        (["term"], -signal.SIGTERM, []),
    ],
    ids=["untouched", "a handler runs", "the default ends the process"],
)
def test_signals_during_and_after_the_ordering(words, code, last_words):
    done = subprocess.run([sys.executable, "-c", PROGRAM, *words], capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()) == (code, ["dissecting", *last_words])
