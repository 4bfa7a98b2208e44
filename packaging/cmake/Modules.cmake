# rbno_module(NAME [USES modules...] [LIBRARIES targets...])
#
# Compiles the folder core/rbno/NAME into the library `rbno`. It may include its own headers, those
# of the modules under USES, and those that they may include. CheckIncludes.cmake sees to that.
function(rbno_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES")
  file(GLOB sources CONFIGURE_DEPENDS rbno/${name}/*.cpp rbno/${name}/conditions/*.cpp
       rbno/${name}/equations/*.cpp)
  add_library(rbno_${name} OBJECT ${sources})
  target_link_libraries(rbno_${name} PRIVATE rbno_common ${arg_LIBRARIES})
  target_link_libraries(rbno_library PRIVATE rbno_${name})
  if(NOT name STREQUAL "base")
    target_precompile_headers(rbno_${name} REUSE_FROM rbno_base)
  endif()

  list(JOIN arg_USES "," uses)
  set_property(GLOBAL APPEND PROPERTY rbno_uses -DUSES_${name}=${uses})
endfunction()

# A shared library in lib/, which finds those beside it.
function(rbno_shared_library target file_name)
  add_library(${target} SHARED ${ARGN})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file_name} VERSION ${PROJECT_VERSION}
                        LINKER_LANGUAGE CXX LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                        DEFINE_SYMBOL "" INSTALL_RPATH "$ORIGIN;${CMAKE_INSTALL_RPATH}")
  # Otherwise a program's unoptimised copies of Eigen's templates would replace the library's own.
  target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions)
  if(NOT RBNO_SANITIZE)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()

# rbno_plugin(NAME targets...)
#
# Makes the library rbno::NAME of each module's folder NAME. The engine loads it at its first use.
function(rbno_plugin name)
  file(GLOB sources CONFIGURE_DEPENDS rbno/*/${name}/*.cpp)
  rbno_shared_library(rbno_${name} rbno-${name} ${sources})
  add_library(rbno::${name} ALIAS rbno_${name})
  target_link_libraries(rbno_${name} PRIVATE rbno::internals ${ARGN})
  add_dependencies(rbno_runtime rbno_${name})
endfunction()

# Makes the build fail on an include that the modules do not allow.
function(rbno_check_includes)
  get_property(uses GLOBAL PROPERTY rbno_uses)
  set(script ${PROJECT_SOURCE_DIR}/packaging/cmake/CheckIncludes.cmake)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS rbno/*.?pp)
  add_custom_command(OUTPUT includes.checked DEPENDS ${script} ${files}
    COMMAND ${CMAKE_COMMAND} -DROOT=${CMAKE_CURRENT_SOURCE_DIR}/rbno ${uses} -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch includes.checked
    COMMENT "Checking the includes between modules")
  add_custom_target(rbno_includes DEPENDS includes.checked)
  add_dependencies(rbno_runtime rbno_includes)
endfunction()
