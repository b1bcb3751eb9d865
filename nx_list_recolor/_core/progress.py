"""A progress bar. How much work is left cannot be known, so it shows time."""

import math
import threading
import time
from typing import ClassVar

from tqdm.auto import tqdm

_SECONDS_BETWEEN_REDRAWS = 0.1  # less is smoother, and floods a log


class _Bar(tqdm):
    # tqdm's own lock is one of multiprocessing's, which fixes the start method.
    _lock: ClassVar = threading.RLock()
    monitor_interval = 0


class Progress:
    def __init__(self, timeout: float | None) -> None:
        layout, total = "{n:.1f} s", None
        if timeout and timeout < math.inf:
            layout, total = f"|{{bar:12}}| {{n:.1f}} of {timeout:g} s", timeout
        self._bar = _Bar(total=total, bar_format=f"recoloring: {layout}{{postfix}}")
        self._began, self._due = time.monotonic(), 0.0

    def show(self, text: str) -> None:
        if (seconds := time.monotonic() - self._began) >= self._due:
            self._due = seconds + _SECONDS_BETWEEN_REDRAWS
            self._bar.n = min(seconds, math.nextafter(self._bar.total or math.inf, 0))
            self._bar.set_postfix_str(text)

    def close(self, text: str, succeeded: bool) -> None:
        self._due = 0
        self.show(text)
        if succeeded and self._bar.total:
            self._bar.total = self._bar.n  # Jupyter paints a bar red unless it is full
            self._bar.refresh()
        self._bar.close()
