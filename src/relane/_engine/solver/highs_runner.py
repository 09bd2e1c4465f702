"""HiGHS in a thread or a process of its own, so that it can be stopped.

The process runs this file as a script, so it imports nothing of the package, and only plain values
pass between the two.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from threading import Event, Thread
from time import monotonic
from typing import IO, Any, NamedTuple, TypeAlias

Answer: TypeAlias = dict[str, Any]  # the fields of a Solution, and "timed_out"

_GRACE = 0.5  # seconds past the limit in which HiGHS may still hand in its answer
_POLL = 0.2  # some systems deliver Ctrl-C only between waits


class Task(NamedTuple):
    program: dict[str, Any]
    start: Sequence[float] | None
    options: dict[str, Any]


def in_thread(task: Task, until: float) -> Answer:
    import highspy  # noqa: F401  (here, where an import error or Ctrl-C reaches the caller)

    stop, finished = Event(), Event()
    outcome: list[Answer | BaseException] = []

    def work() -> None:
        try:
            outcome.append(_run(task, until, stop, None))
        except BaseException as error:
            outcome.append(error)
        finished.set()

    thread = Thread(target=work, name="relane-highs")
    try:
        thread.start()
        while not finished.wait(_POLL):
            if monotonic() > until + _GRACE:
                return {"timed_out": True}
    finally:
        stop.set()
    thread.join()
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    return outcome[0]


def in_process(task: Task, until: float) -> Answer:
    """Unlike multiprocessing, a plain subprocess may be started from a daemonic worker."""
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except OSError:
        return in_thread(task, until)
    answers: list[Answer] = []
    finished = Event()
    try:
        arguments = process, task, until, answers, finished
        Thread(target=_converse, args=arguments, name="relane-highs").start()
        while not finished.wait(_POLL) and monotonic() < until + _GRACE:
            pass
    finally:
        process.kill()
        process.wait()
    finished.wait(_GRACE)
    if not answers and monotonic() < until:  # it never started, as where Python is embedded
        return in_thread(task, until)
    return answers[-1] if answers else {}


def _converse(
    process: subprocess.Popen[bytes],
    task: Task,
    until: float,
    answers: list[Answer],
    finished: Event,
) -> None:
    """Send the task, and keep the latest answer until the process ends or is killed."""
    assert process.stdin is not None and process.stdout is not None
    with suppress(OSError, EOFError, pickle.UnpicklingError), process.stdin, process.stdout:
        _send(process.stdin, sys.path)
        answers.append(pickle.load(process.stdout))  # an empty one: it has loaded HiGHS
        _send(process.stdin, (tuple(task), until - monotonic()))
        while True:
            answers[:] = [pickle.load(process.stdout)]
    finished.set()


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _serve() -> None:
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    sys.path[:] = pickle.load(source)
    import highspy  # noqa: F401

    _send(sink, {})
    task, seconds = pickle.load(source)

    def end_with_parent() -> None:
        source.read()
        os._exit(0)

    Thread(target=end_with_parent, daemon=True).start()
    _send(sink, _run(Task(*task), monotonic() + seconds, Event(), lambda each: _send(sink, each)))
    os._exit(0)


def _run(task: Task, until: float, stop: Event, report: Callable[[Answer], None] | None) -> Answer:
    solver = _loaded(task)

    def poll(event: Any) -> None:
        if stop.is_set():
            event.interrupt()

    whole = any(task.program["whole"]) and not task.options.get("solve_relaxation")
    if report is None:
        (solver.cbMipInterrupt if whole else solver.cbSimplexInterrupt).subscribe(poll)
    else:
        solver.cbMipImprovingSolution.subscribe(
            lambda event: report({"values": event.data_out.mip_solution.tolist()})
        )
    solver.setOptionValue("time_limit", max(until - monotonic(), 0.0))
    solver.run()
    answer = _answer(solver, whole)
    solver.resetGlobalScheduler(True)  # this thread's own; Windows can hang if a thread ends first
    return answer


def _loaded(task: Task) -> Any:
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in task.options.items():
        solver.setOptionValue(name, value)
    program = task.program
    width, height = len(program["costs"]), len(program["row_most"])
    solver.passModel(
        *(width, height, len(program["columns"])),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(program["costs"], [0.0] * width, program["column_most"]),
        *(program["row_least"], program["row_most"]),
        *(program["row_starts"], program["columns"], program["weights"], program["whole"]),
    )
    if task.start:
        solution = highspy.HighsSolution()
        solution.col_value = list(task.start)
        solver.setSolution(solution)
    return solver


def _answer(solver: Any, whole: bool) -> Answer:
    """Any status but those named here is a fault of HiGHS's own, and proves nothing."""
    import highspy

    status, info, statuses = solver.getModelStatus(), solver.getInfo(), highspy.HighsModelStatus
    answer: Answer = {"timed_out": status == statuses.kTimeLimit}
    # Our programs cannot be unbounded, so both of these mean infeasible.
    if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
        answer["infeasible"] = True
    elif not whole and status == statuses.kOptimal:
        found = solver.getSolution()
        answer |= {"values": found.col_value, "duals": found.row_dual}
        answer["bound"] = info.objective_function_value
    elif whole and status in (statuses.kOptimal, statuses.kTimeLimit, statuses.kSolutionLimit):
        answer["bound"] = info.mip_dual_bound
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            answer["values"] = solver.getSolution().col_value
    return answer


if __name__ == "__main__":
    _serve()
