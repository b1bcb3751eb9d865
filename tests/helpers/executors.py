"""Executors that tell what they were given, or that fail."""

from concurrent.futures import Future


class Recording:
    def __init__(self, executor):
        self.executor = executor
        self.futures = []

    def submit(self, function, *arguments):
        self.futures.append(self.executor.submit(function, *arguments))
        return self.futures[-1]


class Failing:
    """Does so many jobs at once, and fails every later one."""

    def __init__(self, jobs):
        self._left = jobs

    def submit(self, function, *arguments):
        future = Future()
        self._left -= 1
        if self._left < 0:
            future.set_exception(OSError("the worker is gone"))
        else:
            future.set_result(function(*arguments))
        return future
