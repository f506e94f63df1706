"""The matrices are small, and the threads of the linear-algebra libraries only get in each other's way."""

from collections.abc import Generator
from contextlib import contextmanager
from functools import cache

import numpy as np
from threadpoolctl import LibController, ThreadpoolController


@contextmanager
def one_thread() -> Generator[None]:
    before = [(library, library.get_num_threads()) for library in _libraries()]
    for library, _ in before:
        library.set_num_threads(1)
    try:
        yield
    finally:
        for library, count in before:
            library.set_num_threads(count)


@cache
def _libraries() -> list[LibController]:
    # Once it has freed a block this large, glibc reuses such blocks instead of mapping fresh pages for each matrix.
    np.empty(30 * 2**20, dtype=np.uint8)
    return ThreadpoolController().lib_controllers
