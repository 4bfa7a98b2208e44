"""The tip of projects/bracket.json by CalculiX, with curved C3D10 elements.

    /usr/bin/python3 bracket_calculix.py MESH_SIZE

Needs Debian's calculix-ccx, gmsh and python3-meshio.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import meshio
import numpy as np

GEOMETRY = Path(__file__).resolve().parents[2] / "projects/bracket.geo"
PRESSURE = 2
TIP = np.array([60, 0, 54])


def faces(mesh, name):
    blocks = zip(mesh.cells, mesh.cell_sets[name])
    return np.vstack([block.data[own] for block, own in blocks if len(own)])


def deck(mesh):
    lines = ["*NODE,NSET=ALL"]
    for number, (x, y, z) in enumerate(mesh.points, 1):
        lines.append(f"{number},{x:.9f},{y:.9f},{z:.9f}")
    lines.append("*ELEMENT,TYPE=C3D10,ELSET=PART")
    for number, cell in enumerate(mesh.cells_dict["tetra10"] + 1, 1):
        lines.append(",".join(map(str, [number, *cell])))
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", "70000,0.33",
              "*SOLID SECTION,ELSET=PART,MATERIAL=M", "*STEP", "*STATIC",
              "*BOUNDARY"]
    lines += [f"{node + 1},1,3" for node in np.unique(faces(mesh, "wall"))]
    lines.append("*DLOAD")
    shelf = {frozenset(face[:3]) for face in faces(mesh, "shelf")}
    sides = [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)]
    for number, cell in enumerate(mesh.cells_dict["tetra10"], 1):
        for side, corners in enumerate(sides, 1):
            if frozenset(cell[list(corners)]) in shelf:
                lines.append(f"{number},P{side},{PRESSURE}")
    return "\n".join([*lines, "*NODE PRINT,NSET=ALL", "U", "*END STEP", ""])


def at_tip(points, values):
    """By a quadratic fit to the nearest nodes of the end face."""
    face = np.flatnonzero(np.isclose(points[:, 0], TIP[0]))
    near = face[np.argsort(np.linalg.norm(points[face] - TIP, axis=1))[:12]]
    y, z = (points[near] - TIP)[:, 1:].T
    terms = np.column_stack([np.ones_like(y), y, z, y * y, y * z, z * z])
    return np.linalg.lstsq(terms, values[near], rcond=None)[0][0]


with tempfile.TemporaryDirectory() as scratch:
    def run(*words):
        subprocess.run(words, cwd=scratch, check=True, capture_output=True)

    run("gmsh", "-3", "-order", "2", "-clmax", sys.argv[1], "-o", "part.msh",
        GEOMETRY)
    part = meshio.read(Path(scratch, "part.msh"))
    Path(scratch, "part.inp").write_text(deck(part))
    run("ccx", "part")
    moved = np.loadtxt(Path(scratch, "part.dat"), skiprows=3)[:, 1:]
    print(len(part.points), "nodes; tip", at_tip(part.points, moved))
