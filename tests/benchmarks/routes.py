"""Time each way of reading beside the tidy file of its format, and at ten times the size.

python tests/benchmarks/routes.py [ROWS]

Each is timed in a new process, as a program meets it, and then again and again in one. There the
allocator keeps enough freed memory for the small file, so only the large one pays for fresh pages.
"""

import gzip
import multiprocessing
import re
import sys
import tempfile
import time
from pathlib import Path

from lpwarm.files import read_model

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["lpwarm.files"])

GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


def mps(n):
    def card(name, row, number):
        return f"    {name:<8}  {row:<8}  {number:>12}"

    lines = ["NAME", "ROWS", " N  gain", *(f" L  r{i}" for i in range(n)), "COLUMNS"]
    for j in range(n):
        lines += [card(f"x{j}", row, 1.5) for row in ("gain", f"r{j}", f"r{(j + 1) % n}")]
    return "\n".join([*lines, "RHS", *(card("b", f"r{i}", 1) for i in range(n)), "ENDATA\n"])


def lp(n):
    rows = (f" r{i}: 1.5 x{i} + 1.5 x{(i + 1) % n} <= 1" for i in range(n))
    return "\n".join(
        ["Maximize", *(f" + 1.5 x{j}" for j in range(n)), "Subject To", *rows, "End\n"]
    )


EITHER = {
    "tidy": lambda text: text,
    "gzip": lambda text: gzip.compress(text.encode()),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-8 names": lambda text: text.replace(" x", " é"),
    "Windows-1252": lambda text: text.replace(" x", " é").encode("cp1252"),
    "no-break spaces": lambda text: text.replace(" x", "\xa0x"),
}
ROUTES = {
    mps: {
        **EITHER,
        "PuLP's comment": lambda text: "*SENSE:Maximize\n" + text,
        "trailing comments": lambda text: text.replace("1.5\n", "1.5 $ each\n"),
        "blank names": lambda text: re.sub(r"x\d+ *(?=r)", " " * 10, text),
        "a space in the last name": lambda text: last_spaced(text),
        "lazy rows": lambda text: text.replace(" L  r9\n", "LAZYCONS\n L  r9\n"),
    },
    lp: {
        **EITHER,
        "Gurobi's names": lambda text: GUROBI + re.sub(r"([xr])(\d+)", r"\1[a-\2]", text),
        "constants in each row": lambda text: text.replace(" <=", " + 2 <="),
        "a constant in the last": lambda text: text.replace(" <= 1\nEnd", " + 2 <= 1\nEnd"),
        "lazy rows": lambda text: text.replace(" r9:", "Lazy Constraints\n r9:"),
    },
}


def last_spaced(text):
    """Only then does the free reading fail, and the fixed one begin."""
    return text.replace("ENDATA", "BOUNDS\n UP my bnd    x0                   9\nENDATA")


def timed(path):
    began = time.perf_counter()
    read_model(path)
    return time.perf_counter() - began


def timed_afresh(path):
    with FORKS.Pool(1) as pool:
        return pool.apply(timed, [path])


def least(timer, paths):
    """Of seven readings of each, in turn."""
    times = [timer(path) for path in paths * 7]
    return [min(times[k :: len(paths)]) for k in range(len(paths))]


def main(rows=20_000):
    print(f"{'route':<32}{'seconds':>8}{'over tidy':>11}{'over a tenth':>14}{'in one process':>16}")
    for write, routes in ROUTES.items():
        small, large = write(rows), write(10 * rows)
        for name, change in routes.items():
            with tempfile.TemporaryDirectory() as folder:
                paths = [Path(folder, str(k)) for k in range(3)]
                for path, text in zip(paths, [change(small), change(large), large], strict=True):
                    path.write_bytes(text.encode() if isinstance(text, str) else text)
                tenth, whole, tidy = least(timed_afresh, paths)
                tenth_again, whole_again = least(timed, paths[:2])
            title, again = f"{write.__name__}, {name}", whole_again / tenth_again
            ratios = f"{whole / tidy:11.2f}{whole / tenth:14.1f}{again:16.1f}"
            print(f"{title:<32}{whole:8.3f}{ratios}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
