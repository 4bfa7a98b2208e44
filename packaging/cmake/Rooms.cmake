# rbno_room(NAME [USES rooms...] [PUBLIC targets...] [PRIVATE targets...])
#
# Makes the library rbno::NAME from the folder core/NAME. Its headers appear as "rbno/NAME/..."
# only to targets that link it, so including a room that is not under USES fails to compile.
function(rbno_room name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;PUBLIC;PRIVATE")
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(TRANSFORM arg_USES PREPEND rbno::)
  add_library(rbno_${name} STATIC ${sources})
  add_library(rbno::${name} ALIAS rbno_${name})
  set_property(GLOBAL APPEND PROPERTY rbno_rooms ${name})

  set(door ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${door}/rbno)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${door}/rbno/${name} SYMBOLIC)
  target_include_directories(rbno_${name} PUBLIC $<BUILD_INTERFACE:${door}>)
  target_link_libraries(rbno_${name} PUBLIC ${arg_USES} ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()
