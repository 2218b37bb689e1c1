"""Time dft_tools on the SrVO3 archives in the folder that GFT_CORPUS names, and print JSON.

The set-up and the reading of the archives are outside the clock, as in our workloads of the same names.
"""
import json
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

CORPUS = Path(os.environ["GFT_CORPUS"], "dft_tools").resolve()


def best(action, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return min(times), result


def lattice(name, mesh=None):
    """On a mesh with a zero self-energy, or else with the one on the real axis."""
    from h5 import HDFArchive
    from triqs_dft_tools import SumkDFTTools

    stored = HDFArchive(str(CORPUS / "srvo3_sigma_w.h5"), "r")["dmft_transp_input"]
    sumk = SumkDFTTools(shutil.copyfile(CORPUS / name, name), mesh=mesh or stored["Sigma_w"].mesh, use_dft_blocks=True)
    sumk.set_Sigma([sumk.block_structure.create_gf(mesh=mesh) if mesh else stored["Sigma_w"]])
    if not mesh:
        sumk.chemical_potential, sumk.dc_imp = stored["chemical_potential"], stored["dc_imp"]
    return sumk


def local_green():
    from triqs.gf import MeshImFreq

    sumk = lattice("srvo3.h5", MeshImFreq(40, "Fermion", 1025))
    seconds, green = best(sumk.extract_G_loc, 10)
    return {"seconds": seconds, "check": green[0]["up_0"].data[1025, 0, 0].imag}


def density_of_states():
    sumk = lattice("srvo3_bands.h5")
    seconds, dos = best(lambda: sumk.density_of_states(broadening=0.01, proj_type="wann", save_to_file=False), 10)
    return {"seconds": seconds, "check": dos[1][0]["up"].sum()}


def transport():
    from triqs_dft_tools.sumk_dft_transport import init_spectroscopy, transport_distribution

    runs = []
    for _ in range(3):
        # The distribution cuts the self-energy to its window, so each run needs a new one.
        sumk = init_spectroscopy(lattice("srvo3.h5"), code="wien2k")
        runs.append(best(lambda: transport_distribution(sumk, 40, ["xx"], [-0.3, 0.3], [0.0, 0.02], with_Sigma=True), 1))
    return {"seconds": min(run[0] for run in runs), "check": 2 * runs[0][1][0]["xx"].sum()}


if __name__ == "__main__":
    workloads = {"dft-local-green": local_green, "dft-dos": density_of_states, "dft-transport": transport}
    with os.fdopen(os.dup(1), "w") as output, tempfile.TemporaryDirectory() as folder:
        os.dup2(2, 1)
        os.chdir(folder)
        json.dump({"workloads": {name: workloads[name]() for name in sys.argv[1:] or workloads}}, output)
