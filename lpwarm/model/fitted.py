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
    "auxiliary":   (  4.91,  0.36,  0.16,  1.11,  0.91, -0.05, -0.14,  0.23, -1.01, -0.52,  0.30),
    "barrier":     (  5.43,  0.36, -0.15,  1.25,  0.37, -0.15, -0.06, -0.23, -0.20, -0.31, -0.16),
    "cold":        (  8.45,  0.48, -0.02,  0.86,  0.37, -0.11, -0.21, -0.15, -1.03, -0.56,  1.04),
    "first-order": (  4.64,  0.17,  0.22,  1.26,  0.64, -0.12, -0.09,  0.79, -0.55, -0.11, -0.40),
    "sifting":     ( 10.24,  0.06,  0.14,  0.82,  0.41, -0.11, -0.14,  0.66, -0.38, -0.09, -1.32),
}

DENSE: dict[str, tuple[float, ...]] = {
    "cold":        (  6.20,  0.18, -0.20,  1.07, -0.24),
    "first-order": (  5.37, -0.10,  0.16,  1.04, -0.60),
    "projection":  (  1.88, -0.35,  0.51,  1.21,  0.00),
    "sifting":     (  3.70,  0.81,  0.57,  0.52, -0.22),
}

UNDER_WAY: dict[str, tuple[float, ...]] = {
    "auxiliary":   (  3.50,  0.42,  0.14,  1.02,  0.66, -0.05, -0.26,  0.15, -1.08, -0.57,  0.96,
                      0.43,  0.26,  0.11),
    "cold":        (  2.50,  0.12,  0.17,  0.21,  0.46, -0.23, -0.09, -0.01, -0.27, -0.15, -0.11,
                      0.39, -0.35,  0.84, -0.06,  0.32,  2.09),
    "first-order": (  3.98,  0.18,  0.21,  1.19,  0.38, -0.22, -0.19,  0.41, -0.34, -0.06, -0.11,
                      0.44,  0.26,  0.07),
    "sifting":     (  2.89,  0.10,  0.34,  0.38,  0.75, -0.22, -0.09,  0.03,  0.14, -0.66, -0.64,
                      0.24, -0.03,  0.62, -0.05,  0.16, -0.77),
}
# fmt: on
