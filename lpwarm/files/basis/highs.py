"""HiGHS's basis file, version 2: a name and a status for every column, then for every row."""

import re
from collections.abc import Iterator

from lpwarm.files.basis.listing import Listing
from lpwarm.files.text import quoted, require_printable
from lpwarm.model.errors import Fault

_HEADER = "HiGHS_basis_file v2"


def lines(basis: Listing) -> Iterator[str]:
    """The lines of the file."""
    if basis.partial:
        raise Fault("HiGHS's format lists every column and row, and this basis is partial")
    yield from (_HEADER, "Valid")
    parts = (
        ("Columns", basis.col_names, basis.col_status),
        ("Rows", basis.row_names, basis.row_status),
    )
    for title, names, statuses in parts:
        yield f"# {title} {len(names)}"
        for name, status in zip(names, statuses, strict=True):
            if " " in name:
                raise Fault(f"the name {name!r} has a space, which only the format 'mps' can hold")
            yield f"{name} {status}"


def parse(numbered: list[tuple[int, str]]) -> Listing:
    """The basis in a file's numbered lines."""
    rest = iter(numbered)

    def take(pattern: str, expected: str) -> tuple[int, re.Match[str]]:
        number, line = next(rest, (numbered[-1][0], None))
        if line is None:
            raise Fault(f"the file is truncated: {expected} should follow", number)
        require_printable(line, number)
        if (found := re.fullmatch(pattern, " ".join(line.split()))) is None:
            raise Fault(f"expected {expected}, found {quoted(line)}", number)
        return number, found

    def part(title: str) -> dict[str, int]:
        statuses: dict[str, int] = {}
        _, count = take(rf"# {title} (\d{{1,10}})", f"'# {title}' and a count")
        for _ in range(int(count[1])):
            number, entry = take(r"(\S+) ([0-4])", "a name and a status from 0 to 4")
            if entry[1] in statuses:
                raise Fault(f"{quoted(entry[1])} is listed twice", number)
            statuses[entry[1]] = int(entry[2])
        return statuses

    take(_HEADER, repr(_HEADER))
    take("Valid", "'Valid'")
    cols, rows = part("Columns"), part("Rows")
    for number, line in rest:
        raise Fault(f"{quoted(line)} comes after the last row", number)
    return Listing(list(cols.values()), list(rows.values()), list(cols), list(rows))
