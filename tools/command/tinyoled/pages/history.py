# SPDX-License-Identifier: GPL-2.0
"""The recent numbers of a source, for its graph."""

from collections import deque

from .readings import Reading

_POINTS = 64


class History:
    """Each point is the mean of the readings in its part of the span."""

    def __init__(self, interval: float, span: float | None) -> None:
        self._seconds = max(interval, (span or 0) / _POINTS)
        self.points: deque[float | None] = deque(maxlen=_POINTS)
        self._part = self._count = 0
        self._latest: Reading | None = None

    def add(self, reading: Reading, now: float) -> None:
        part, number = int(now // self._seconds), reading.number
        if not self.points and number is None:
            return
        # A reading stands until the next one comes.
        if passed := min(part - self._part, _POINTS) if self.points else 1:
            self.points.extend([(self._latest or reading).number] * passed)
            self._part, self._count = part, 0
        if reading is not self._latest and number is not None:
            self._count += 1
            mean = self.points[-1] or 0
            self.points[-1] = mean + (number - mean) / self._count
        self._latest = reading
