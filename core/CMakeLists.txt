# What every module, and whatever includes a module's headers, is compiled with.
add_library(rbno_common INTERFACE)
target_include_directories(rbno_common INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(rbno_common INTERFACE BLAS::BLAS Eigen3::Eigen fmt::fmt
                      nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)
# Dense products go to OpenBLAS, which picks vector instructions at run time.
target_compile_definitions(rbno_common INTERFACE EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE)

# The engine with its public interface, and the same for our own programs, which see the modules too.
rbno_shared_library(rbno_library rbno)
add_library(rbno::rbno ALIAS rbno_library)
set_target_properties(rbno_library PROPERTIES EXPORT_NAME rbno SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(rbno_library INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(rbno_library INTERFACE cxx_std_20)
add_library(rbno_internals INTERFACE)
add_library(rbno::internals ALIAS rbno_internals)
target_link_libraries(rbno_internals INTERFACE rbno_library rbno_common)

# All that the engine loads or starts when it runs.
add_custom_target(rbno_runtime ALL)

# From the lowest module up.
rbno_module(base LIBRARIES Seccomp::Seccomp)
rbno_module(project USES base LIBRARIES muparser::muparser)
rbno_module(store USES base LIBRARIES VTK::CommonDataModel VTK::IOXML XxHash::XxHash)
rbno_module(mesh USES project store)
rbno_module(fem USES mesh LIBRARIES Basix::basix Cholmod::Cholmod)
rbno_module(field USES mesh LIBRARIES Lapacke::Lapacke Spectra::Spectra VTK::CommonDataModel VTK::IOXML)
rbno_module(physics USES fem field)
rbno_module(reduce USES physics)
rbno_module(learn USES reduce)
rbno_module(analysis USES learn)
rbno_module(pipeline USES analysis)
rbno_module(study USES pipeline)
rbno_module(api USES pipeline)
rbno_check_includes()

rbno_plugin(gmsh Dxflib::Dxflib Gmsh::Gmsh OpenCascade VTK::CommonDataModel VTK::IOLegacy VTK::IOXML)
rbno_plugin(mpi MPI::MPI_CXX)
rbno_plugin(torch torch)

set_property(SOURCE rbno/base/plugin.cpp PROPERTY COMPILE_DEFINITIONS RBNO_VERSION="${PROJECT_VERSION}")
set_property(SOURCE rbno/base/reader_path.cpp PROPERTY COMPILE_DEFINITIONS
  RBNO_READER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rbno-reader" RBNO_READER_FOLDER="${RBNO_READER_FOLDER}")
set(torch_has_gpus 0)
foreach(kind cuda hip)
  if(TARGET torch_${kind} OR (RBNO_TORCH_ROOT AND EXISTS ${RBNO_TORCH_ROOT}/lib/libtorch_${kind}.so))
    set(torch_has_gpus 1)
  endif()
endforeach()
set_property(SOURCE rbno/reduce/device.cpp PROPERTY COMPILE_DEFINITIONS RBNO_TORCH_HAS_GPUS=${torch_has_gpus})

# Boost's own target defines a macro, which would spoil the shared precompiled header.
foreach(module base project analysis)
  target_include_directories(rbno_${module} SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
endforeach()

# Clang reports each `omp simd` loop that a sanitizer keeps it from vectorising.
target_compile_options(rbno_fem PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)

# Two precompiled headers: one with LibTorch, and one for all else.
set(common_headers <Eigen/Core> <Eigen/SparseCore> <filesystem> <fmt/format.h> <functional> <random>)
target_precompile_headers(rbno_base PRIVATE ${common_headers})
target_precompile_headers(rbno_gmsh REUSE_FROM rbno_base)
target_precompile_headers(rbno_torch PRIVATE ${common_headers} <ATen/core/ivalue.h> <ATen/ATen.h>)

add_subdirectory(compat)
