"""The powers of the forecasts, as ``tests/benchmarks/choice.py`` fits them.

A lane's work is ``exp(powers · counts)``, with one power for each field of ``Counts``:

    one, rows, columns, nonzeros, equations, column_length, row_length, spread, boxed, costly, unmet

``SPARSE`` and ``DENSE`` give all of it before the lane starts; a short line reads only the sizes.
``UNDER_WAY`` gives what is left, and has a second line for the logarithms of the lane's signs:

    cold:       work, pivots, infeasibilities, their peak, the price of a pivot, 2 in phase I
    the others: steps, error, the entries that have changed sides
"""

# fmt: off
SPARSE: dict[str, tuple[float, ...]] = {
    "auxiliary":   (  4.56,  0.31,  0.17,  1.14,  0.83, -0.05, -0.15,  0.28, -1.00, -0.49,  0.44),
    "barrier":     (  5.53,  0.34, -0.20,  1.31,  0.38, -0.19, -0.10, -0.18, -0.21, -0.29, -0.05),
    "cold":        (  8.92,  0.45, -0.02,  0.89,  0.32, -0.12, -0.24, -0.17, -1.02, -0.61,  1.05),
    "first-order": (  4.63,  0.13,  0.20,  1.29,  0.70, -0.14, -0.11,  0.80, -0.58, -0.09, -0.44),
    "sifting":     (  6.41,  0.19,  0.13,  0.87),
}

DENSE: dict[str, tuple[float, ...]] = {
    "cold":        (  5.95,  0.18, -0.20,  1.09),
    "first-order": (  4.88,  0.02,  0.03,  1.03),
    "projection":  (  1.88, -0.35,  0.51,  1.21),
    "sifting":     (  3.64,  0.80,  0.60,  0.53),
}

UNDER_WAY: dict[str, tuple[float, ...]] = {
    "auxiliary":   (  3.51,  0.34,  0.16,  1.05,  0.54, -0.05, -0.27,  0.16, -1.05, -0.52,  1.12,
                      0.46,  0.28,  0.11),
    "cold":        (  1.99,  0.06,  0.14,  0.26,  0.34, -0.29, -0.12, -0.09, -0.35, -0.26, -0.17,
                      0.42, -0.37,  0.87, -0.06,  0.30,  1.75),
    "first-order": (  3.65,  0.12,  0.17,  1.25,  0.44, -0.24, -0.22,  0.44, -0.36, -0.03, -0.18,
                      0.45,  0.26,  0.07),
    "sifting":     (  2.31,  0.08,  0.35,  0.50,  0.44, -0.19, -0.08, -0.03,  0.14, -0.50, -0.37,
                      0.17, -0.21,  0.70, -0.01,  0.23, -0.51),
}
# fmt: on
