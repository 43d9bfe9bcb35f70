"""Fit the forecasts by which the race ranks its lanes, and judge them on families left out.

python tests/benchmarks/choice.py measure TRACES [FOLDER | generated ...] [--lanes NAME ...]
python tests/benchmarks/choice.py fit TRACES [--write]
python tests/benchmarks/choice.py judge TRACES FOLDER ... [--threads N ...] [--solve]
python tests/benchmarks/choice.py tall TRACES

`measure` runs each lane alone on each LP, and keeps its reports in the folder TRACES. `fit` prints
what simulated races cost, and can write lpwarm/model/fitted.py. `judge` times `highs.run` beside
default HiGHS, with each LP's forecasts from a fit that left its family out. `tall` does the same
beside `projection`, on the tall dense LPs.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks.choosing import fitting, judging, traces


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["measure", "fit", "judge", "tall"])
    parser.add_argument("traces", type=Path)
    parser.add_argument("sets", nargs="*")
    parser.add_argument("--lanes", nargs="+", help="measure these again, and keep the others")
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--threads", nargs="+", type=int, default=[0], help="0 is the default")
    parser.add_argument("--solve", action="store_true", help="time solve on one thread instead")
    given = parser.parse_args()
    if given.task == "measure":
        traces.measure(given.traces, given.sets or traces.SETS, given.lanes)
    elif given.task == "fit":
        fitting.report(traces.load(given.traces), write=given.write)
    elif given.task == "tall":
        judging.tall(traces.load(given.traces))
    else:
        judging.judge(traces.load(given.traces), given.sets, given.threads, by_solve=given.solve)


if __name__ == "__main__":
    main()
