"""The powers of the forecasts, as ``tests/benchmarks/choice.py`` fits them.

A lane's work is ``exp(powers · counts)``, with one power for each field of ``Counts``:

    one, rows, columns, nonzeros, equations, column_length, row_length, spread, boxed, costly, unmet

``SPARSE`` and ``DENSE`` give all of it before the lane starts. ``UNDER_WAY`` gives what is left,
and has a second line for the logarithms of the lane's signs:

    cold:       work, pivots, infeasibilities, their peak, the price of a pivot, 2 in phase I
    the others: steps, error, the entries that have changed sides
"""

# fmt: off
SPARSE: dict[str, tuple[float, ...]] = {
    "auxiliary": (6.7, 0, 0, 1),
    "barrier": (7, 0, 0, 1),
    "first-order": (9, 0, 0, 1),
    "sifting": (6, 0, 0, 1),
}
DENSE: dict[str, tuple[float, ...]] = {
    "projection": (4, 0, 0, 1),
    "first-order": (5, 0, 0, 1),
    "sifting": (5, 0, 0, 1),
}
UNDER_WAY: dict[str, tuple[float, ...]] = {}
