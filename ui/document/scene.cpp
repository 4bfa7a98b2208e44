#include "ui/document/scene.hpp"

#include "rbno/physics/output.hpp"
#include "rbno/store/vtk_grid.hpp"

#include <QObject>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkDoubleArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>

namespace rbno::ui {
namespace {

/// Splits each cell at its nodes, and carries the point fields over to the result.
Surface extract_surface(const store::FieldSet& fields) {
  const vtkNew<vtkDataSetSurfaceFilter> filter;
  filter->SetInputData(store::to_vtk(fields));
  filter->SetNonlinearSubdivisionLevel(1);
  filter->Update();
  return {filter->GetOutput(), fields.dimension == 2};
}

Matrix point_field(const Surface& surface, const std::string& name) {
  auto* array =
      vtkDoubleArray::SafeDownCast(surface.triangles->GetPointData()->GetArray(name.c_str()));
  return Matrix::Map(array->GetPointer(0), array->GetNumberOfTuples(),
                     array->GetNumberOfComponents());
}

bool is_elastic(const pipeline::Case& subject) {
  return std::holds_alternative<project::Elasticity>(subject.project().physics);
}

QString coefficient_name(const pipeline::Case& subject) {
  return is_elastic(subject) ? QObject::tr("Young's modulus") : QObject::tr("Diffusivity");
}

/// A scalar that the user can choose: one column of a field, or else the field's magnitude.
struct Choice {
  QString name;
  std::string field;
  std::optional<Index> column;
};

std::vector<Choice> choices(const pipeline::Case& subject) {
  const int dimension = subject.mesh().dimension;
  const auto axis = [](Index i) { return QChar("xyz"[i]); };
  std::vector<Choice> list;
  if (is_elastic(subject)) {
    list.push_back({QObject::tr("Von Mises stress"), "von_mises", 0});
    list.push_back({QObject::tr("Displacement, magnitude"), "u"});
    for (Index i = 0; i < dimension; ++i)
      list.push_back({QObject::tr("Displacement, %1").arg(axis(i)), "u", i});
    for (Index i = 0; i < dimension; ++i) {
      for (Index j = i; j < dimension; ++j)
        list.push_back({QObject::tr("Stress, %1%2").arg(axis(i), axis(j)), "sigma", 3 * i + j});
    }
  } else {
    list.push_back({QObject::tr("Solution u"), "u", 0});
    list.push_back({QObject::tr("Flux σ, magnitude"), "sigma"});
    for (Index i = 0; i < dimension; ++i)
      list.push_back({QObject::tr("Flux σ, %1").arg(axis(i)), "sigma", i});
  }
  return list;
}

} // namespace

Preview make_preview(const pipeline::Case& subject) {
  const std::array coefficients{subject.field().centre(), subject.sample(Stream::test, 0),
                                subject.sample(Stream::test, 1)};
  Matrix columns(coefficients[0].size(), 3);
  columns << coefficients[0], coefficients[1], coefficients[2];
  Preview preview{extract_surface(physics::make_coefficient_fields(subject.problem(), columns, 1)),
                  coefficient_name(subject)};
  const Matrix values = point_field(preview.surface, "coefficient");
  for (Index i = 0; i < values.cols(); ++i)
    preview.coefficients[i] = values.col(i);
  return preview;
}

Comparison make_comparison(const pipeline::Plan& plan, const analysis::Surrogate& surrogate,
                           const physics::Problem& reference, Index sample) {
  const pipeline::Case& subject = plan.subject();
  const Vector coefficient = subject.sample(Stream::test, sample);
  const int order = reference.space().order();
  const int degree = std::max(order, subject.problem().space().order()) + 1;
  store::FieldSet both =
      physics::make_fields(reference, coefficient, plan.test_solutions(order).read(sample), degree);
  const store::FieldSet predicted = physics::make_fields(
      subject.problem(), coefficient, surrogate.expand(surrogate.predict(coefficient)), degree);
  for (const store::NamedField& field : predicted.point_fields)
    both.point_fields.push_back({"predicted " + field.name, field.values});

  Comparison comparison{sample, extract_surface(both)};
  for (const Choice& choice : choices(subject)) {
    const auto scalar = [&](const std::string& name) -> Vector {
      const Matrix values = point_field(comparison.surface, name);
      return choice.column ? Vector(values.col(*choice.column)) : Vector(values.rowwise().norm());
    };
    comparison.fields.push_back(
        {choice.name, scalar(choice.field), scalar("predicted " + choice.field)});
  }
  return comparison;
}

} // namespace rbno::ui
