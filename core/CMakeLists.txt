# The engine, from the lowest room up.

rbno_room(base
  PUBLIC Eigen3::Eigen BLAS::BLAS fmt::fmt OpenMP::OpenMP_CXX
  PRIVATE Seccomp::Seccomp)
# Dense products go to OpenBLAS, which picks vector instructions at run time.
target_compile_definitions(rbno_base PUBLIC EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE)
set_property(SOURCE base/reader_path.cpp PROPERTY COMPILE_DEFINITIONS
  RBNO_READER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rbno-reader" RBNO_READER_FOLDER="${RBNO_READER_FOLDER}")

rbno_room(project
  USES base
  PUBLIC nlohmann_json::nlohmann_json
  PRIVATE muparser::muparser)

rbno_room(store
  USES base
  PUBLIC nlohmann_json::nlohmann_json
  PRIVATE VTK::CommonDataModel VTK::IOXML XxHash::XxHash)

rbno_room(mesh
  USES project store
  PRIVATE Dxflib::Dxflib Gmsh::Gmsh OpenCascade VTK::CommonDataModel VTK::IOLegacy VTK::IOXML)

rbno_room(fem
  USES mesh
  PRIVATE Basix::basix Cholmod::Cholmod)

rbno_room(field
  USES mesh
  PRIVATE Lapacke::Lapacke Spectra::Spectra VTK::CommonDataModel VTK::IOXML)

rbno_room(physics
  USES fem field store)

rbno_room(reduce
  USES physics
  PRIVATE torch)

rbno_room(learn
  USES reduce
  PRIVATE torch)

rbno_room(analysis
  USES learn)

rbno_room(pipeline
  USES analysis
  PRIVATE MPI::MPI_CXX)

rbno_room(study
  USES pipeline)

# Boost's own target defines a macro, which would spoil the shared precompiled header.
foreach(room base analysis)
  target_include_directories(rbno_${room} SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
endforeach()

# Clang reports each `omp simd` loop that a sanitizer keeps it from vectorising.
target_compile_options(rbno_fem PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)

# Two precompiled headers: one with LibTorch for the rooms that use it, and one for all else.
set(common_headers <Eigen/Core> <Eigen/SparseCore> <filesystem> <fmt/format.h> <functional> <random>)
target_precompile_headers(rbno_base PRIVATE ${common_headers})
foreach(room project store mesh fem field physics analysis pipeline study)
  target_precompile_headers(rbno_${room} REUSE_FROM rbno_base)
endforeach()
target_precompile_headers(rbno_reduce PRIVATE ${common_headers} <ATen/core/ivalue.h> <ATen/ATen.h>)
target_precompile_headers(rbno_learn REUSE_FROM rbno_reduce)
