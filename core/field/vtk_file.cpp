#include "rbno/field/vtk_file.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/isolated.hpp"

#include <SMP/Common/vtkSMPToolsAPI.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <vtkCallbackCommand.h>
#include <vtkCellData.h>
#include <vtkGenericCell.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkStaticCellLocator.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

namespace rbno::field {
namespace {

constexpr std::size_t vtk_head = 2000;
constexpr double seconds_to_sample = 300;

vtkSmartPointer<vtkDataSet> parse_vtk(const std::string& bytes, const Target& target) {
  const std::string_view head = std::string_view(bytes).substr(0, vtk_head);
  vtkSmartPointer<vtkXMLReader> reader;
  if (head.find("<ImageData") != std::string_view::npos)
    reader = vtkSmartPointer<vtkXMLImageDataReader>::New();
  else if (head.find("<UnstructuredGrid") != std::string_view::npos)
    reader = vtkSmartPointer<vtkXMLUnstructuredGridReader>::New();
  else
    target.refuse("is another kind of VTK file", "Save it as .vtu or .vti.");
  // VTK would go on with an array that it has read in part.
  bool has_failed = false;
  const vtkNew<vtkCallbackCommand> on_error;
  on_error->SetClientData(&has_failed);
  on_error->SetCallback(
      [](vtkObject*, unsigned long, void* flag, void*) { *static_cast<bool*>(flag) = true; });
  reader->AddObserver(vtkCommand::ErrorEvent, on_error);
  reader->ReadFromInputStringOn();
  reader->SetInputString(bytes);
  reader->Update();
  vtkDataSet* data = reader->GetOutputAsDataSet();
  if (has_failed || data == nullptr || data->GetNumberOfPoints() == 0)
    target.refuse("is cut short, damaged or empty", "Save it again.");
  return data;
}

struct Scalar {
  vtkDataArray* array;
  bool is_on_cells;
  bool is_active;
  std::string name;
};

Scalar choose_scalar(vtkDataSet& data, const Target& target) {
  std::vector<Scalar> scalars;
  for (const bool on_cells : {false, true}) {
    vtkDataSetAttributes* arrays =
        data.GetAttributes(on_cells ? vtkDataSet::CELL : vtkDataSet::POINT);
    for (int i = 0; i < arrays->GetNumberOfArrays(); ++i) {
      vtkDataArray* array = arrays->GetArray(i);
      if (array == nullptr || array->GetNumberOfComponents() != 1)
        continue;
      const std::string name = array->GetName() != nullptr ? array->GetName() : "";
      if (!name.starts_with("vtk"))
        scalars.push_back({array, on_cells, array == arrays->GetScalars(), name});
    }
  }
  std::vector<std::string> names;
  for (const Scalar& scalar : scalars) {
    if (lower_case(names.emplace_back(scalar.name)) == "coefficient")
      return scalar;
  }
  if (scalars.size() > 1)
    std::erase_if(scalars, [](const Scalar& scalar) { return !scalar.is_active; });
  if (scalars.size() != 1)
    target.refuse(names.empty() ? "has no scalar array"
                                : fmt::format("has the arrays {}", fmt::join(names, ", ")),
                  "Give the coefficient as the only one, or name it 'coefficient'.");
  return scalars.front();
}

/// Where the scalar's values are.
Points positions_of(vtkDataSet& data, const Scalar& scalar) {
  Points points(scalar.is_on_cells ? data.GetNumberOfCells() : data.GetNumberOfPoints(), 3);
  for (Index i = 0; i < points.rows(); ++i) {
    if (scalar.is_on_cells) {
      Eigen::Matrix<double, 2, 3> bounds;
      data.GetCellBounds(i, bounds.data());
      points.row(i) = bounds.colwise().mean();
    } else {
      data.GetPoint(i, points.row(i).data());
    }
  }
  return points;
}

Transfer sample_dataset(vtkDataSet& data, const Target& target) {
  const Scalar scalar = choose_scalar(data, target);
  const Points positions = positions_of(data, scalar);
  if (scalar.array->GetNumberOfTuples() != positions.rows())
    target.refuse("is cut short or damaged", "Save it again.");
  Vector values(positions.rows());
  for (Index i = 0; i < values.size(); ++i)
    values[i] = scalar.array->GetComponent(i, 0);
  if (target.dimension == 2 &&
      data.GetBounds()[5] - data.GetBounds()[4] > 1e-6 * data.GetLength() &&
      positions.col(2).maxCoeff() > positions.col(2).minCoeff())
    target.refuse("has data in 3D, and the part is flat", "Save one slice, at a constant z.");
  Transfer transfer = from_points(positions, values, target);
  if (data.GetNumberOfCells() == 0)
    return transfer;

  const bool is_image = vtkImageData::SafeDownCast(&data) != nullptr;
  const vtkNew<vtkStaticCellLocator> locator;
  locator->SetDataSet(&data);
  if (!is_image)
    locator->BuildLocator();
  const double tolerance = std::pow(1e-6 * data.GetLength(), 2);
  const vtkNew<vtkGenericCell> cell;
  std::vector<double> weights(std::max(data.GetMaxCellSize(), 8));
  std::vector<bool> is_inside(transfer.values.size());
  for (Index site = 0; site < transfer.values.size(); ++site) {
    Point point = target.field.sites().row(site);
    if (target.dimension == 2)
      point.z() = positions(0, 2);
    Point local;
    int part = 0;
    const vtkIdType found =
        is_image
            ? data.FindCell(point.data(), nullptr, 0, tolerance, part, local.data(), weights.data())
            : locator->FindCell(point.data(), tolerance, cell, local.data(), weights.data());
    if (found < 0)
      continue;
    data.GetCell(found, cell);
    double value = scalar.is_on_cells ? values[found] : 0;
    if (!scalar.is_on_cells) {
      cell->InterpolateFunctions(local.data(), weights.data());
      for (int node = 0; node < cell->GetNumberOfPoints(); ++node)
        value += weights[node] * values[cell->GetPointId(node)];
    }
    is_inside[site] = std::isfinite(value);
    if (is_inside[site])
      transfer.values[site] = value;
  }
  std::erase_if(transfer.uncovered, [&](Index site) { return is_inside[site]; });
  return transfer;
}

} // namespace

bool is_vtk(std::string_view bytes) {
  return bytes.substr(0, vtk_head).find("<VTKFile") != std::string_view::npos;
}

Transfer sample_vtk(const std::string& bytes, const Target& target) {
  const auto work = [&] {
    // The process has none of the threads of VTK's pool. vtkSMPTools.h of 9.1 is not C++20.
    vtk::detail::smp::vtkSMPToolsAPI::GetInstance().SetBackend("Sequential");
    const Transfer transfer = sample_dataset(*parse_vtk(bytes, target), target);
    std::string encoded;
    nlohmann::json::to_cbor(
        nlohmann::json::array(
            {std::vector(transfer.values.begin(), transfer.values.end()), transfer.uncovered}),
        encoded);
    return encoded;
  };
  try {
    const auto result = nlohmann::json::from_cbor(run_isolated(work, seconds_to_sample));
    const std::vector<double> values = result.at(0);
    const std::vector<Index> uncovered = result.at(1);
    const Index sites = target.field.sites().rows();
    if (std::ssize(values) == sites &&
        std::ranges::all_of(uncovered, [=](Index site) { return site >= 0 && site < sites; }))
      return {Vector::Map(values.data(), sites), uncovered};
  } catch (const Casualty&) { // Whatever stopped it, the remedy is the same.
  }
  target.refuse("is too large or too damaged for VTK to read", "Save it again, or a part of it.");
}

} // namespace rbno::field
