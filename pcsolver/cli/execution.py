"""Run notebooks through papermill, side by side."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import papermill
from joblib import cpu_count
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from tqdm import tqdm
from traitlets.config import Config

CELL_SECONDS = 3600
LANES = min(4, cpu_count())  # no more, as each notebook may start a process for every core
_SOCKET_PATH = 100  # about the most bytes that the path of a Unix socket may have
# Importing and drawing make many small objects. Collecting garbage less often saves a sixth of that.
_RARER_GC = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(100_000)"


@dataclass
class Job:
    """A notebook to run. One that is `alone` has the machine to itself."""

    name: str
    notebook: Any
    parameters: dict[str, Any]
    alone: bool
    draft: Path  # where it writes
    target: Path  # where that is to be kept
    manifest: dict[str, Any]  # what is to be said there of the run


def execute(jobs: Sequence[Job], scratch: Path, keep: Callable[[Job], None]) -> list[str]:
    """Run the jobs, and `keep` each as soon as it has ended well. Returns the names that failed."""
    for name in ("papermill", "asyncio"):  # they log tracebacks of what is reported here
        logging.getLogger(name).setLevel(logging.CRITICAL)
    # Our later notebooks are the longer ones. They start first, so that no core idles at the end.
    turns = [[job for job in jobs[::-1] if not job.alone], *([job] for job in jobs if job.alone)]
    failed = []
    stop = threading.Event()
    pool = ThreadPoolExecutor(LANES)
    try:
        for turn in turns:
            running = {pool.submit(_run, job, scratch, stop): job for job in turn}
            for ended in as_completed(running):
                job = running[ended]
                if error := ended.exception():
                    print(
                        f"{job.name} failed {_why(error)}\nIts earlier output is unchanged.",
                        file=sys.stderr,
                    )
                    failed.append(job.name)
                else:
                    keep(job)
                    with tqdm.external_write_mode():  # above the bars of the others
                        print(f"{job.name}: {ended.result():.0f} s, for {job.target}", flush=True)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return failed


def _why(error: BaseException) -> str:
    if isinstance(error, CellTimeoutError | DeadKernelError | RuntimeError):
        return f"because its kernel stopped: {error}"
    if not isinstance(error, papermill.PapermillExecutionError):
        raise error
    source = "\n".join(f"    {line}" for line in error.source.splitlines()[:6])
    return f"in cell In [{error.exec_count}]:\n{source}\n{error.ename}: {error.evalue}"


def _run(job: Job, scratch: Path, stop: threading.Event) -> float:
    """Put the executed notebook in the place of the job's. Returns the seconds that it took."""

    class Stoppable(AsyncKernelManager):
        """No signal reaches this thread, but papermill asks after its kernel every second."""

        async def _async_is_alive(self) -> bool:
            if stop.is_set() and self.provisioner:
                await self.provisioner.kill()
            return await super()._async_is_alive()

    # With TCP, another program can take a port after Jupyter has chosen it. Files are safe from that.
    stem = str(scratch / f"{id(job):x}")
    by_files = os.name == "posix" and len(os.fsencode(stem)) < _SOCKET_PATH
    began = time.perf_counter()
    job.notebook = papermill.execute_notebook(
        job.notebook,
        None,
        job.parameters,
        kernel_name="python3",
        language="python",
        kernel_manager_class=Stoppable,
        config=Config({"KernelManager": {"transport": "ipc", "ip": stem}} if by_files else {}),
        extra_arguments=[_RARER_GC],
        progress_bar=sys.stderr.isatty() and {"desc": job.name, "leave": False},
        execution_timeout=CELL_SECONDS,
        request_save_on_cell_execute=False,
        shutdown_kernel="immediate",  # with its worker processes
    )
    return time.perf_counter() - began
