#include "ui/scene/actors.hpp"

#include <vtkActor.h>
#include <vtkCellData.h>
#include <vtkContourFilter.h>
#include <vtkFloatArray.h>
#include <vtkLookupTable.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkUnsignedCharArray.h>

namespace rbno::ui {
namespace {

vtkSmartPointer<vtkPolyData> to_polygons(const Surface& surface, const Frame& frame) {
  const vtkNew<vtkPoints> points;
  for (const auto& point : surface.points.rowwise())
    points->InsertNextPoint(frame(point).data());
  const vtkNew<vtkCellArray> triangles;
  for (const auto& corners : surface.triangles.rowwise())
    triangles->InsertNextCell({corners[0], corners[1], corners[2]});
  auto polygons = vtkSmartPointer<vtkPolyData>::New();
  polygons->SetPoints(points);
  polygons->SetPolys(triangles);
  return polygons;
}

void colour_by_value(vtkPolyDataMapper& mapper, const Vector& values, const ColourScale& scale) {
  const vtkNew<vtkFloatArray> positions;
  for (const double value : values)
    positions->InsertNextValue(static_cast<float>(scale.position(value)));
  mapper.GetInput()->GetPointData()->SetScalars(positions);
  const vtkNew<vtkLookupTable> table;
  table->SetNumberOfTableValues(std::ssize(scale.table()));
  for (vtkIdType i = 0; const QColor colour : scale.table())
    table->SetTableValue(i++, colour.redF(), colour.greenF(), colour.blueF());
  mapper.SetLookupTable(table);
  mapper.InterpolateScalarsBeforeMappingOn();
}

void colour_by_tint(vtkPolyData& polygons, const Scene& scene, const Theme& theme) {
  const float strength = scene.surface->dimension == 2 ? 0.35F : 0.85F;
  const vtkNew<vtkUnsignedCharArray> colours;
  colours->SetNumberOfComponents(3);
  for (const int tint : scene.tints) {
    const QColor colour =
        tint < 0 ? theme.part : blend(theme.part, theme.series_colour(tint), strength);
    colours->InsertNextTuple3(colour.red(), colour.green(), colour.blue());
  }
  polygons.GetCellData()->SetScalars(colours);
}

vtkProperty& add_actor(vtkRenderer& renderer, vtkPolyDataMapper* mapper, const QColor& colour) {
  const vtkNew<vtkActor> actor;
  actor->SetMapper(mapper);
  actor->GetProperty()->SetColor(colour.redF(), colour.greenF(), colour.blueF());
  actor->GetProperty()->LightingOff();
  renderer.AddActor(actor);
  return *actor->GetProperty();
}

vtkProperty& add_lines(vtkRenderer& renderer, vtkPolyData* lines, const QColor& colour,
                       double width) {
  const vtkNew<vtkPolyDataMapper> mapper;
  mapper->SetInputData(lines);
  mapper->ScalarVisibilityOff();
  vtkProperty& look = add_actor(renderer, mapper, colour);
  look.SetLineWidth(static_cast<float>(std::max(width, 1.0)));
  return look;
}

} // namespace

vtkSmartPointer<vtkRenderer> make_actors(const Scene& scene, const Frame& frame, const Theme& theme,
                                         double density) {
  // Keeps lines in front of the triangles that they lie on.
  vtkMapper::SetResolveCoincidentTopologyToPolygonOffset();
  auto renderer = vtkSmartPointer<vtkRenderer>::New();
  renderer->SetBackground(theme.canvas.redF(), theme.canvas.greenF(), theme.canvas.blueF());

  const vtkSmartPointer<vtkPolyData> polygons = to_polygons(*scene.surface, frame);
  const vtkNew<vtkPolyDataMapper> mapper;
  mapper->SetInputData(polygons);
  mapper->SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 1);
  if (scene.scale)
    colour_by_value(*mapper, scene.values, *scene.scale);
  else if (!scene.tints.empty())
    colour_by_tint(*polygons, scene, theme);
  vtkProperty& look = add_actor(*renderer, mapper, theme.part);
  if (scene.surface->dimension == 3) {
    look.LightingOn();
    look.SetAmbient(0.62);
    look.SetDiffuse(0.44);
  }

  if (scene.shows_edges)
    add_lines(*renderer, polygons,
              blend(theme.part, theme.text, scene.surface->dimension == 2 ? 0.36F : 0.55F),
              0.7 * density)
        .SetRepresentationToWireframe();
  if (scene.shows_contours && scene.scale) {
    const vtkNew<vtkContourFilter> contours;
    contours->SetInputData(polygons);
    contours->GenerateValues(11, 1 / 12.0, 11 / 12.0);
    contours->ComputeNormalsOff();
    contours->Update();
    add_lines(*renderer, contours->GetOutput(), Theme::light().text, density);
  }
  return renderer;
}

} // namespace rbno::ui
