"""Results that are slow to make, kept for as long as their inputs stay the same."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Value = TypeVar("Value")


class Cache:
    """One value under each name. Those who want the same one wait for it, and nobody else does."""

    def __init__(self) -> None:
        self._values: dict[Hashable, tuple[object, Any]] = {}
        self._locks: dict[Hashable, threading.Lock] = {}

    def get(self, name: Hashable, inputs: object, make: Callable[[], Value]) -> Value:
        with self._locks.setdefault(name, threading.Lock()):
            entry = self._values.get(name)
            if entry is None or entry[0] != inputs:
                entry = self._values[name] = inputs, make()
        value: Value = entry[1]
        return value

    def clear(self) -> None:
        self._values.clear()

    def forget(self, name: Hashable) -> None:
        self._values.pop(name, None)
