"""Whether a program can call a method of ``Highs`` past our hooks.

It can if it has looked the method up before they went in, as ``add = h.addRow`` before a loop does.
Each such alias holds a reference, so the counts of references show it.
"""

import gc
import sys
from collections.abc import Sequence
from types import MethodType
from typing import Any


def can_reach(h: object, entries: Sequence[Any]) -> bool:
    """``entries`` are those that the class had. We hold each of them equally often.

    An alias from the class holds the entry, and one from an object holds the entry's function. Only
    a method that is bound to another object is sure to be harmless.
    """
    if _surplus([sys.getrefcount(entry) for entry in entries]):
        return True
    if not (surplus := _surplus([sys.getrefcount(entry.__func__) for entry in entries])):
        return False
    functions = {id(entry.__func__) for entry in entries}
    bound = [each for each in gc.get_objects() if type(each) is MethodType]
    harmless = sum(id(each.__func__) in functions and each.__self__ is not h for each in bound)
    return surplus > harmless


def _surplus(counts: list[int]) -> int:
    return sum(counts) - len(counts) * min(counts)
