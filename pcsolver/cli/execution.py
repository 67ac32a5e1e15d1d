"""Run notebooks through papermill, side by side."""

import logging
import sys
import threading
import time
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import papermill
from joblib import cpu_count
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from tqdm import tqdm

from .kernel import private_sockets
from .parameters import declared

CELL_SECONDS = 3600
LANES = min(4, cpu_count())  # no more, as each notebook may start a process for every core
# Importing and drawing make many small objects. Collecting garbage less often saves a sixth of that.
_RARER_GC = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(100_000)"


@dataclass
class Job:
    """A notebook to run, and then how that went. One that is `alone` has the machine to itself."""

    name: str
    source: str  # the name of its file
    notebook: Any
    values: dict[str, Any]  # the parameters that were given
    quick: bool
    target: Path
    alone: bool
    failure: str = ""
    seconds: float = 0

    @property
    def parameters(self) -> dict[str, Any]:
        preset = self.notebook.metadata.get("quick", {}) if self.quick else {}
        return {**preset, **self.values}

    @property
    def cache(self) -> Path:
        """Where it keeps finished trials, so that an interrupted run resumes."""
        return self.target.parent.resolve() / ".trials" / self.target.name


def execute(jobs: Sequence[Job], scratch: Path) -> Generator[tuple[Job, Path], None, None]:
    """Yield each job that ran well, with the folder that it wrote in. Closing this ends every kernel."""
    for name in ("papermill", "asyncio"):  # they log tracebacks of what is reported here
        logging.getLogger(name).setLevel(logging.CRITICAL)
    stop = threading.Event()
    turns = [[job for job in jobs if not job.alone], *([job] for job in jobs if job.alone)]
    pool = ThreadPoolExecutor(LANES)
    started = ([pool.submit(_run, job, scratch, stop) for job in turn] for turn in turns)
    try:
        for position, ended in enumerate(chain.from_iterable(map(as_completed, started)), 1):
            job, folder = ended.result()
            label = f"[{position}/{len(jobs)}] {job.name}"
            if job.failure:
                tqdm.write(
                    f"{label} failed {job.failure}\nIts earlier output is unchanged.", sys.stderr
                )
                continue
            yield job, folder
            tqdm.write(f"{label}: {job.seconds:.0f} s, for {job.target}")
            sys.stdout.flush()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _run(job: Job, scratch: Path, stop: threading.Event) -> tuple[Job, Path]:
    began, folder = time.perf_counter(), scratch / job.target.name / job.name
    folder.mkdir(parents=True)
    places = {"out": str(folder), "cache": str(job.cache)}
    ours = {key: place for key, place in places.items() if key in declared(job.notebook)}
    try:
        job.notebook = _papermill(job.notebook, job.parameters | ours, job.name, stop)
    except papermill.PapermillExecutionError as error:
        if error.ename == "KeyboardInterrupt":
            raise KeyboardInterrupt from None
        source = "\n".join(f"    {line}" for line in error.source.splitlines()[:6])
        job.failure = f"in cell In [{error.exec_count}]:\n{source}\n{error.ename}: {error.evalue}"
    except (CellTimeoutError, DeadKernelError, RuntimeError) as error:
        job.failure = f"because its kernel stopped: {error}"
    job.seconds = time.perf_counter() - began
    return job, folder


def _papermill(notebook: Any, parameters: dict, name: str, stop: threading.Event) -> Any:
    class Stoppable(AsyncKernelManager):
        """No signal reaches this thread, but its kernel is asked after every second."""

        async def is_alive(self) -> bool:  # type: ignore[override]
            if stop.is_set() and self.provisioner:
                await self.provisioner.kill()
            return await super().is_alive()

    with private_sockets() as config:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters,
            kernel_name="python3",
            language="python",
            kernel_manager_class=Stoppable,
            config=config,
            extra_arguments=[_RARER_GC],
            progress_bar=sys.stderr.isatty() and {"desc": name, "leave": False},
            execution_timeout=CELL_SECONDS,
            request_save_on_cell_execute=False,
            shutdown_kernel="immediate",  # with its worker processes
        )
