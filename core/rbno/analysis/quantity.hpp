#pragma once

#include "rbno/physics/sampler.hpp"

namespace rbno::analysis {

/// The cells over which a quantity takes its mean or extreme. A group is one of the mesh's, or else
/// a region of the field or a material.
/// @throws InputError if there are none
std::vector<std::int32_t> cells_of(const project::Project& project, Index quantity,
                                   const mesh::Mesh& mesh, const field::Field& field);

/// One of a project's quantities of interest, for the solutions of one problem: a value at a point,
/// a flux through a boundary, or a mean or an extreme over cells or facets. Its values are in the
/// user's units. Threads may share it.
class Quantity {
public:
  /// @param mesh In the user's units
  /// @throws InputError
  Quantity(const project::Project& project, Index index, const mesh::Mesh& mesh,
           const field::Field& field, const physics::Problem& problem);

  [[nodiscard]] const std::string& name() const { return _name; }
  /// The names of its numbers, such as `x` and `y`. A scalar's one has none.
  [[nodiscard]] const std::vector<std::string>& components() const {
    return _observable.components;
  }
  [[nodiscard]] Index size() const { return std::ssize(components()); }
  /// "name", or "name.x" and so on.
  [[nodiscard]] std::string label(Index component) const;
  /// What a number of 1 in the dimensionless problem is in the user's units.
  [[nodiscard]] double unit() const { return _unit; }

  /// Whether it is affine in the solution.
  [[nodiscard]] bool is_linear() const {
    return !_sampler && _observable.is_linear() && !_thickness;
  }
  /// Whether it depends on the sample beside the solution. The methods below then need the samples,
  /// one to a column, and otherwise take the centre.
  [[nodiscard]] bool needs_samples() const {
    return _thickness || (_sampler && _sampler->needs_samples());
  }
  /// Null if the quantity has to go through the cells, as an extreme and the mean of a length do.
  /// Otherwise finish() of its results is the quantity.
  [[nodiscard]] const physics::AffineMap* map() const { return _sampler ? nullptr : &_map; }
  [[nodiscard]] Matrix finish(Matrix results, const MatrixView& samples = Matrix()) const;

  /// The dofs that a quantity without a map depends on; see physics::Sampler::dof_range().
  [[nodiscard]] std::pair<Index, Index> dof_range() const { return _sampler->dof_range(); }

  /// From the shape (dofs, n) to (n, size), on one thread.
  [[nodiscard]] Matrix operator()(const MatrixView& solutions,
                                  const MatrixView& samples = Matrix()) const;
  /// Where a point value of the flux is taken. For an extreme of the flux, the nodes where a
  /// solution comes near it, the nearest first: on a finer mesh it may be at any of them. None for
  /// any other quantity, since those converge even where the flux is singular.
  [[nodiscard]] std::vector<mesh::CellPoint> flux_places(const Vector& solution,
                                                         const Vector& sample = {}) const;
  /// A quick and rough value of a quantity without a map.
  /// @param readings Shape (vertices, readings)
  [[nodiscard]] double from_vertices(const Matrix& readings) const;

private:
  void take_at(const mesh::CellPoint& point, const physics::Problem& problem);
  /// Prepares a mean or an extreme over some cells, or over some facets.
  /// @param sites For facets, the pattern is the side of the cell
  void cover(std::vector<physics::Sampler::Site> sites, bool are_facets,
             const physics::Problem& problem);
  /// Turns a cell's entries into the observable, which it leaves in their first rows.
  [[nodiscard]] auto to_scalars(Matrix& values) const;
  /// Takes values, one function to a column, into the running extremes.
  void fold(const MatrixView& values, Eigen::RowVectorXd& extremes) const;

  std::string _name;
  project::QuantityType _type;
  physics::Observable _observable;
  double _unit = 1;
  physics::AffineMap _map;
  std::shared_ptr<const physics::Sampler> _sampler;
  Matrix _weights; ///< For a mean; shape (the sampler's sites, its points)
  std::optional<mesh::CellPoint> _point;
  std::vector<Points> _nodes;                    ///< For an extreme: the patterns of its sampler
  Vector _vertex_weights;                        ///< Each vertex's share of the cells
  std::optional<project::Expression> _thickness; ///< For a flux, if it has parameters
  Index _parameters = 0;
};

/// All quantities of a project.
/// @throws InputError
std::vector<Quantity> make_quantities(const project::Project& project, const mesh::Mesh& mesh,
                                      const field::Field& field, const physics::Problem& problem);

/// How many numbers they have together.
Index total_size(std::span<const Quantity> quantities);

/// Their numbers side by side; shape (n, total size).
Matrix evaluate(std::span<const Quantity> quantities, const MatrixView& solutions,
                const MatrixView& samples = Matrix());

} // namespace rbno::analysis
