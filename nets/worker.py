"""The process that trains: `python -m nets.worker`.

It reads one JSON line of settings and examples, and writes JSON lines of progress and then the
result. It stores nothing, and exits when its input closes, so it cannot outlive its parent.
It never imports pandas or pyarrow, beside which TensorFlow can hang on macOS.
"""

import base64
import json
import os
import sys
import tempfile
import threading
from pathlib import Path

import numpy as np

from nets.settings import Examples, Settings


def main() -> None:
    """Train once."""
    request = json.loads(sys.stdin.buffer.readline())
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    # Keras imports these if it finds them; None makes it find nothing.
    sys.modules.update(dict.fromkeys(("pandas", "pyarrow", "matplotlib")))  # type: ignore[arg-type]
    from nets.training import train

    fits, model = train(
        Examples(*map(np.array, request["examples"])),
        Settings(*request["settings"]),
        lambda run, epoch, loss: _send(progress=[run, epoch, loss]),
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "network.keras"
        model.save(path)
        network = base64.b64encode(path.read_bytes()).decode()
    _send(fits=fits.tolist(), network=network)
    os._exit(0)  # TensorFlow takes most of a second to shut down


def _send(**message: object) -> None:
    print(json.dumps(message), flush=True)


def _exit_with_parent() -> None:
    if sys.platform == "win32":  # there, a blocked read of standard input stalls imports
        import _winapi

        parent = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, os.getppid())
        _winapi.WaitForSingleObject(parent, _winapi.INFINITE)
    else:
        os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    main()
