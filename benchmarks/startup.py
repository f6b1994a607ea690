"""How long the command line takes to start."""

import statistics

from common import CORPUSMITH, measure

if __name__ == "__main__":
    seconds = statistics.median(measure(*CORPUSMITH, "--help").seconds for _ in range(11))
    print(f"corpusmith --help: {seconds:.2f} s (under 0.3)")
