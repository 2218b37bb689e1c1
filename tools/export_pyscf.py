"""Write a converged, density-fitted k-point mean field of PySCF as a crystal archive, which `gft gw` reads.

    from export_pyscf import export
    export(field, "crystal.h5")

The layout is described in docs/crystals.md.
"""
import os

import h5py
import numpy as np
from pyscf import lib


def export(field, path: str, replace: bool = False) -> None:
    """The field is KRHF, KUHF, KRKS or KUKS with density_fit() or rs_density_fit(), on a whole mesh without symmetry."""
    if os.path.exists(path) and not replace:
        raise FileExistsError(f"{path} exists. Choose another name, or pass replace=True.")
    if not field.converged:
        raise ValueError("The mean field has not converged.")
    if not hasattr(field.with_df, "cderi_array") or not isinstance(field.kpts, np.ndarray):
        raise ValueError("The field needs Gaussian density fitting, and k-points without symmetry.")
    cell, kpts, size = field.cell, field.kpts, field.cell.nao
    if cell.dimension != 3:
        raise ValueError("Only crystals of three dimensions can be exported.")

    unrestricted = np.ndim(field.mo_energy) == 3
    by_spin = np.asarray if unrestricted else lambda values: np.asarray(values)[None]
    density = field.make_rdm1()
    hartree = np.asarray(field.get_j(cell, density))
    potential = by_spin(field.get_veff(cell, density)) - (hartree.sum(0) if unrestricted else hartree)

    # A functional without exact exchange has only made the blocks between equal k-points.
    if field.with_df._j_only:
        field.with_df.build(j_only=False)
    integrals = field.with_df.cderi_array()

    partial = f"{path}.partial"
    with h5py.File(partial, "w") as archive:
        archive.attrs["Format"] = "GfCrystal"
        archive.attrs["version"] = 1
        archive["lattice"] = cell.lattice_vectors()
        archive["kpoints"] = cell.get_scaled_kpts(kpts)
        archive["centres"] = cell.atom_coords()[[label[0] for label in cell.ao_labels(fmt=False)]]
        archive["overlap"] = np.asarray(field.get_ovlp(), complex)
        archive["hcore"] = np.asarray(field.get_hcore(), complex)
        archive["gradient"] = np.asarray(cell.pbc_intor("int1e_ipovlp", kpts=kpts), complex).conj().swapaxes(-1, -2)
        archive["vxc"] = potential.astype(complex)
        archive["energies"] = by_spin(field.mo_energy)
        archive["orbitals"] = by_spin(field.mo_coeff).astype(complex)
        archive["occupations"] = by_spin(field.mo_occ) / (1 if unrestricted else 2)
        for i, first in enumerate(kpts):
            for j, second in enumerate(kpts[: i + 1]):
                block = integrals.load(first, second)
                if block.shape[-1] != size * size:
                    block = lib.unpack_tril(block)
                archive[f"fitting/{i}/{j}"] = block.reshape(-1, size, size).astype(complex)
    os.replace(partial, path)
