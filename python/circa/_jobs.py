"""Runs many jobs, here or on an executor."""

import contextlib
import uuid
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, as_completed
from typing import Any, TypeVar

from circa._engine import cancel_group, in_group

Answer = TypeVar("Answer")
Job = tuple[Any, ...]


def _in_group(group: str, run: Callable[..., Answer], job: Job) -> Answer:
    with in_group(group):
        return run(*job)


def _on_executor(
    executor: Any,
    run: Callable[..., Answer],
    jobs: Sequence[Job],
    lost: Callable[[Job, BaseException], Answer],
) -> Generator[tuple[int, Answer], None, None]:
    """Yields each job's position and answer, as it ends. Closing it cancels the others."""
    group = uuid.uuid4().hex
    if hasattr(executor, "get_executor"):  # A Dask client.
        executor = executor.get_executor(pure=False)
    futures: dict[Future[Answer], int] = {}
    try:
        for position, job in enumerate(jobs):
            try:
                futures[executor.submit(_in_group, group, run, job)] = position
            except RuntimeError as broken:
                yield position, lost(job, broken)
        for future in as_completed(futures):
            try:
                answer = future.result()
            except Exception as error:
                answer = lost(jobs[futures[future]], error)
            yield futures[future], answer
    except BaseException:
        for future in futures:
            future.cancel()
        cancel_group(group)
        raise


def run_jobs(
    run: Callable[..., Answer],
    jobs: Sequence[Job],
    lost: Callable[[Job, BaseException], Answer],
    *,
    executor: Any,
    progress: bool,
    noun: str,
    on_answer: Callable[[Answer], None] = lambda _: None,
) -> dict[int, Answer]:
    """The answers by position; after Ctrl-C, those so far. `lost` answers for a broken worker.

    `run` returns plain values, so that any executor can send them back.
    """
    from tqdm.auto import tqdm

    ended: dict[int, Answer] = {}
    in_turn = ((position, run(*job)) for position, job in enumerate(jobs))
    try:
        running = in_turn if executor is None else _on_executor(executor, run, jobs, lost)
        with contextlib.closing(running) as answers:
            for position, answer in tqdm(answers, total=len(jobs), disable=not progress):
                ended[position] = answer
                on_answer(answer)
    except KeyboardInterrupt:
        warnings.warn(f"interrupted after {len(ended)} {noun}", RuntimeWarning, stacklevel=3)
    return ended
