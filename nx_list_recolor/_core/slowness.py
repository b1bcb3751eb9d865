"""Warn, once, when kernels have been slow for want of being compiled."""

import inspect
import warnings

_NOTICEABLE_STEPS = 1 << 20  # half a second; less would nag on small calls

remedy: str | None = None
"""Why the kernels are plain and what to do, until that has been said."""
_steps = 0


def count_plain_steps(steps: int) -> None:
    global _steps, remedy
    _steps += steps
    reason = remedy  # read once, since another thread may clear it
    if reason is not None and _steps > _NOTICEABLE_STEPS:
        remedy = None
        warnings.warn(
            "nx_list_recolor runs its kernels as plain Python, which is up to a "
            f"hundred times slower, because {reason}.",
            RuntimeWarning,
            stacklevel=_level_of_caller(),
        )


def _level_of_caller() -> int:
    frame, level = inspect.currentframe(), 0
    ours = ("nx_list_recolor.", "networkx.")
    while frame is not None and frame.f_globals.get("__name__", "").startswith(ours):
        frame, level = frame.f_back, level + 1
    return level
