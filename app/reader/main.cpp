// Where Gmsh, VTK and GDAL read users' files. See run_isolated().

#include "gdal_reader.hpp"

#include "rbno/base/confined.hpp"
#include "rbno/field/raster_job.hpp"
#include "rbno/field/vtk_reader.hpp"
#include "rbno/mesh/gmsh_reader.hpp"

int main(int argc, char** argv) {
  rbno::serve_confined({{rbno::mesh::gmsh_job, rbno::mesh::read_with_gmsh},
                        {rbno::field::raster_job, rbno::reader::read_with_gdal},
                        {rbno::field::vtk_job, rbno::field::read_with_vtk}},
                       {argv, static_cast<std::size_t>(argc)});
}
