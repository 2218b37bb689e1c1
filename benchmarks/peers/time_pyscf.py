"""Time PySCF 2.14 on benzene and diamond, once for each workload, and print JSON. Usage: time_pyscf.py [WORKLOAD...]"""
import json
import math
import os
import runpy
import sys
import time
from pathlib import Path

from pyscf import df, dft, gto, scf
from pyscf.gw.gw_ac import GWAC
from pyscf.gw.gw_exact_df import GWExactDF
from pyscf.pbc import dft as pbc_dft, gto as pbc_gto
from pyscf.pbc.gw.krqsgw import KRQSGW

EXPORTER = Path(__file__).resolve().parents[2] / "tools/export_pyscf.py"
BENZENE = [(symbol, (r * math.sin(k * math.pi / 3), r * math.cos(k * math.pi / 3), 0)) for symbol, r in (("C", 1.399), ("H", 2.5)) for k in range(6)]


def molecule(basis: str, start: str, solver: type, **options: object) -> dict:
    begin = time.perf_counter()
    mol = gto.M(atom=BENZENE, basis=basis, verbose=0, max_memory=16000)
    field = (scf.RHF(mol) if start == "hf" else dft.RKS(mol, xc=start)).density_fit("def2-universal-jkfit")
    field.conv_tol = 1e-9
    field.kernel()
    between = time.perf_counter()

    # The screened interaction is fitted with the RI set and the exchange with the JK set, as ours are.
    gw = solver(field).set(**options)
    gw.initialize_df = lambda auxbasis=None: setattr(gw, "with_df", df.DF(mol, basis + "-ri"))
    gw.get_sigma_exchange = lambda mo_coeff: -0.5 * mo_coeff.T @ field.get_k() @ mo_coeff
    gw.kernel()
    end = time.perf_counter()
    return {
        "seconds": end - begin,
        "meanFieldSeconds": between - begin,
        "gwSeconds": end - between,
        "energy": field.e_tot,
        "homoEv": gw.mo_energy[20] * 27.211386245988,
    }


def diamond_field(points: int) -> pbc_dft.krks.KRKS:
    half = 1.7835
    cell = pbc_gto.M(a=[[0, half, half], [half, 0, half], [half, half, 0]], basis="gth-szv", pseudo="gth-pade",
                     atom="C 1.337625 1.337625 1.337625; C 2.229375 2.229375 2.229375", verbose=0)
    field = pbc_dft.KRKS(cell, cell.make_kpts([points] * 3), xc="pbe").rs_density_fit()
    field.with_df.build(j_only=False)
    core = field.get_hcore()
    field.get_hcore = lambda *_: core
    field.kernel()
    return field


def diamond() -> dict:
    """qsGW alone, for the field that diamond-222.h5 holds. That has the one-electron Hamiltonian too, so it is not timed."""
    field = diamond_field(2)
    if larger := os.environ.get("GFT_LARGE_CRYSTAL"):
        if not os.path.exists(larger):
            runpy.run_path(str(EXPORTER))["export"](diamond_field(3), larger)
    begin = time.perf_counter()
    gw = KRQSGW(field).set(fc=False)
    gw.kernel()
    return {"seconds": time.perf_counter() - begin, "valenceTopEv": gw.mo_energy[0][3] * 27.211386245988}


WORKLOADS = {
    "qsgw-diamond": diamond,
    "g0w0-benzene": lambda: molecule("def2-tzvp", "pbe", GWAC, orbs=list(range(16, 26))),
    "g0w0-exact-benzene": lambda: molecule("def2-svp", "hf", GWExactDF, qpe_linearized=True),
}

if __name__ == "__main__":
    print(json.dumps({"workloads": {name: WORKLOADS[name]() for name in sys.argv[1:] or WORKLOADS}}, indent=1))
