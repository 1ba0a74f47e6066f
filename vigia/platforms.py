"""Where Vigía's libraries have wheels. `make` runs this, on any Python 3, before it installs."""

import platform
import sys
import sysconfig

OLDEST, NEWEST, NEWEST_ON_INTEL_MAC = (3, 11), (3, 15), (3, 13)
_INTEL_MAC = "macosx-x86_64"
_SUPPORTED = ("linux-x86_64", "linux-aarch64", "win-amd64", "macosx-arm64", _INTEL_MAC)


def this_platform() -> str:
    """The system and the processor that this Python was built for."""
    if sys.platform == "darwin":  # one build may serve both processors
        return "macosx-" + platform.machine()
    if sys.platform == "linux" and platform.libc_ver()[0] != "glibc":
        return sysconfig.get_platform() + "-musl"
    return sysconfig.get_platform()


def obstacle(name: str, python: "tuple[int, int]") -> str:
    """Why Vigía cannot be installed on a platform and a version of Python; empty if it can."""
    if name == "win-arm64":
        return "Vigía does not support Python for Windows on ARM. Install the x64 Python instead."
    if name not in _SUPPORTED:
        return f"Vigía does not support {name}. docs/install.md lists the platforms."
    newest = NEWEST_ON_INTEL_MAC if name == _INTEL_MAC else NEWEST
    if OLDEST <= python <= newest:
        return ""
    first, last, found = (f"{major}.{minor}" for major, minor in (OLDEST, newest, python))
    return (
        f"On {name}, Vigía needs Python {first} to {last}, and this is {found}. "
        "Name another: make PYTHON=python3.13"
    )


if __name__ == "__main__":
    sys.exit(obstacle(this_platform(), sys.version_info[:2]) or 0)
