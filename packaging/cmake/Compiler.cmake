# Language, warnings and build speed, for every target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Qt needs it, and a precompiled header can only be shared by targets that agree on it.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${RBNO_WARNINGS_AS_ERRORS})
# Aggregates with defaults are initialised in part throughout, on purpose.
add_compile_options(-Wno-missing-field-initializers)

# Nothing reads errno after a square root, and setting it keeps loops from being vectorised.
add_compile_options(-fno-math-errno)

if(RBNO_SANITIZE)
  add_compile_options(-fsanitize=${RBNO_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RBNO_SANITIZE})
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# Most of a file's time goes to Eigen's, Qt's and LibTorch's templates, which files can share.
option(CMAKE_UNITY_BUILD "Compile several files at once, which shortens a first build" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE_PROGRAM})
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endif()

# The default linker reads all of the several hundred libraries behind LibTorch, Gmsh and VTK.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold RBNO_HAS_GOLD)
if(RBNO_SANITIZE)
  add_link_options(-fuse-ld=lld) # Gold warns of each of the sanitizers' symbols.
elseif(RBNO_HAS_GOLD)
  add_link_options(-fuse-ld=gold)
endif()
