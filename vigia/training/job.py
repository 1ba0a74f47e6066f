"""A training in a subprocess, watched from a thread. Weights are stored only when it ends well."""

import base64
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any

import numpy as np

import nets
from analytics.messages import InputError
from data.messages import Notice
from vigia.jobs import job
from vigia.training.plan import Plan

Keep = Callable[[dict[str, Any], bytes], None]


class TrainingJob(job.Job):
    """Starts at once. `keep` is given the record and the `.keras` file if training succeeds."""

    page = "weights"

    def __init__(self, plan: Plan, keep: Keep) -> None:
        if not can_train():
            raise InputError(
                "Training needs TensorFlow, which is not installed; it has no build for Intel "
                "Macs or for the newest Python. Everything else works without it."
            )
        self.plan, self._keep = plan, keep
        self.losses: list[tuple[int, int, float]] = []
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - `work` closes it
        paths = [str(Path(nets.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "nets.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
        )
        super().__init__(Notice("Training"))

    def cancel(self) -> None:
        """Stop the subprocess, and keep nothing."""
        super().cancel()
        self.process.kill()
        self.wait()

    def work(self) -> None:
        """A cancel comes either before the weights are kept, or too late."""
        with self._log as log:
            result = self._converse(log)
        record = self.plan.record(np.array(result["fits"]))
        with self._deciding:
            if self.state == "running":
                self._keep(record, base64.b64decode(result["network"]))
                self._end("done")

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
                    (run, epoch, _), settings = self.losses[-1], self.plan.settings
                    self.progress = (run + epoch / settings.epochs) / settings.runs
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


def can_train() -> bool:
    """Whether TensorFlow is installed; this does not import it."""
    return find_spec("tensorflow") is not None


def latest_job() -> TrainingJob | None:
    """This server's latest training, whichever viewer started it."""
    latest = job.jobs().get("training")
    return latest if isinstance(latest, TrainingJob) else None


def start_once(plan: Plan, keep: Keep) -> TrainingJob:
    """Start a training, unless one is running."""
    return job.start_once("training", lambda: TrainingJob(plan, keep))
