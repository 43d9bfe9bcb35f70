"""Rewrite MPS text in the one form that HiGHS cannot misread.

That form is free MPS with its sections in order, one entry a line, and numbers for names.
"""

from collections.abc import Iterator

from lpwarm.files.mps.content import Content


def rewrite(content: Content) -> str:
    """MPS text that lists the columns and the constraints of ``content`` in their order."""
    return "\n".join(_lines(content))


def _lines(content: Content) -> Iterator[str]:
    rows = {name: f"r{k}" for k, name in enumerate(content.constraints())}
    yield from ("OBJSENSE", " MAX" if content.maximize else " MIN", "ROWS", " N cost")
    yield from (f" {content.rows[name]} {row}" for name, row in rows.items())
    kept = rows | {content.objective: "cost"}

    yield "COLUMNS"
    for k, column in enumerate(content.columns.values()):
        if column.integer:
            yield " M 'MARKER' 'INTORG'"
        if column.entries.keys().isdisjoint(kept):
            yield f" c{k} cost 0"
        yield from (f" c{k} {kept[n]} {value}" for n, value in column.entries.items() if n in kept)
        if column.integer:
            yield " M 'MARKER' 'INTEND'"

    yield "RHS"
    yield from (f" V {kept[name]} {value}" for name, value in content.rhs.items() if name in kept)
    yield "RANGES"
    yield from (f" V {rows[n]} {value}" for n, value in content.ranges.items() if n in rows)
    yield "BOUNDS"
    for k, column in enumerate(content.columns.values()):
        yield from (f" {side} V c{k} {value}" for side, value in column.bounds.items())
    yield "ENDATA\n"
