"""Prints, as JSON, what meshio finds in a VTU file and NumPy in a run."""
import json
import pathlib
import sys

import meshio
import numpy

mesh = meshio.read(sys.argv[1])
folder = pathlib.Path(sys.argv[2])
arrays = {
    str(path.relative_to(folder)): numpy.load(path).shape
    for path in folder.rglob("*.npy")
}
print(json.dumps({
    "cells": [mesh.cells[0].type, *mesh.cells[0].data.shape],
    "fields": sorted(mesh.point_data),
    "loss": float(mesh.cell_data["loss"][0].sum()),
    "arrays": arrays,
}))
