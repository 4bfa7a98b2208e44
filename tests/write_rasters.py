"""Writes k = 1 + x + 2y at the centres of pixels, as GDAL saves it."""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
folder = Path(sys.argv[1])
NORTH_UP = (0, 1, 0, 2, 0, -1)


def material(place: Any, shape: tuple[int, int]) -> Any:
    row, column = np.indices(shape) + 0.5
    x = place[0] + column * place[1] + row * place[2]
    y = place[3] + column * place[4] + row * place[5]
    return 1 + x + 2 * y


def write(name: str, bands: list[Any], place: Any = NORTH_UP,
          kind: int = gdal.GDT_Float32, options: tuple[str, ...] = (),
          epsg: int = 0) -> Any:
    rows, columns = bands[0].shape
    data = gdal.GetDriverByName("GTiff").Create(
        str(folder / name), columns, rows, len(bands), kind, list(options))
    if place:
        data.SetGeoTransform(place)
    if epsg:
        system = osr.SpatialReference()
        system.ImportFromEPSG(epsg)
        data.SetSpatialRef(system)
    for number, band in enumerate(bands, 1):
        data.GetRasterBand(number).WriteArray(band)
    return data


k = material(NORTH_UP, (2, 4))
write("north-up.tif", [k])
write("packed.tif", [k], options=("COMPRESS=DEFLATE", "TILED=YES",
                                  "BIGTIFF=YES", "ENDIANNESS=BIG"))
write("world.tif", [k], options=("PROFILE=BASELINE", "TFW=YES"))
write("plain.tif", [k], None)
write("bands.tif", [k, k + 1])
write("colours.tif", [k, k, k], kind=gdal.GDT_Byte)
write("complex.tif", [k], kind=gdal.GDT_CFloat32)
write("stack.tif", [k])
write("stack.tif", [k], options=("APPEND_SUBDATASET=YES",))
write("half.tif", [k[:, :2]])
write("map.tif", [k], (500000, 1, 0, 5400002, 0, -1), epsg=32632)
write("degrees.tif", [k], epsg=4326)
FOOT = 1200 / 3937
write("feet.tif", [k], [entry / FOOT for entry in NORTH_UP], epsg=2263)
for name, place, shape in [
        ("south-up.tif", (0, 1, 0, 0, 0, 1), (2, 4)),
        ("quarter-turn.tif", (4, 0, -1, 0, 1, 0), (4, 2)),
        ("wider.tif", (-1, 1, 0, 3, 0, -1), (4, 7)),
        ("slanted.tif", (-3, 0.4, 0.3, 1, 0.3, -0.4), (12, 14))]:
    write(name, [material(place, shape)], place, gdal.GDT_Float64)

data = write("named.tif", [k + 1, k])
data.GetRasterBand(2).SetDescription("Coefficient")
data = write("point.tif", [k])
data.SetMetadataItem("AREA_OR_POINT", "Point")
data = write("scaled.tif", [(k - 10) * 2], kind=gdal.GDT_Int16)
data.GetRasterBand(1).SetScale(0.5)
data.GetRasterBand(1).SetOffset(10)
data = write("holed.tif", [np.array([[3, 3, 3, 3], [3, 0.1, 3, 3]])])
data.GetRasterBand(1).SetNoDataValue(0.1)
data = write("control.tif", [k], None)
data.SetGCPs([gdal.GCP(x, 2 - y, 0, x, y)
              for x, y in [(0, 0), (4, 0), (0, 2)]], "")
data = None
gdal.Translate(str(folder / "feet.asc"), str(folder / "feet.tif"))
gdal.Translate(str(folder / "grid.nc"), str(folder / "north-up.tif"))
gdal.Translate(str(folder / "grid.grd"), str(folder / "north-up.tif"),
               format="GSAG")
gdal.Translate(str(folder / "picture.png"), str(folder / "colours.tif"))
gdal.GetDriverByName("GTiff").Create(
    str(folder / "huge.tif"), 8000, 8000, options=["SPARSE_OK=YES"])
np.savez(folder / "arrays.npz", k=k)
