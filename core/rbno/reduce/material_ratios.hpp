#pragma once

// How a residual table follows the parameters of a material.
//
// In the frame of the stiffness at the centre, that of a sample is a matrix R. If all samples' R
// have the same eigenvectors, the terms along each eigenspace, or *channel*, see one number: its
// eigenvalue. That holds for conductivities along fixed axes, and for Poisson's ratio, whose
// channels are the change of volume and the change of shape.

#include "rbno/physics/materials.hpp"

namespace rbno::reduce {

struct Channels {
  /// Each has orthonormal columns. A stiffness whose shape does not vary has one, which is empty.
  std::vector<Matrix> spaces;
  bool are_exact = true; ///< Whether they are the eigenspaces at every point and for every sample
};

Channels find_channels(const physics::Materials& materials, Index stiffness);

/// Whether a table gives the problem's loss. It does not if a parameter turns a material's axes,
/// and is then only good for a preconditioner.
/// @param materials May be null
bool can_tabulate(const physics::Materials* materials);

/// The stiffness's index, a point in the user's units, and a unit vector of a channel or zeros.
/// @param stiffness -1 for a ratio of 1
Eigen::RowVectorXd make_place(Index stiffness, const Point& point, const Matrix& channel = {});

/// The stiffness at some places over that at the centre of the parameters.
/// @param places Rows from make_place()
/// @param parameters Shape (parameters, n)
/// @return Shape (n, places)
Matrix material_ratios(const physics::Materials& materials, const Matrix& places,
                       const Matrix& parameters);

} // namespace rbno::reduce
