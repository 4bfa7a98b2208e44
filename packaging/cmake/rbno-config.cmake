# find_package(rbno) reads this. It defines the target rbno::engine.

include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(fmt)
find_dependency(nlohmann_json 3.11)
if(NOT TARGET BLAS::BLAS)
  set(rbno_blas_vendor ${BLA_VENDOR})
  set(BLA_VENDOR OpenBLAS)
  find_dependency(BLAS)
  set(BLA_VENDOR ${rbno_blas_vendor})
endif()

include(${CMAKE_CURRENT_LIST_DIR}/rbno-targets.cmake)
