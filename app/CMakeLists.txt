add_executable(rbno cli/commands.cpp cli/main.cpp cli/options.cpp cli/terminal.cpp cli/text.cpp)
target_link_libraries(rbno PRIVATE rbno::pipeline CLI11::CLI11)
target_compile_definitions(rbno PRIVATE RBNO_VERSION="${PROJECT_VERSION}")
