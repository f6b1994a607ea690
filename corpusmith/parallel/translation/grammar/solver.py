"""A finite-domain constraint solver: propagation to a fixed point, and depth-first search.

A variable is an index into a list of sets. A constraint is a function that narrows the sets, and is
run again whenever one that it watches has shrunk. The search branches on the decision variable with
the fewest values left, and tries them in ascending order. Other variables are only narrowed.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from typing import Any

from corpusmith.core.errors import LimitError

MOST_STEPS = 300_000
"""Runs of a constraint for one sentence."""


class ContradictionError(Exception):
    """A variable has no value left."""


class Budget:
    """Bounds the work on one sentence, since a grammar may be exponentially ambiguous."""

    def __init__(self) -> None:
        self._left = MOST_STEPS

    def spend(self) -> None:
        self._left -= 1
        if self._left < 0:
            raise LimitError("the grammar finds it too ambiguous")


class Domains:
    """The values that each variable may still have, at one point of the search."""

    def __init__(self, values: Sequence[frozenset[Any]]) -> None:
        self.values = list(values)
        self.changed: list[int] = []

    def __getitem__(self, variable: int) -> frozenset[Any]:
        return self.values[variable]

    def only(self, variable: int) -> Any:
        """The variable's value, or None while it has several."""
        values = self.values[variable]
        return next(iter(values)) if len(values) == 1 else None

    def keep(self, variable: int, allowed: Set[Any]) -> None:
        old = self.values[variable]
        if not old <= allowed:
            self.values[variable] = old.intersection(allowed)
            self.changed.append(variable)
        if not self.values[variable]:
            raise ContradictionError

    def remove(self, variable: int, barred: Iterable[Any]) -> None:
        self.keep(variable, self.values[variable].difference(barred))


Constraint = Callable[[Domains], None]


class Problem:
    """Variables and the constraints on them."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._initial: list[frozenset[Any]] = []
        self._decisions: list[int] = []
        self._constraints: list[Constraint] = []
        self._watchers: list[list[int]] = []

    def variable(self, values: Iterable[Any], *, decision: bool = False) -> int:
        self._initial.append(frozenset(values))
        self._watchers.append([])
        if decision:
            self._decisions.append(len(self._initial) - 1)
        return len(self._initial) - 1

    def post(self, constraint: Constraint, watched: Iterable[int]) -> None:
        for variable in set(watched):
            self._watchers[variable].append(len(self._constraints))
        self._constraints.append(constraint)

    def solutions(self) -> Iterator[Domains]:
        """Each assignment of the decision variables that no constraint contradicts."""
        if all(self._initial):
            yield from self._search(Domains(self._initial), range(len(self._constraints)))

    def _search(self, domains: Domains, due: Iterable[int]) -> Iterator[Domains]:
        try:
            self._propagate(domains, due)
        except ContradictionError:
            return
        undecided = [variable for variable in self._decisions if len(domains[variable]) > 1]
        if not undecided:
            yield domains
            return
        variable = min(undecided, key=lambda each: len(domains[each]))
        for value in sorted(domains[variable]):
            branch = Domains(domains.values)
            branch.values[variable] = frozenset([value])
            yield from self._search(branch, self._watchers[variable])

    def _propagate(self, domains: Domains, due: Iterable[int]) -> None:
        queue = deque(due)
        queued = set(queue)
        while queue:
            self._budget.spend()
            number = queue.popleft()
            queued.remove(number)
            self._constraints[number](domains)
            while domains.changed:
                for watcher in self._watchers[domains.changed.pop()]:
                    if watcher not in queued:
                        queued.add(watcher)
                        queue.append(watcher)
