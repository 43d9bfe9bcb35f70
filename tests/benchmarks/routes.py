"""Time each way of reading beside the tidy file of its format, and at ten times the size.

python tests/benchmarks/routes.py [ROWS]
"""

import gzip
import re
import sys
import tempfile
import time
from pathlib import Path

from lpwarm.files import read_model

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


def seconds(contents, folder):
    """The least of five readings of each, in turn."""
    paths, times = [Path(folder, str(k)) for k in range(len(contents))], []
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    for path in paths * 5:
        began = time.perf_counter()
        read_model(path)
        times.append(time.perf_counter() - began)
    return [min(times[k :: len(paths)]) for k in range(len(paths))]


def main(rows=20_000):
    print(f"{'route':<32}{'seconds':>8}{'over tidy':>11}{'over a tenth':>14}")
    for write, routes in ROUTES.items():
        small, large = write(rows), write(10 * rows)
        for name, change in routes.items():
            with tempfile.TemporaryDirectory() as folder:
                tenth, whole, tidy = seconds([change(small), change(large), large], folder)
            title = f"{write.__name__}, {name}"
            print(f"{title:<32}{whole:8.3f}{whole / tidy:11.2f}{whole / tenth:14.1f}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
