#pragma once

// What the views draw. Slow to make, so worker threads do it.

#include "rbno/analysis/surrogate.hpp"
#include "rbno/pipeline/plan.hpp"

#include <QString>
#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

namespace rbno::ui {

/// The visible triangles of a part. Fields have one value at each of its points.
struct Surface {
  vtkSmartPointer<vtkPolyData> triangles;
  bool is_flat = true;
};

/// Two draws of the uncertain coefficient, beside the one at the centre of its distribution.
struct Preview {
  Surface surface;
  QString quantity;
  std::array<Vector, 3> coefficients; ///< The centre, then test samples 0 and 1
};

Preview make_preview(const pipeline::Case& subject);

/// One scalar of the solution, by finite elements and by the network.
struct ComparedField {
  QString name;
  Vector reference;
  Vector prediction;
};

struct Comparison {
  Index sample = 0;
  Surface surface;
  std::vector<ComparedField> fields;
};

/// The plan's last stage must be finished.
Comparison make_comparison(const pipeline::Plan& plan, const analysis::Surrogate& surrogate,
                           const physics::Problem& reference, Index sample);

} // namespace rbno::ui
