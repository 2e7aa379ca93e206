"""Makes `os.fork` wait for the calls that other threads are making.

A font or a cache that a thread is using may be locked.
The child would inherit the lock without that thread.
"""

import os
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Result = TypeVar("Result")

_POLL_SECONDS = 0.0005

_calling_threads: set[int] = set()
# A thread holds this while it forks, which keeps new calls from starting.
_gate = threading.RLock()


def call_between_forks(function: Callable[..., Result], arguments: Sequence[Any]) -> Result:
    """Call a function of the library, or one that calls it. No other thread forks meanwhile."""
    thread = threading.get_ident()
    # A finaliser or a signal handler may interrupt a call. It must not wait for a fork that waits for it.
    if thread in _calling_threads:
        return function(*arguments)
    try:
        with _gate:
            _calling_threads.add(thread)
        return function(*arguments)
    finally:
        _calling_threads.discard(thread)


def _wait_for_other_calls() -> None:
    while _calling_threads - {threading.get_ident()}:
        time.sleep(_POLL_SECONDS)


def _close_gate() -> None:
    _gate.acquire()
    try:
        _wait_for_other_calls()
    finally:
        # Python forks even if Ctrl-C ends this function, so that must not cut the wait short.
        _wait_for_other_calls()


def _open_gate() -> None:
    _gate.release()


def _replace_gate() -> None:
    # The inherited lock may count threads that were waiting for it, which the child does not have.
    global _gate
    _gate = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_close_gate, after_in_parent=_open_gate, after_in_child=_replace_gate)
