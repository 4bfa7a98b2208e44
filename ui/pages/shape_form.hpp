#pragma once

#include "ui/editor/sketch_tool.hpp"
#include "ui/panels/form.hpp"

namespace rbno::ui {

/// The rows for the shape that the tool has selected.
void build_shape_form(Form& form, Document& document, SketchTool& tool);

} // namespace rbno::ui
