"""What we know of a user's object, kept beside it for as long as it lives."""

import weakref
from typing import Generic, TypeVar

T = TypeVar("T")


class ByIdentity(Generic[T]):
    """A ``WeakKeyDictionary`` for keys that may have no hash, or be equal to one another."""

    def __init__(self) -> None:
        self._held: dict[int, tuple[weakref.ref[object], T]] = {}

    def get(self, key: object) -> T | None:
        """The value for ``key``, if it has one."""
        entry = self._held.get(id(key))
        return None if entry is None else entry[1]

    def __setitem__(self, key: object, value: T) -> None:
        place = id(key)
        self._held[place] = weakref.ref(key, lambda _: self._held.pop(place, None)), value

    def setdefault(self, key: object, value: T) -> T:
        """The value for ``key``, which becomes ``value`` if there is none."""
        if id(key) not in self._held:
            self[key] = value
        return self._held[id(key)][1]

    def discard(self, key: object) -> None:
        """Forget ``key``, if it is known."""
        self._held.pop(id(key), None)

    def items(self) -> list[tuple[object, T]]:
        """Each key that is still alive, with its value."""
        pairs = [(reference(), value) for reference, value in list(self._held.values())]
        return [pair for pair in pairs if pair[0] is not None]
