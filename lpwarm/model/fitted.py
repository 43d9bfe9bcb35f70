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
