add_library(rbno_ui STATIC
  document/document.cpp
  document/scene.cpp
  jobs/job.cpp
  jobs/run_relay.cpp
  main_window.cpp
  panels/sample_panel.cpp
  panels/side_panel.cpp
  panels/stage_list.cpp
  views/colour_bar.cpp
  views/colour_scale.cpp
  views/field_view.cpp
  views/training_chart.cpp
  views/triptych.cpp
  views/vtk_widget.cpp)
add_library(rbno::ui ALIAS rbno_ui)
set_target_properties(rbno_ui PROPERTIES AUTOMOC ON)
target_include_directories(rbno_ui PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(rbno_ui PUBLIC QT_NO_KEYWORDS)
target_link_libraries(rbno_ui PUBLIC rbno::pipeline Qt6::Charts Qt6::OpenGLWidgets Qt6::Widgets
                      ${VTK_LIBRARIES})
target_precompile_headers(rbno_ui PRIVATE <Eigen/Core> <Eigen/SparseCore> <QWidget> <filesystem>
                          <random>)
vtk_module_autoinit(TARGETS rbno_ui MODULES ${VTK_LIBRARIES})

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(rbno_ui icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${icons})
