"""Show a follower every call on its object, and hand the object back when that ends.

The hooks go in when the first object is followed, and out with the last switch.
"""

import threading
from collections.abc import Callable
from functools import partial, update_wrapper, wraps
from typing import Any

from highspy import HighsBasis, HighsOptions, HighsStatus

from lpwarm import host
from lpwarm.engine.plain import Highs
from lpwarm.host import account, drive
from lpwarm.host.edits import EDITS
from lpwarm.host.follower import Follower, Lost
from lpwarm.host.held import READS
from lpwarm.host.running import Terms
from lpwarm.model.identity import ByIdentity
from lpwarm.model.report import Report
from lpwarm.switch import aliases, hooks
from lpwarm.switch.twin import Twin

_NO_MATTER = (
    *("getNum", "getCol", "getRow", "getOption", "getHessian", "getLp", "getInfinity", "getThi"),
    *("getObjectiveSense", "getObjectiveOffset", "getRunTime", "getThread", "getInfoType"),
    *("passColName", "passRowName", "ensureCol", "version", "githash", "resetGlobal", "resetThr"),
    *("modelStatusTo", "solutionStatusTo", "basisStatusTo", "basisValidityTo", "writeOptions"),
)
"""How the names of methods begin that neither change the LP nor need its answer."""

_OTHERS = "_", *_NO_MATTER, *hooks.HIGHS_METHODS
_NAMES = [name for name in vars(Highs) if not name.startswith(_OTHERS)]

_OPTIONS = frozenset(dir(HighsOptions))

_FOLLOWED: ByIdentity["Following"] = ByIdentity()


class Following:
    """A follower at work. Any thread may end it."""

    def __init__(self, h: Highs) -> None:
        self._lock, self._is_inside = threading.RLock(), False
        self.follower = Follower(h)
        self.has_ended = False
        self.twin: Twin | None = None
        """It gets each edit too."""
        for name in _NAMES:
            hooks.take(Highs, name, partial(_hooked, name))
        if aliases.can_reach(h, [hooks.original(Highs, name) for name in _NAMES]):
            raise Lost("some of its methods were put aside for later calls")
        _FOLLOWED[h] = self

    def run(self, h: Highs, terms: Callable[[], Terms]) -> tuple[HighsStatus, Report] | None:
        """In place of ``h.run()``. With ``None``, the following has ended and nothing has run."""
        with self._lock:
            if self.has_ended:
                return None
            try:
                self._is_inside = True
                return self.follower.run(h, terms)
            except BaseException:
                self._end(h)
                raise
            finally:
                self._is_inside = False

    def basis(self) -> HighsBasis:
        """The one that the next run starts from. To ask changes nothing."""
        return drive.marked(self.follower.basis)

    def end(self, h: Highs) -> None:
        """Leave ``h`` as if it had always run by itself."""
        self.call(Following._end, h)

    def call(self, work: Callable[..., Any], h: Highs, *arguments: Any) -> Any:
        """Do ``work`` on the follower, unless the call is its own. Then give ``_AS_IT_IS``."""
        with self._lock:
            if self._is_inside or self.has_ended:
                return _AS_IT_IS
            try:
                self._is_inside = True
                return work(self, h, *arguments)
            finally:
                self._is_inside = False

    def _end(self, h: Highs, *_: Any) -> Any:
        try:
            self.follower.settle(h)
        finally:
            self.has_ended = True
            _FOLLOWED.discard(h)
        return _AS_IT_IS

    def _edit(self, h: Highs, name: str, own: Callable[..., Any], arguments: Any) -> Any:
        status = own(h, *arguments)
        try:
            self.follower.edit(name, status, arguments)
        except BaseException as error:
            self._end(h)
            if not isinstance(error, Lost):
                raise
        if self.twin is not None:
            self.twin.edit(name, arguments)
        return status

    def _set_basis(self, h: Highs, name: str, own: Callable[..., Any], arguments: Any) -> Any:
        match arguments:
            case [HighsBasis(alien=False) as basis]:
                if (status := own(h, basis)) == HighsStatus.kOk:
                    self.follower.take_basis(basis)
                if self.twin is not None:
                    self.twin.edit(name, arguments)
                return status
        return self._end(h)

    def _read(self, h: Highs, name: str, own: Callable[..., Any], arguments: Any) -> Any:
        if name in READS and (found := self.follower.read(h, name, own, arguments)) is not None:
            return found
        if not self.follower.settle(h):
            return _AS_IT_IS
        return account.standing_in(name, own, h, *arguments)  # Its first turn came too early.


_AS_IT_IS = object()


def _hooked(name: str, entry: Callable[..., Any]) -> Callable[..., Any]:
    """Any method that is not known to be an edit or a read ends the following."""
    own = update_wrapper(partial(entry), entry)  # So a call under way is no alias.
    work: Callable[..., Any] = Following._end
    if name.endswith(("Options", "OptionValue")):
        return _noting_options(own)
    if name in EDITS:
        work = Following._edit
    elif name == "setBasis":
        work = Following._set_basis
    elif name.startswith(("get", "write")):
        work = Following._read

    @wraps(own)
    def method(h: Highs, *arguments: Any, **keywords: Any) -> Any:
        if (following := _FOLLOWED.get(h)) is not None:
            found = following.call(Following._end if keywords else work, h, name, own, arguments)
            if found is not _AS_IT_IS:
                return found
        return own(h, *arguments, **keywords)

    return method


def _noting_options(own: Callable[..., Any]) -> Callable[..., Any]:
    """This takes no lock, since another thread may lower the time limit to stop a run."""

    @wraps(own)
    def method(h: Highs, *arguments: Any) -> Any:
        following = _FOLLOWED.get(h)
        if following is not None and not (arguments[1:] and _is_set(h, *arguments)):
            following.follower.has_new_options = True
        return own(h, *arguments)

    return method


def _is_set(h: Highs, name: object, value: object, *_: object) -> bool:
    """Libraries set the same options again before each run."""
    return isinstance(name, str) and name in _OPTIONS and host.option(h, name) == value
