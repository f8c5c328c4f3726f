"""The chance that a part is down at a time, where its failures stay hidden until a periodic test."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

_WORKING, _HIDDEN, _IN_REPAIR = range(3)


def periodic_test(*arguments: float) -> float:
    """The format's forms of 4 (repair takes no time), 5 (a test takes none) and 11 arguments."""
    if min(arguments) < 0:
        raise ValueError
    match arguments:
        case (failure_rate, interval_h, first_h, time_h):
            # At the very moment of a test, the part is as the test finds it.
            untested_h = time_h if time_h <= first_h else (time_h - first_h) % interval_h or interval_h
            return -math.expm1(-failure_rate * untested_h)
        case (failure_rate, repair_rate, interval_h, first_h, time_h):
            return _TestedPart(failure_rate, 0, repair_rate, interval_h, first_h).down_at(time_h)
        case (*part, time_h) if len(part) == 10:
            return _TestedPart(*part).down_at(time_h)
    raise ValueError


@dataclass(frozen=True)
class _TestedPart:
    """A Markov chain over working, failed unseen and in repair. The fields are in the format's order."""

    failure_rate: float
    failure_rate_in_test: float
    repair_rate: float
    interval_h: float
    first_test_h: float
    broken_by_test: float = 0
    test_h: float = 0
    works_in_test: float = True
    found_by_test: float = 1
    badly_restarted: float = 0

    def __post_init__(self) -> None:
        chances = self.broken_by_test, self.found_by_test, self.badly_restarted
        if max(chances) > 1 or self.test_h > self.interval_h:
            raise ValueError

    def down_at(self, time_h: float) -> float:
        states = self._running(min(time_h, self.first_test_h))[_WORKING]
        if time_h > self.first_test_h:
            cycles, into_h = divmod(time_h - self.first_test_h, self.interval_h)
            states = states @ np.linalg.matrix_power(self._cycle(self.interval_h), int(cycles))
            if into_h <= self.test_h and not self.works_in_test:
                return 1 - states[_IN_REPAIR] * self._running(into_h)[_IN_REPAIR, _WORKING]
            states = states @ self._cycle(into_h)
        return float(np.clip(states[_HIDDEN] + states[_IN_REPAIR], 0, 1))

    def _cycle(self, hours: float) -> np.ndarray:
        """The chances of each change of state in so many hours from the start of a test."""
        test_h = min(hours, self.test_h)
        passed = (1 - self.broken_by_test) * math.exp(-self.failure_rate_in_test * test_h)
        failed = np.array([0, 1 - self.found_by_test, self.found_by_test])
        test = np.array([(1 - passed) * failed + [passed, 0, 0], failed, self._running(test_h)[_IN_REPAIR]])
        return test @ self._running(hours - test_h)

    def _running(self, hours: float) -> np.ndarray:
        failing = self.failure_rate * np.array([-1, 1, 0])
        mending = self.repair_rate * np.array([1 - self.badly_restarted, self.badly_restarted, -1])
        return expm(np.array([failing, np.zeros(3), mending]) * hours)
