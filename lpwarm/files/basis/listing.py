"""What a basis file holds, as plain sequences."""

from collections.abc import Sequence
from typing import NamedTuple

LOWER, BASIC, UPPER = range(3)
"""The codes in HiGHS's file."""


class Listing(NamedTuple):
    """A code and a name for each column and row; or for some of them, if it is ``partial``."""

    col_status: Sequence[int]
    row_status: Sequence[int]
    col_names: Sequence[str]
    row_names: Sequence[str]
    partial: bool = False
