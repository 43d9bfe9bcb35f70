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
    "auxiliary":   (  4.52,  0.45,  0.11,  1.09,  1.02, -0.07, -0.12,  0.24, -1.09, -0.56,  0.40),
    "barrier":     (  5.47,  0.38, -0.20,  1.28,  0.40, -0.18, -0.06, -0.24, -0.22, -0.31, -0.15),
    "cold":        (  8.30,  0.66, -0.06,  0.76,  0.47, -0.15, -0.14, -0.18, -1.15, -0.67,  1.39),
    "first-order": (  4.78,  0.15,  0.21,  1.31,  0.66, -0.14, -0.11,  0.84, -0.56, -0.10, -0.42),
    "sifting":     ( 12.84, -0.01,  0.38,  0.62,  0.43, -0.15, -0.36,  1.72, -0.24, -0.33, -1.81),
}

DENSE: dict[str, tuple[float, ...]] = {
    "cold":        (  6.03,  0.22, -0.24,  1.12, -0.24),
    "first-order": (  4.83, -0.11,  0.18,  1.03, -0.64),
    "projection":  (  1.88, -0.35,  0.51,  1.21,  0.01),
    "sifting":     (  3.73,  1.06,  0.74,  0.32, -0.21),
}

UNDER_WAY: dict[str, tuple[float, ...]] = {
    "auxiliary":   (  3.35,  0.48,  0.13,  1.00,  0.68, -0.07, -0.25,  0.14, -1.13, -0.59,  1.04,
                      0.45,  0.27,  0.10),
    "cold":        (  1.99,  0.15,  0.26,  0.06,  0.48, -0.20, -0.07, -0.01, -0.24, -0.13, -0.13,
                      0.58, -0.57,  0.88, -0.08,  0.23,  2.27),
    "first-order": (  3.17,  0.19,  0.21,  1.20,  0.37, -0.23, -0.19,  0.41, -0.33, -0.06, -0.10,
                      0.46,  0.26,  0.06),
    "sifting":     (  3.87,  0.30,  0.84, -0.17,  0.61,  0.06, -0.05,  0.86,  0.32, -0.30, -1.12,
                      0.54, -0.44,  0.81, -0.33, -0.07, -1.19),
}
# fmt: on
