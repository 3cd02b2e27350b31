"""Where each side runs: a peer's own virtual environment, and the variables that every process gets."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
_THREAD_COUNTS = ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON")


class BenchmarkError(Exception):
    """A row cannot be measured, or its answers differ."""


@dataclass(frozen=True)
class Peer:
    """A program that is installed apart, so that it gets the versions of libraries that it asks for."""

    name: str
    requirements: tuple[str, ...]
    needs_python_312: bool = False


STAGES = Peer("stages-thermo 1.0.0", ("stages-thermo==1.0.0", "vle-thermo==0.18.0"))
BIOSTEAM = Peer("BioSTEAM 2.55.4", ("biosteam==2.55.4",), needs_python_312=True)


def installed(peer: Peer, folder: Path, python_312: str) -> str:
    """The Python of the peer's environment in `folder`, which is made on first use."""
    home = folder / peer.requirements[0].replace("==", "-")
    python, finished = home / "bin" / "python", home / "installed"
    if not finished.exists():
        base = shutil.which(python_312) if peer.needs_python_312 else sys.executable
        if base is None or subprocess.run([base, "--version"], capture_output=True).returncode:
            raise BenchmarkError(f"{peer.name} needs Python 3.12. Give its path with --python312.")
        print(f"Installing {peer.name} in {home}", file=sys.stderr)
        install = [python, "-m", "pip", "install", "--quiet", *peer.requirements]
        for command in ([base, "-m", "venv", "--clear", home], install):
            step = subprocess.run(command, capture_output=True, text=True, env=variables())
            if step.returncode:
                raise BenchmarkError(f"{peer.name} could not be installed:\n{step.stderr}")
        finished.touch()
    return str(python)


def variables(**more: str) -> dict[str, str]:
    """One thread for every library, and Python's bytecode cache on, as it is for a user."""
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return kept | {f"{library}_NUM_THREADS": "1" for library in _THREAD_COUNTS} | more
