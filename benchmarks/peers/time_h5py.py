"""Write a function of 200 MB to $GFT_LARGE_ARCHIVE, plain and in one deflated chunk as TRIQS does, and time h5py's reading."""
import json
import os
import timeit

import h5py
import numpy as np

COUNT = 250_000
FILE = os.environ["GFT_LARGE_ARCHIVE"]


def write() -> None:
    z = 1j * np.pi / 10 * (2 * np.arange(-COUNT, COUNT) + 1)
    coupled = np.random.default_rng(1).random((5, 5))
    coupled[4, :] = coupled[:, 4] = 0
    g = np.linalg.inv(z[:, None, None] * np.eye(5) - coupled - coupled.T)
    data = g.view(float).reshape(*g.shape, 2)
    with h5py.File(FILE, "w") as file:
        for name, options in [("plain", {}), ("deflated", {"chunks": data.shape, "compression": 1})]:
            group = file.create_group(name)
            group.attrs["Format"], group.create_group("mesh").attrs["Format"] = "Gf", "MeshImFreq"
            group["mesh/beta"], group["mesh/statistic"], group["mesh/size"] = 10.0, "F", 2 * COUNT
            group.create_dataset("data", data=data, **options).attrs["__complex__"] = "1"


def read(name: str) -> None:
    with h5py.File(FILE) as file:
        file[name]["data"][()]


def measure(name: str) -> dict[str, float]:
    return {"seconds": min(timeit.repeat(lambda: read(name), number=1, repeat=6))}


if __name__ == "__main__":
    write()
    print(json.dumps({"workloads": {"read": measure("plain"), "read-deflated": measure("deflated")}}))
