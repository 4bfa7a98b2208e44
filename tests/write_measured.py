"""Writes k = 1 + x + 2y on [0, 2] x [0, 1] as NumPy and meshio save it."""

import sys
from pathlib import Path

import meshio
import numpy as np

folder = Path(sys.argv[1])
x, y = np.meshgrid(np.linspace(0, 2, 5), np.linspace(0, 1, 2))
grid = 1 + x + 2 * y
np.save(folder / "double.npy", grid)
np.save(folder / "fortran.npy", np.asfortranarray(grid, dtype=np.float32))
np.save(folder / "big-endian.npy", grid[:, ::4].astype(">i2"))
np.save(folder / "batch.npy", grid[None])
np.save(folder / "complex.npy", grid.astype(complex))
np.save(folder / "masked.npy", np.where(x > 1.5, np.nan, grid))
np.savetxt(folder / "grid.txt", grid)
np.save(folder / "solid.npy",
        np.asfortranarray([grid + 4 * z for z in (0, 0.5, 1)]))

x, y = np.meshgrid(np.linspace(0, 2, 9), np.linspace(0, 1, 5))
np.save(folder / "points.npy", np.c_[x.flat, y.flat, (1 + x + 2 * y).flat])

corners = np.array([[0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0]], dtype=float)
cells = {"triangle": [[0, 1, 3], [1, 2, 3]]}
k = 1 + corners @ [1, 2, 0]
meshio.Mesh(corners, cells, {"k": k}).write(folder / "binary.vtu")
meshio.Mesh(corners, cells, {"a": k + 1, "Coefficient": k}).write(
    folder / "text.vtu", binary=False)
meshio.Mesh(corners, cells, {"a": k, "b": k}).write(folder / "two.vtu")
meshio.Mesh(corners, cells, cell_data={"k": [[3.0, 7.0]]}).write(
    folder / "cells.vtu")
