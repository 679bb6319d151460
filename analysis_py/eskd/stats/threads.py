"""The threads of a fit, whose number changes no digit of its answer.

Linear algebra gets one thread. Its matrices are too narrow to gain from more, and on a busy machine
threads that wait for each other make a fit ten times slower. A long table is instead cut into parts
of a fixed size, which threads take in turn, and whose results are added in order.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import cache, wraps
from typing import ParamSpec, TypeVar

from threadpoolctl import ThreadpoolController

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

PART_ROWS = 128_000
# More would only wait for memory.
_MOST_THREADS = 4

_controller = cache(ThreadpoolController)
_threads = ContextVar("threads", default=1)


@contextmanager
def one_thread() -> Iterator[None]:
    """``in_parts`` takes the threads that linear algebra had, so it obeys OMP_NUM_THREADS."""
    blas = _controller().select(user_api="blas")
    allowed = max([_threads.get(), *(library["num_threads"] for library in blas.info())])
    token = _threads.set(min(allowed, _MOST_THREADS))
    try:
        with blas.limit(limits=1):
            yield
    finally:
        _threads.reset(token)


def in_parts(work: Callable[[slice], _Result], rows: int) -> list[_Result]:
    """The result of the work on each part of the rows, in order. There is at least one part."""
    parts = [slice(start, start + PART_ROWS) for start in range(0, max(rows, 1), PART_ROWS)]
    if len(parts) == 1 or _threads.get() == 1:
        return list(map(work, parts))
    with ThreadPoolExecutor(_threads.get()) as pool:
        # The context holds NumPy's choice of which warnings to give.
        tasks = [pool.submit(copy_context().run, work, part) for part in parts]
        return [task.result() for task in tasks]


def single_threaded(fit: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    @wraps(fit)
    def limited(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        with one_thread():
            return fit(*arguments, **options)

    return limited
