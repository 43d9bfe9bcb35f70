"""A call after some modules are imported, without importing them."""

import sys
from collections.abc import Callable, Container, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class Watch:
    """From ``start`` to ``stop``, give ``then`` each module in ``names`` once it has run."""

    def __init__(self, names: Container[str], then: Callable[[ModuleType], None]) -> None:
        self._names, self._then = names, then

    def start(self) -> None:
        """Go before the finders that are there."""
        sys.meta_path.insert(0, self)

    def stop(self) -> None:
        """Leave them as they were."""
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """What the finders after this one give, with a loader that reports back."""
        if name not in self._names or self not in (finders := sys.meta_path.copy()):
            return None
        for finder in finders[finders.index(self) + 1 :]:
            if hasattr(finder, "find_spec") and (spec := finder.find_spec(name, path, target)):
                if spec.loader is not None:
                    spec.loader = _Reporting(spec.loader, self._report)  # type: ignore[assignment]
                return spec
        return None

    def _report(self, module: ModuleType) -> None:
        if self in sys.meta_path:
            self._then(module)


class _Reporting:
    """A loader that stands for another, and is gone by the time that the module runs."""

    def __init__(self, loader: Any, then: Callable[[ModuleType], None]) -> None:
        self._loader, self._then = loader, then

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        self._then(module)
