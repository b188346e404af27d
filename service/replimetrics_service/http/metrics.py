"""Prometheus metrics. With ``PROMETHEUS_MULTIPROC_DIR`` set, they add up over all workers."""

import os
from collections.abc import Iterable, Mapping
from functools import cache

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

from ..level_cache import hits_and_misses

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_BUCKETS = (0.001, 0.005, 0.025, 0.1, 0.25, 1, 5, 25, 100)


class Metrics:
    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        requests = Counter(
            "replimetrics_requests", "Requests.", ["route", "method", "status"], registry=registry
        )
        seconds = Histogram(
            "replimetrics_request_duration_seconds",
            "Time until the answer starts.",
            ["route"],
            buckets=_BUCKETS,
            registry=registry,
        )
        self._requests, self._seconds = cache(requests.labels), cache(seconds.labels)
        self._cache_counters = [
            Counter(
                f"replimetrics_level_cache_{name}",
                f"LRU {name} of the controlled level.",
                registry=registry,
            )
            for name in ("hits", "misses")
        ]
        self._counted = hits_and_misses()

    def time(self, durations: Iterable[tuple[str, float]]) -> None:
        for route, seconds in durations:
            self._seconds(route).observe(seconds)

    def count(self, requests: Mapping[tuple[str, str, int], int]) -> None:
        """Requests by route, method and status; and what they added to the LRU's counts."""
        for labels, number in requests.items():
            self._requests(*labels).inc(number)
        if (now := hits_and_misses()) != self._counted:
            for counter, total, counted in zip(
                self._cache_counters, now, self._counted, strict=True
            ):
                counter.inc(total - counted)
            self._counted = now

    def text(self) -> bytes:
        if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            return generate_latest(self._registry)
        everyone = CollectorRegistry()
        MultiProcessCollector(everyone)  # type: ignore[no-untyped-call]
        return generate_latest(everyone)
