"""The limit on BLAS's threads reaches each thread that asks for it, and never outlives a call."""

import itertools
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from threadpoolctl import ThreadpoolController, threadpool_info, threadpool_limits

import lpwarm
from lpwarm.compare import generate
from lpwarm.methods.dense import edges
from lpwarm.native import blas, kernels
from lpwarm.native.blas import one_blas_thread

from random_lps import sparse_lp

USERS = 3

SHARED = [
    blas._count_of(library)
    for library in ThreadpoolController().select(internal_api="openblas").lib_controllers
    if library.threading_layer == "pthreads"
]

needs_shared = pytest.mark.skipif(not SHARED, reason="needs OpenBLAS on pthreads")


def in_force():
    """The counts that OpenBLAS itself goes by."""
    return {count.get() for count in SHARED}


@pytest.fixture(autouse=True)
def _users_count():
    before = [count.get() for count in SHARED]
    for count in SHARED:
        count.set(USERS)
    yield
    for count, value in zip(SHARED, before, strict=True):
        count.set(value)


class Block:
    """A `with` block in a thread of its own, which the test enters and leaves step by step."""

    def __init__(self, manager, *arguments):
        self._thread, self._stack = ThreadPoolExecutor(1), ExitStack()
        self._enter = lambda: self._stack.enter_context(manager(*arguments))
        self.inside = False

    def run(self, function):
        return self._thread.submit(function).result(60)

    def step(self):
        self.run(self._stack.close if self.inside else self._enter)
        self.inside = not self.inside


@needs_shared
def test_blas_has_one_thread_while_we_use_it_and_is_then_as_it_was(monkeypatch):
    seen, descend = [], edges.descend
    monkeypatch.setattr(edges, "descend", lambda *a: seen.append(in_force()) or descend(*a))
    with threadpool_limits(2):
        lpwarm.solve(generate("mixed", 70), "projection", threads=1)
        assert in_force() == {2}
    assert seen == [{1}] and in_force() == {USERS}


@needs_shared
@pytest.mark.parametrize("limit", [1, 2])
def test_every_overlap_of_two_blocks_of_ours_and_one_of_the_users(limit):
    for order in sorted(set(itertools.permutations([0, 0, 1, 1, 2, 2]))):
        blocks = Block(one_blas_thread), Block(one_blas_thread), Block(threadpool_limits, limit)
        for k in order:
            blocks[k].step()
            users = limit if blocks[2].inside else USERS
            assert in_force() == {1 if blocks[0].inside or blocks[1].inside else users}, order


@needs_shared
def test_threadpoolctl_reports_the_users_own_count():
    with one_blas_thread():
        pools = [pool for pool in threadpool_info() if pool.get("threading_layer") == "pthreads"]
        assert {pool["num_threads"] for pool in pools} == {USERS} and in_force() == {1}


@needs_shared
def test_a_lasting_limit_set_during_ours_holds_afterwards():
    with one_blas_thread():
        setter = threading.Thread(target=threadpool_limits, args=(2,))
        setter.start()
        setter.join()
        assert in_force() == {1}
    assert in_force() == {2}


@needs_shared
def test_a_count_set_in_openblas_itself_during_our_limit_holds_afterwards():
    with one_blas_thread():
        for count in SHARED:
            count.set(2)
    assert in_force() == {2}


@needs_shared
def test_an_error_lifts_the_limit():
    with pytest.raises(KeyboardInterrupt), one_blas_thread():
        raise KeyboardInterrupt
    assert in_force() == {USERS}


@needs_shared
@pytest.mark.parametrize("users_first", [False, True])
def test_a_users_block_that_begins_or_ends_while_the_barrier_method_runs(users_first, monkeypatch):
    users, seen = Block(threadpool_limits, 2), []

    class Spy(kernels.Newton):
        def step(self, *arguments):
            if not seen:
                users.step()
            seen.append(in_force())
            return super().step(*arguments)

    monkeypatch.setattr(kernels, "Newton", Spy)
    if users_first:
        users.step()
    solution = lpwarm.solve(sparse_lp(60, 140, seed=2)[0], "barrier", threads=2)
    if not users_first:
        assert in_force() == {2}
        users.step()
    assert solution.status == "optimal" and seen and all(counts == {1} for counts in seen)
    assert in_force() == {USERS}


def counts_around_a_block():
    with one_blas_thread():
        inside = in_force()
    return inside, in_force()


@needs_shared
@pytest.mark.skipif(not hasattr(os, "fork") or sys.platform == "darwin", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_forked_during_our_limit_is_free_of_it():
    ours = Block(one_blas_thread)
    ours.step()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        in_child = [pool.apply_async(f).get(60) for f in (in_force, counts_around_a_block)]
    in_parent = in_force()
    ours.step()
    assert in_child == [{USERS}, ({1}, {USERS})] and in_parent == {1}


class CountByThread(threading.local):
    """The functions of OpenMP and of MKL. To MKL, a thread's count of 0 means the process's."""

    own = 0

    def omp_get_max_threads(self):
        return self.own or USERS

    def omp_set_num_threads(self, count):
        self.own = count

    def MKL_Set_Num_Threads_Local(self, count):
        before, self.own = self.own, count
        return before


@pytest.mark.parametrize(("api", "layer"), [("openblas", "openmp"), ("mkl", "intel")])
def test_a_count_by_thread_is_limited_in_each_thread_that_asks(api, layer, monkeypatch):
    functions = CountByThread()
    library = SimpleNamespace(internal_api=api, threading_layer=layer, dynlib=functions)
    found = SimpleNamespace(lib_controllers=[library])
    monkeypatch.setattr(ThreadpoolController, "select", lambda *_, **__: found)
    monkeypatch.setattr(blas, "_limits", blas._limits.__wrapped__)

    blocks = Block(one_blas_thread), Block(one_blas_thread)
    blocks[1].run(lambda: functions.omp_set_num_threads(5))
    for k, expected in (0, [1, 5]), (1, [1, 1]), (0, [USERS, 1]), (1, [USERS, 5]):
        blocks[k].step()
        assert [block.run(functions.omp_get_max_threads) for block in blocks] == expected
        assert functions.omp_get_max_threads() == USERS
