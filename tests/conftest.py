import os
import signal

import pytest

os.environ["LPWARM_STRICT"] = "1"  # Here, so that it holds in the processes that tests start too.


@pytest.fixture
def not_strict(monkeypatch):
    """For the tests of the fallback itself."""
    monkeypatch.delenv("LPWARM_STRICT")


@pytest.fixture
def rivals(monkeypatch):
    """Name the methods that race against simplex, so that a new fit cannot change the test."""
    return lambda *names: monkeypatch.setattr("lpwarm.pipeline.plan.methods_for", lambda _: names)


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_is_heard():
    """A shell starts its background jobs deaf to Ctrl-C, and some tests press it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
