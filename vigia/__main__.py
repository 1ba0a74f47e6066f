"""The entry point of `vigia` and of `python -m vigia`."""

import atexit
import gc
import os


def main() -> None:
    """Run the command line."""
    # The matrices here are small, so BLAS threads only contend. NumPy reads this as it loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)  # spares a last collection of what is about to be freed anyway
    from vigia.cli import run

    run()


if __name__ == "__main__":
    main()
