"""Run each peer and then our summary of the same workloads, and print the table of docs/performance.md.

gftool, sparse_ir, ana_cont, triqs with triqs_cthyb and triqs_dft_tools, pyscf and h5py must be importable,
GFT_CORPUS set, and the benchmarks built in Release. Arguments name the scripts to run; by default all.
"""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PEERS = {
    "time_openblas.py": ["matrix-product", "matrix-product-complex"],
    "time_gftool.py": [
        "fourier", "pade-average", "ir-basis", "dyson-k", "lattice-square", "lattice-sc", "cpa", "cpa-fixed-occupation", "beb",
    ],
    "time_triqs.py": ["fourier-matrix", "dyson-k-sigma", "cthyb-one-band", "cthyb-kanamori"],
    "time_pyscf.py": ["g0w0-benzene", "g0w0-exact-benzene", "qsgw-diamond"],
    "time_ana_cont.py": ["maxent", "auto"],
    "time_dft_tools.py": ["dft-local-green", "dft-dos", "dft-transport"],
    "time_h5py.py": ["read", "read-deflated"],
}
FIXED_SIZE = ("time_ana_cont.py", "time_dft_tools.py", "time_h5py.py")


def run(*command: str) -> dict:
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout)


def ours(*arguments: str) -> dict:
    """A process each, since one that has run before already owns its memory."""
    return run("dotnet", "run", "-c", "Release", "--no-build", "--project", str(HERE.parent), "--", *arguments)


def share(mine: dict, machine: dict) -> str:
    for work, unit in (("operations", "arithmetic"), ("bytes", "memory")):
        if work in mine:
            return f"{100 * mine[work] / mine['seconds'] / machine[work + 'PerSecond']:.0f} % {unit}"
    return ""


def row(name: str, peer: float, mine: float, peak: str = "", larger: str = "|") -> None:
    print(f"| {name} | {1e3 * peer:.4g} | {1e3 * mine:.4g} | {peer / mine:.3g} | {peak} | {larger} |", flush=True)


def ten_times(name: str) -> str:
    result = ours("larger", name)
    return f"{1e3 * result[name]['seconds']:.4g} | {result['peakBytes'] / 1e6:.0f}"


def rows(name: str, peer: dict, sized: bool) -> None:
    summary = ours("summary", name, "machine")
    mine, machine = summary[name], summary["machine"]
    row(name, peer.get("seconds_per_run", peer["seconds"]), mine["seconds"], share(mine, machine), ten_times(name) if sized else "|")
    if "merit" in mine:
        row(f"{name}, time x variance", peer["im_g_w0"]["figure_of_merit"], mine["merit"])
    for theirs, own in zip(peer.get("variants", []), mine.get("variants", [])):
        moments = "given" if theirs["moments_given"] else "fitted"
        row(f"{name}, {theirs['n_tau']} times, moments {moments}", theirs["seconds"], own["seconds"], share(own, machine))
    if "meanFieldSeconds" in peer:
        for part in ("meanFieldSeconds", "gwSeconds"):
            row(f"{name}, {part}", peer[part], mine[part])
    if cases := peer.get("cases"):
        worst = min(cases, key=lambda case: cases[case] / mine["cases"][case])
        row(f"{name}, least favourable case", cases[worst], mine["cases"][worst])


def compare(scripts: list[str]) -> None:
    print(ours("summary", "machine")["machine"])
    print("| Workload | Peer, ms | Gf.Typed, ms | Times as fast | Of the peak | Ten times the size, ms | MB |\n" + "| --- " * 7 + "|")
    for script in scripts:
        seeds = ["--seeds", "64"] if script == "time_triqs.py" else []
        theirs = run(sys.executable, str(HERE / script), *PEERS[script], *seeds)["workloads"]
        for name in PEERS[script]:
            rows(name, theirs[name], script not in FIXED_SIZE)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
        os.environ["GFT_LARGE_ARCHIVE"] = str(Path(folder, "large.h5"))
        os.environ.setdefault("GFT_LARGE_CRYSTAL", str(Path(folder, "diamond-333.h5")))
        compare(sys.argv[1:] or list(PEERS))
