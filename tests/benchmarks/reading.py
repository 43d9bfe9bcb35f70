"""Time `lpwarm.read` beside HiGHS's own `readModel`, on the largest public LPs.

    LPWARM_DATA=... python tests/benchmarks/reading.py [FILE.mps.gz ...]

Each LP is read gzipped, as plain MPS and in LP format. Our side ends with a `Problem` that has its
names.
"""

import gzip
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import highspy

from lpwarm.files import read_model

LARGEST = 4
ROUNDS = 3


def by_highs(path):
    h = highspy.Highs()
    h.silent()
    assert h.readModel(str(path)) != highspy.HighsStatus.kError
    return h


def by_us(path):
    return read_model(path, relax=True)


def seconds(read, path):
    start = time.perf_counter()
    _kept = read(path)  # Freeing the result is not part of reading it.
    return time.perf_counter() - start


def forms(packed, folder):
    plain, as_lp = Path(folder, "model.mps"), Path(folder, "model.lp")
    plain.write_bytes(gzip.decompress(packed.read_bytes()))
    by_highs(plain).writeModel(str(as_lp))
    return {"mps.gz": packed, "mps": plain, "lp": as_lp}


def main():
    files = [Path(name) for name in sys.argv[1:]]
    if not files:
        hard = Path(os.environ["LPWARM_DATA"], "hard").iterdir()
        files = sorted(hard, key=lambda file: -file.stat().st_size)[:LARGEST]
    print(f"{'LP':<26}{'form':<8}{'MB':>6}{'HiGHS s':>9}{'ours s':>8}{'ratio':>7}")
    for packed in files:
        with tempfile.TemporaryDirectory() as folder:
            for form, path in forms(packed, folder).items():
                runs = [(seconds(by_highs, path), seconds(by_us, path)) for _ in range(ROUNDS)]
                theirs, ours = map(statistics.median, zip(*runs, strict=True))
                print(
                    f"{packed.name.split('.')[0]:<26}{form:<8}{path.stat().st_size / 1e6:>6.1f}"
                    f"{theirs:>9.3f}{ours:>8.3f}{ours / theirs:>7.2f}"
                )


if __name__ == "__main__":
    main()
