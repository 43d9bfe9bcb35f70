"""What is known about one LP beside its numbers. The lanes that work on it share this."""

from typing import TypeVar, cast

T = TypeVar("T")


class Memo:
    """At most one thing of each type."""

    def __init__(self, *things: object) -> None:
        self._things = {type(thing): thing for thing in things}

    def get(self, kind: type[T]) -> T | None:
        """The thing of that type, if there is one."""
        return cast(T | None, self._things.get(kind))

    def put(self, thing: object) -> None:
        """Hold ``thing``, in place of any other of its type."""
        self._things[type(thing)] = thing
