"""A training in a subprocess, watched from a thread. Weights are stored only when it ends well."""

import base64
import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any, Literal

import numpy as np

import nets
from analytics.messages import InputError
from data.messages import DataError
from vigia.training.plan import Plan

State = Literal["running", "done", "failed", "cancelled"]
Keep = Callable[[dict[str, Any], bytes], None]


class TrainingJob:
    """Starts at once. `keep` is given the record and the `.keras` file if training succeeds."""

    def __init__(self, plan: Plan, keep: Keep) -> None:
        if not can_train():
            raise InputError(
                "Training needs TensorFlow, which is not installed; it has no build for Intel "
                "Macs or for the newest Python. Everything else works without it."
            )
        self.plan, self._keep = plan, keep
        self.state: State = "running"
        self.losses: list[tuple[int, int, float]] = []
        self.error: InputError | DataError | None = None
        self._deciding = threading.Lock()
        log = tempfile.TemporaryFile()  # noqa: SIM115 - the watching thread closes it
        paths = [str(Path(nets.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "nets.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
        )
        self._watcher = threading.Thread(target=self._watch, args=(log,), daemon=True)
        self._watcher.start()

    @property
    def progress(self) -> float:
        """The share of all runs' epochs that is done."""
        run, epoch, _ = self.losses[-1] if self.losses else (0, 0, 0)
        return (run + epoch / self.plan.settings.epochs) / self.plan.settings.runs

    def cancel(self) -> None:
        """Stop the subprocess, and keep nothing."""
        with self._deciding:
            if self.state == "running":
                self.state = "cancelled"
                self.process.kill()
        self.wait()

    def wait(self, seconds: float | None = None) -> bool:
        """Wait for the end, and say whether it has come."""
        self._watcher.join(seconds)
        return not self._watcher.is_alive()

    def _watch(self, log: IO[bytes]) -> None:
        with log:
            try:
                result = self._converse(log)
                record = self.plan.record(np.array(result["fits"]))
                with self._deciding:
                    if self.state == "running":
                        self._keep(record, base64.b64decode(result["network"]))
                        self.state = "done"
            except (InputError, DataError) as error:
                self.error = error
            finally:
                self.state = "failed" if self.state == "running" else self.state

    def _converse(self, log: IO[bytes]) -> dict[str, Any]:
        request = {
            "settings": self.plan.settings,
            "examples": [part.tolist() for part in self.plan.examples()],
        }
        result = None
        with suppress(OSError, ValueError), self.process as process:  # it may die at any point
            assert process.stdin is not None
            assert process.stdout is not None
            process.stdin.write(json.dumps(request).encode() + b"\n")
            process.stdin.flush()
            for message in (json.loads(line) for line in process.stdout if line[:2] == b'{"'):
                if "progress" in message:
                    self.losses.append(tuple(message["progress"]))
                else:
                    result = message
        code = self.process.wait()
        if result is None:
            log.seek(0)
            last_words = log.read().decode(errors="replace").strip().splitlines()[-1:]
            raise InputError(
                "Training stopped before it finished ({cause}). The earlier weights are "
                "unchanged; try again.",
                cause=last_words[0][:200] if code > 0 and last_words else f"code {code}",
            )
        return result


_latest: list[TrainingJob] = []
_starting = threading.Lock()


def can_train() -> bool:
    """Whether TensorFlow is installed; this does not import it."""
    return find_spec("tensorflow") is not None


def latest_job() -> TrainingJob | None:
    """This server's latest training, whichever viewer started it."""
    return _latest[0] if _latest else None


def start_once(plan: Plan, keep: Keep) -> TrainingJob:
    """Start a training, unless one is running."""
    with _starting:
        if not _latest or _latest[0].state != "running":
            _latest[:] = [TrainingJob(plan, keep)]
        return _latest[0]
