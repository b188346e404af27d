"""The LRU on the controlled level saves work and never changes an answer."""

import io

import numpy as np

import replimetrics
from replimetrics.criteria import CRITERIA, choose
from replimetrics_service import level_cache
from replimetrics_service.batch.options import BatchOptions
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits
from tests.asking import ask


def counts_of(name, **cells):
    before = level_cache.hits_and_misses()
    ask(name, **cells)
    return tuple(np.subtract(level_cache.hits_and_misses(), before))


def test_it_is_keyed_on_exact_values():
    assert counts_of("success-level", c=1.2345) == (0, 1)
    assert counts_of("success-level", c=1.2345) == (1, 0)
    assert counts_of("success-level", c=float(np.nextafter(1.2345, 2))) == (0, 1)


def test_a_miss_and_a_hit_give_the_uncached_answer_to_the_last_bit():
    c = np.geomspace(1e-6, 1e6, 25)
    for _ in range(2):
        cached = [ask("power", z_o=3, c=x)["power"] for x in c.tolist()]
        assert cached == replimetrics.power(3, c, method="sceptical_controlled").tolist()


def test_neither_a_table_nor_a_root_find_goes_through_it():
    table = "c\n" + "\n".join(map(str, range(1, 2 * level_cache.SIZE)))
    before = level_cache.hits_and_misses()
    jobs()["success-level/batch"].run(table.encode(), io.BytesIO(), BatchOptions(), Limits())
    assert level_cache.hits_and_misses() == before
    assert counts_of("sample-size", z_o=2.8, power=0.8) == (0, 0)


def test_it_is_bounded():
    cached = choose(level_cache.with_cached_level(CRITERIA["sceptical_controlled"]))
    cached.z_gamma(np.arange(level_cache.SIZE + 1) + 0.5)
    misses = level_cache.hits_and_misses()[1]
    cached.z_gamma(np.array([0.5]))
    assert level_cache.hits_and_misses()[1] == misses + 1
