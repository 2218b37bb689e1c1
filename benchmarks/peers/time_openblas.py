"""Time NumPy's matrix products at n = 1000 on one thread and print the result as JSON."""
import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import json
import timeit

import numpy as np

SIZE = 1000


def measure(a: np.ndarray, b: np.ndarray) -> dict[str, float]:
    c = np.empty_like(a)
    return {"seconds": min(timeit.repeat(lambda: np.matmul(a, b, out=c), number=1, repeat=20))}


if __name__ == "__main__":
    x, y, u, v = np.random.default_rng(1).random((4, SIZE, SIZE)) - 0.5
    print(json.dumps({"workloads": {"matrix-product": measure(x, y), "matrix-product-complex": measure(x + 1j * u, y + 1j * v)}}))
