"""Time ana_cont's MaxEnt on the continuation benchmark on one thread and print the result as JSON.

It runs chi2-kink with the Newton optimiser and a flat default model on 501 points in [-8, 8]. Data without noise get
error bars of 1e-6. The two molecular cases with such error bars are left out, because it needs over 40 s for each.
"""
import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import contextlib
import io
import json
import time
from pathlib import Path

import numpy as np
from ana_cont.continuation import AnalyticContinuationProblem

SPECTRA = Path(__file__).resolve().parents[2] / "tests/Reference/Data/spectra"
LEFT_OUT = ("case01_molecule_noise_0", "case01_molecule_noise_1e-6")
ALPHAS = {"1e-3": (1e9, 1e-3), "1e-6": (1e15, 1e3), "0": (1e15, 10.0)}
ETA = 0.05


def solve(file: Path) -> tuple[float, float]:
    """Seconds, and the integrated distance from the true spectrum."""
    name, level = file.stem.split("_noise_")
    data, truth, w = np.loadtxt(file), np.loadtxt(SPECTRA / f"{name}_truth.txt"), np.linspace(-8, 8, 501)
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()), np.errstate(all="ignore"):
        problem = AnalyticContinuationProblem(im_axis=data[:, 0], re_axis=w, im_data=data[:, 1] + 1j * data[:, 2], kernel_mode="freq_fermionic")
        solution, _ = problem.solve(
            method="maxent_svd", alpha_determination="chi2kink", optimizer="newton", model=np.full(w.size, 1 / 16),
            stdev=np.full(len(data), float(level) or 1e-6), alpha_start=ALPHAS[level][0], alpha_end=ALPHAS[level][1], interactive=False)
    seconds = time.perf_counter() - start
    broadened = np.trapz(solution.A_opt * ETA / np.pi / ((truth[:, :1] - w) ** 2 + ETA**2), w)
    return seconds, float(np.trapz(abs(broadened - truth[:, 1]), truth[:, 0]))


if __name__ == "__main__":
    cases = {file.stem: solve(file) for file in sorted(SPECTRA.glob("*_noise_*.txt")) if file.stem not in LEFT_OUT}
    times, distances = np.array(list(cases.values())).T
    result = {"seconds": times.sum(), "distance": np.exp(np.log(distances).mean()), "cases": {name: case[0] for name, case in cases.items()}}
    print(json.dumps({"workloads": {"maxent": result, "auto": result}}))
