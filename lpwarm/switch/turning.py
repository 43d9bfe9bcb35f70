"""Turn switches on and off, in this process and for its workers."""

import os
from pathlib import Path

from lpwarm.switch import hooks
from lpwarm.switch.ledger import Ledger
from lpwarm.switch.service import ACTIVE, TURNING, Service, Settings, warn
from lpwarm.switch.worker import Parent
from lpwarm.switch.workers import Folder

_folders: list[Folder] = []
"""This process's own, while a switch is on or a worker may be alive."""


def start(settings: Settings) -> Service:
    """Put a new switch in charge."""
    with TURNING:
        _hear_from_workers()
        _push(service := Service(settings, Ledger()))
        _tell_workers()
    return service


def end(service: Service) -> None:
    """End a switch, if it is still on."""
    with TURNING:
        if service in ACTIVE:
            _hear_from_workers()
            try:
                _remove(service)
            finally:
                _tell_workers()


def summary(service: Service) -> str:
    """Of its calls so far, with those of the workers."""
    with TURNING:
        _hear_from_workers()
    return str(service.ledger)


def join(folder: Path, *, is_a_worker: bool = True) -> None:
    """Follow the switch of the program that owns ``folder``."""
    parent = Parent(folder)
    if is_a_worker:
        parent.sign_in()
    with TURNING:
        _push(Service.under(parent))


def _push(service: Service) -> None:
    if ACTIVE:
        ACTIVE[-1].leave_loops()
    else:
        hooks.install()
    ACTIVE.append(service)


def _remove(service: Service) -> None:
    try:
        service.close()
    finally:
        ACTIVE.remove(service)
        if not ACTIVE:
            hooks.remove()


def _hear_from_workers() -> None:
    for entry in (entry for folder in _folders for entry in folder.news()):
        for service in ACTIVE:
            if service.parent is None:  # Those workers write to the parent for themselves.
                service.ledger.add(entry)


def _tell_workers() -> None:
    own = [service for service in ACTIVE if service.parent is None]
    try:
        if own and not _folders:
            _folders.append(Folder())
    except OSError as error:
        warn(f"lpwarm has no temporary folder, so it serves no other process: {error}")
    for folder in _folders:
        folder.announce(own[-1].settings._asdict() if own else None)
        if not (own or folder.has_workers):
            _folders.pop().remove()


def _after_a_fork() -> None:
    """The child is a worker, and only the switch in charge is of use to it."""
    inherited, _folders[:] = list(_folders), []
    if inherited and (own := [service for service in ACTIVE if service.parent is None]):
        parent = Parent(inherited[0].path)
        ACTIVE[:] = [service for service in ACTIVE if service not in own[:-1]]
        own[-1].ledger = own[-1].parent = parent
    for service in ACTIVE:
        if service.parent is not None:
            service.parent.sign_in()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_a_fork)
