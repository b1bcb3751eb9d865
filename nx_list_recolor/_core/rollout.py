"""The constraints on a schedule, in the numbering of an `Instance`."""

from typing import NamedTuple

NO_CAP = 2**31 - 1


class Rollout(NamedTuple):
    per_round: int = NO_CAP  # the most moves in one round
