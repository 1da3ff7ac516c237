"""The command line of a study whose trials are shared among processes."""

import argparse
import os
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor

_SHARE = 50  # trials; fixed, so that the figures do not depend on the number of processes


def in_shares(
    study: Callable[[range], Counter[str]], trials: int, failures: Sequence[str], about: str
) -> int:
    """Prints the tally. Returns the exit code."""
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("trials", type=int, nargs="?", default=trials)
    parser.add_argument("--first", type=int, default=0, help="the first trial's seed")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    given = parser.parse_args()
    seeds, tally = range(given.first, given.first + given.trials), Counter[str]()
    with ProcessPoolExecutor(given.jobs) as pool:
        for share in pool.map(study, [seeds[n : n + _SHARE] for n in range(0, len(seeds), _SHARE)]):
            tally.update(share)
    for what in sorted({*tally, *failures}, key=lambda what: (what in failures, what)):
        print(f"{tally[what]:8,}  {what}")
    return int(any(tally[what] for what in failures))
