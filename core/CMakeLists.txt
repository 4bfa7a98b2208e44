# The engine, from the lowest room up.

rbno_room(base
  SOURCES confined.cpp error.cpp isolated.cpp memory.cpp parallel.cpp random.cpp reader_path.cpp
          small_product.cpp system_calls.cpp text_file.cpp text_table.cpp
  PUBLIC Eigen3::Eigen BLAS::BLAS fmt::fmt OpenMP::OpenMP_CXX
  PRIVATE Seccomp::Seccomp)
# Dense products go to OpenBLAS, which picks vector instructions at run time.
target_compile_definitions(rbno_base PUBLIC EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE)
set_property(SOURCE base/reader_path.cpp PROPERTY COMPILE_DEFINITIONS
  RBNO_READER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rbno-reader" RBNO_READER_FOLDER="${RBNO_READER_FOLDER}")

rbno_room(project
  SOURCES document.cpp edges.cpp expression.cpp learning.cpp read.cpp read_learning.cpp
          read_problem.cpp read_quantities.cpp read_sketch.cpp setting.cpp write.cpp
  USES base
  PUBLIC nlohmann_json::nlohmann_json
  PRIVATE muparser::muparser)

rbno_room(store
  SOURCES atomic_file.cpp hash.cpp json_file.cpp npy.cpp run_folder.cpp stage_folder.cpp vtu.cpp
  USES base
  PUBLIC nlohmann_json::nlohmann_json
  PRIVATE VTK::CommonDataModel VTK::IOXML XxHash::XxHash)

rbno_room(mesh
  SOURCES builder.cpp contact.cpp geometry.cpp gmsh_model.cpp gmsh_reader.cpp gmsh_session.cpp
          grid.cpp import.cpp mesh.cpp patches.cpp refine.cpp sizing.cpp sketch.cpp
  USES project
  PRIVATE Gmsh::Gmsh)

rbno_room(fem
  SOURCES adaptive_moments.cpp block.cpp block_sum.cpp cholesky.cpp coarse_space.cpp dofmap.cpp
          element.cpp friedrichs.cpp front.cpp front_tree.cpp iterative_minimiser.cpp minimiser.cpp
          projection.cpp quadrature.cpp space.cpp stars.cpp
  USES mesh
  PRIVATE Basix::basix Cholmod::Cholmod)

rbno_room(field
  SOURCES bundle.cpp case_table.cpp clusters.cpp eigenpairs.cpp field.cpp gaussian.cpp matern.cpp
          measured.cpp novelty.cpp numpy_file.cpp piecewise.cpp transfer.cpp vtk_file.cpp
          vtk_reader.cpp
  USES mesh
  PRIVATE Lapacke::Lapacke Spectra::Spectra VTK::CommonDataModel VTK::IOXML)

rbno_room(physics
  SOURCES balance.cpp conditions.cpp diffusion.cpp elasticity.cpp form_data.cpp galerkin.cpp
          integrand.cpp integrate.cpp lift_fluxes.cpp lifts.cpp observable.cpp output.cpp physics.cpp
          problem.cpp sampler.cpp scales.cpp solver.cpp traces.cpp
  USES fem field store)

rbno_room(reduce
  SOURCES batched_loss.cpp device.cpp gram.cpp mesh_loss.cpp nearest.cpp pod.cpp
          reduced_loss.cpp sampled_loss.cpp sampling.cpp snapshot_matrix.cpp solver.cpp table.cpp
          table_maker.cpp tensor.cpp tensor_basis.cpp tensor_table.cpp
  USES physics
  PRIVATE torch)

rbno_room(learn
  SOURCES convolutional.cpp course.cpp course_loss.cpp criterion.cpp encoder.cpp fourier.cpp
          gated.cpp model.cpp network.cpp objective.cpp optimiser.cpp perceptron.cpp raster.cpp
          recipe.cpp samples.cpp soap.cpp trainer.cpp
  USES reduce
  PRIVATE torch)

rbno_room(analysis
  SOURCES answer.cpp assessor.cpp distribution.cpp energy_bound.cpp equilibrium.cpp evaluation.cpp
          field_moments.cpp norm.cpp preview.cpp quantity.cpp reduced_quantities.cpp
          singularities.cpp surrogate.cpp verdict.cpp vertex_fields.cpp
  USES learn)

rbno_room(pipeline
  SOURCES capacity.cpp case.cpp checkpoint.cpp cost.cpp input.cpp maps.cpp model_files.cpp plan.cpp
          respondent.cpp run.cpp settings.cpp solutions.cpp sources.cpp stages.cpp stored.cpp
          stored_loss.cpp team.cpp tested_errors.cpp tracker.cpp uncertainty.cpp uncertainty_json.cpp
  USES analysis
  PRIVATE MPI::MPI_CXX)

rbno_room(study
  SOURCES basis.cpp compare.cpp context.cpp convergence.cpp options.cpp ratio.cpp reconstruction.cpp
          result.cpp samples.cpp study.cpp trial.cpp weights.cpp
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
