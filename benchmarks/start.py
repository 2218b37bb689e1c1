"""Time small jobs from the start of the process to its end, and print a Markdown table. Usage: start.py GFT [GFT...]

Each command is timed with the cache off, as on a first run, and on; the runs alternate, and the best of seven counts.
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "examples/data"
JOBS = ["lattice square --at=0.3,0.01", "info noisy_g_iw.dat", "continue noisy_g_iw.dat", "gw water.xyz --basis def2-svp"]


def seconds(program: str, job: str, cache: str) -> float:
    start = time.perf_counter()
    subprocess.run([program, *job.split()], cwd=DATA, env={**os.environ, "GFT_CACHE": cache}, check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        columns = [(os.path.abspath(program), cache) for i, program in enumerate(sys.argv[1:]) for cache in ("off", f"{folder}/{i}")]
        for job in JOBS:
            runs = [[seconds(program, job, cache) for program, cache in columns] for _ in range(7)]
            print(f"| `{job}` | " + " | ".join(f"{min(column):.2f}" for column in zip(*runs)) + " |")
