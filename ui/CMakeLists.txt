add_library(rbno_ui STATIC
  document/defaults.cpp
  document/document.cpp
  document/faults.cpp
  document/project_file.cpp
  document/recent.cpp
  document/recovery.cpp
  document/settings.cpp
  editor/boundary_edits.cpp
  editor/boundary_tool.cpp
  editor/grid.cpp
  editor/material_edits.cpp
  editor/material_list.cpp
  editor/parameter_edits.cpp
  editor/quantity_tool.cpp
  editor/segment_picker.cpp
  editor/shapes.cpp
  editor/sketch_edits.cpp
  editor/sketch_tool.cpp
  export/bundle.cpp
  export/encode.cpp
  export/export_dialog.cpp
  export/report.cpp
  export/vtu_files.cpp
  figures/boundaries.cpp
  figures/charts.cpp
  figures/comparison.cpp
  figures/exploration.cpp
  figures/facts.cpp
  figures/labels.cpp
  figures/materials.cpp
  figures/parameters.cpp
  figures/part.cpp
  figures/quantities.cpp
  figures/solution.cpp
  figures/study_charts.cpp
  figures/study_texts.cpp
  figures/uncertainty.cpp
  jobs/findings.cpp
  jobs/inspector.cpp
  jobs/job.cpp
  jobs/runner.cpp
  main_window.cpp
  main_window_menus.cpp
  pages/boundaries_page.cpp
  pages/elements_page.cpp
  pages/exploration.cpp
  pages/explore_page.cpp
  pages/geometry_page.cpp
  pages/key_rows.cpp
  pages/load_rows.cpp
  pages/material_page.cpp
  pages/material_rows.cpp
  pages/network_form.cpp
  pages/page.cpp
  pages/parameters_page.cpp
  pages/place_rows.cpp
  pages/quantities_page.cpp
  pages/results_page.cpp
  pages/run_page.cpp
  pages/shape_form.cpp
  pages/studies_page.cpp
  pages/uncertainty_page.cpp
  panels/cut_tools.cpp
  panels/entry.cpp
  panels/form.cpp
  panels/job_bar.cpp
  panels/log_panel.cpp
  panels/measured_loader.cpp
  panels/start_page.cpp
  panels/step_list.cpp
  panels/tools.cpp
  panels/widgets.cpp
  project_commands.cpp
  scene/actors.cpp
  scene/camera.cpp
  scene/chart.cpp
  scene/colour_scale.cpp
  scene/cut.cpp
  scene/figure.cpp
  scene/heat_map.cpp
  scene/marks.cpp
  scene/painter.cpp
  scene/renderer.cpp
  scene/surface.cpp
  scene/ticks.cpp
  theme/icons.cpp
  theme/theme.cpp
  views/brush_tool.cpp
  views/chart_view.cpp
  views/figure_view.cpp
  views/probe_tool.cpp)
add_library(rbno::ui ALIAS rbno_ui)
set_target_properties(rbno_ui PROPERTIES AUTOMOC ON)
target_include_directories(rbno_ui PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(rbno_ui PUBLIC QT_NO_KEYWORDS)
target_link_libraries(rbno_ui PUBLIC rbno::internals Qt6::Charts Qt6::Svg Qt6::Widgets
                      ${VTK_LIBRARIES})
# The heavy work is the engine's and VTK's, and this halves the time to compile.
target_compile_options(rbno_ui PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
target_precompile_headers(rbno_ui PRIVATE <Eigen/Geometry> <Eigen/SparseCore> <QPainter> <QThread>
                          <QUndoStack> <QWidget> <filesystem> <fmt/format.h> <nlohmann/json.hpp>
                          <random>)
vtk_module_autoinit(TARGETS rbno_ui MODULES ${VTK_LIBRARIES})

file(GLOB_RECURSE resources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/*)
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/projects/*.json
     ${PROJECT_SOURCE_DIR}/projects/*.geo)
qt_add_resources(rbno_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${resources})
qt_add_resources(rbno_ui examples PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${examples})
