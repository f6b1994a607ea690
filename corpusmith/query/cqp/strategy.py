"""The matching strategies of CQP, which choose among matches that overlap.

A start has a candidate for each token pattern that can come first: its earliest end, or under
``longest`` its latest. Of the candidates,

- ``traditional`` keeps all;
- ``standard`` keeps the shortest for each start, and of those the first for each end;
- ``shortest`` drops each that contains another;
- ``longest`` drops each that lies inside another.

The command line loads this module for its help, so it imports nothing heavy.
"""

from typing import Literal, get_args

from corpusmith.core.errors import UsageError, suggest

Strategy = Literal["standard", "shortest", "longest", "traditional"]
STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)


def strategy_named(name: str) -> Strategy:
    if name not in STRATEGIES:
        raise UsageError(f'There is no strategy "{name}". {suggest(name, STRATEGIES)}')
    return name
