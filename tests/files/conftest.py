"""One small LP in both formats, and ways to read text as a file."""

import numpy as np
import pytest

from lpwarm import FileError, Problem
from lpwarm.files import read_model

MPS = """\
NAME          BAKERY
OBJSENSE
    MAX
ROWS
 N  profit
 L  oven
 G  orders
 E  flour
COLUMNS
    bread     profit             3.0   oven               1.5
    bread     orders             1.0   flour              1.0
    cake      profit             5.0   oven               2.0
    cake      orders             1.0
    spare     flour              1.0
RHS
    RHS       oven              12.0   orders             2.0
    RHS       flour              6.0   profit           -10.0
BOUNDS
 UP BND       cake               3.0
 FR BND       spare
ENDATA
"""

LP = """\
\\ A bakery
Maximize
 profit: 3 bread + 5 cake + 10
Subject To
 oven: 1.5 bread + 2 cake <= 12
 orders: bread + cake >= 2
 flour: bread + spare = 6
Bounds
 cake <= 3
 spare free
End
"""

# Cake earns more for its oven time, so cake = 3 and bread = 4, for a profit of 37.
BAKERY = Problem(
    [3, 5, 0],
    [[1.5, 2, 0], [1, 1, 0], [1, 0, 1]],
    [-np.inf, 2, 6],
    [12, np.inf, 6],
    [0, 0, -np.inf],
    [np.inf, 3, np.inf],
    maximize=True,
    offset=10,
    col_names=["bread", "cake", "spare"],
    row_names=["oven", "orders", "flour"],
)


class Bakery:
    """The bakery's texts, and checks on what an edit of them reads as."""

    mps, lp, problem = MPS, LP, BAKERY

    def __init__(self, path):
        self.path = path

    @staticmethod
    def fields(problem):
        plain = {name: np.asarray(value).tolist() for name, value in vars(problem).items()}
        return plain | {"A": problem.A.toarray().tolist()}

    @staticmethod
    def edit(text, edits):
        for old, new in edits.items():
            assert old in text
            text = text.replace(old, new)
        return text

    def read(self, content, **keywords):
        self.path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_model(self.path, **keywords)

    def check(self, model, **changes):
        assert self.fields(model.problem) == self.fields(BAKERY.replace(**changes))

    def refuses(self, content, line, cause, **keywords):
        with pytest.raises(FileError) as refusal:
            self.read(content, **keywords)
        message = str(refusal.value)
        assert message.startswith(f"{self.path}, line {line}: " if line else f"{self.path}: ")
        assert cause in message
        assert message.isprintable()


@pytest.fixture(scope="module")
def bakery(tmp_path_factory):
    return Bakery(tmp_path_factory.mktemp("files") / "model")
