import signal

import pytest


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_is_heard():
    """A shell starts its background jobs deaf to Ctrl-C, and some tests press it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
