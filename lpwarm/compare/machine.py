"""What a timing depends on: the versions and the hardware."""

import platform
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import scipy

import lpwarm
from lpwarm.engine.convert import silent_highs
from lpwarm.engine.cores import usable_cores


@cache
def versions() -> str:
    """The versions of lpwarm and of what it stands on."""
    return (
        f"lpwarm {lpwarm.__version__}, HiGHS {silent_highs().version()}, NumPy {np.__version__},"
        f" SciPy {scipy.__version__}, Python {platform.python_version()}"
    )


@cache
def hardware() -> str:
    """The processor, the cores that this process may use, and the system."""
    processor = platform.processor()
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    system = f"{platform.system()} {platform.machine()}"
    return ", ".join(filter(None, [processor, f"{usable_cores()} cores", system]))
