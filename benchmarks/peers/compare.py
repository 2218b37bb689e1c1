"""Run each peer and then our summary of the same workloads, and print the ratios as a Markdown table.

gftool, sparse_ir, ana_cont, triqs with triqs_cthyb and triqs_dft_tools, pyscf and h5py must be importable,
GFT_CORPUS set, and the benchmarks built in Release. Arguments name the scripts
to run; by default all.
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
    "time_ana_cont.py": ["maxent", "auto"],
    "time_pyscf.py": ["g0w0-benzene", "g0w0-exact-benzene", "qsgw-diamond"],
    "time_dft_tools.py": ["dft-local-green", "dft-dos", "dft-transport"],
    "time_h5py.py": ["read", "read-deflated"],
}


def run(*command: str) -> dict:
    return json.loads(subprocess.run(command, check=True, capture_output=True, text=True).stdout)


def row(name: str, peer: dict, ours: dict) -> None:
    print(f"| {name} | {1e3 * peer['seconds']:.4g} | {1e3 * ours['seconds']:.4g} | {peer['seconds'] / ours['seconds']:.3g} |")


def compare(scripts: list[str]) -> None:
    print("| Workload | Peer, ms | Gf.Typed, ms | Times as fast |\n| --- | --- | --- | --- |")
    for script in scripts:
        names = PEERS[script]
        seeds = ["--seeds", "64"] if script == "time_triqs.py" else []
        theirs = run(sys.executable, str(HERE / script), *names, *seeds)["workloads"]
        for name in names:
            # A process each, since one that has run before already owns its memory.
            mine = run("dotnet", "run", "-c", "Release", "--no-build", "--project", str(HERE.parent), "--", "summary", name)
            if "merit" in mine[name]:
                row(f"{name}, time x variance", {"seconds": theirs[name]["im_g_w0"]["figure_of_merit"]}, {"seconds": mine[name]["merit"]})
                continue
            row(name, theirs[name], mine[name])
            for peer, ours in zip(theirs[name].get("variants", []), mine[name].get("variants", [])):
                row(f"{name}, {peer['n_tau']} times, moments {'given' if peer['moments_given'] else 'fitted'}", peer, ours)
            for part in ("meanFieldSeconds", "gwSeconds"):
                if "meanFieldSeconds" in theirs[name]:
                    row(f"{name}, {part}", {"seconds": theirs[name][part]}, {"seconds": mine[name][part]})
            if cases := theirs[name].get("cases"):
                worst = min(cases, key=lambda case: cases[case] / mine[name]["cases"][case])
                row(f"{name}, least favourable case", {"seconds": cases[worst]}, {"seconds": mine[name]["cases"][worst]})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GFT_LARGE_ARCHIVE"] = str(Path(folder, "large.h5"))
        compare(sys.argv[1:] or list(PEERS))
