import signal

import pytest


@pytest.fixture
def ctrl_c():
    """Has SIGINT raise KeyboardInterrupt, which it does not in a job started in the background."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
