"""A job runs in a thread of the server, so that it outlasts a change of page and a reload."""

import logging
import threading
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import Literal, TypeVar

from analytics.messages import InputError
from data.messages import DataError, Notice
from data.store import Store

State = Literal["running", "done", "failed", "cancelled"]


class Cancelled(BaseException):
    """Raised through a job's `watch`, to stop it. No handler of errors should catch it."""


class Job:
    """Starts at once. A subclass does its `work`, and calls `watch` as it goes.

    `page` is the address of the page that shows the job itself, if one does.
    """

    page: str | None = None

    def __init__(self, title: Notice) -> None:
        self.title, self.step = title, title
        self.state: State = "running"
        self.progress = 0.0
        self.error: InputError | DataError | None = None
        self.ended: float | None = None
        self.dismissed = False
        self._deciding = threading.RLock()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def work(self) -> None:
        """What the job does."""
        raise NotImplementedError

    def watch(self, step: Notice, done: float, total: float) -> None:
        """Note the step in hand and its progress, or stop if the job was cancelled."""
        if self.state == "cancelled":
            raise Cancelled
        self.step, self.progress = step, min(done / total, 1) if total else 0.0

    def cancel(self) -> None:
        """Stop the work at its next `watch`."""
        self._end("cancelled")

    def wait(self, seconds: float | None = None) -> bool:
        """Wait for the end, and say whether it has come."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def _run(self) -> None:
        try:
            self.work()
        except Cancelled:
            return
        except (InputError, DataError) as error:
            self.error = error
        except Exception as error:
            logging.getLogger(__name__).exception("%s", self.title)
            self.error = DataError("An unexpected fault stopped it: {fault}", fault=repr(error))
        self._end("failed" if self.error else "done")

    def _end(self, state: State) -> None:
        with self._deciding:
            if self.state == "running":
                self.ended, self.state = monotonic(), state


Started = TypeVar("Started", bound=Job)
_boards: dict[Path, dict[str, Job]] = {}
_starting = threading.Lock()


def jobs() -> dict[str, Job]:
    """This server's latest job of each name, whichever viewer started it."""
    return dict(_boards.get(Store().home, {}))


def start_once(name: str, start: Callable[[], Started]) -> Started:
    """Start a job, unless one of that name is running."""
    with _starting:
        board = _boards.setdefault(Store().home, {})
        if name not in board or board[name].state != "running":
            board[name] = start()
        return board[name]  # type: ignore[return-value]


def forget(job: Job) -> None:
    """Let go of a job that has ended, and of all that it holds."""
    with _starting:
        board = _boards.get(Store().home, {})
        for name in [name for name, other in board.items() if other is job]:
            del board[name]
