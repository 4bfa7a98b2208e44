#pragma once

#include "rbno/physics/load_shapes.hpp"
#include "rbno/physics/loads.hpp"

namespace rbno::physics {

/// Loads that depend on parameters, as a sum of *cases* that do not, each times an amplitude. A
/// solution is linear in the amplitudes. Threads may share it.
///
/// The factors of a formula that have parameters but no position make its amplitude, and formulas
/// with the same amplitude share a case. A factor that has both is split into LoadShapes.
class Amplitudes {
public:
  /// A larger Misfit is refused for training, and gets a note in an answer.
  static constexpr double tolerated_misfit = 5e-3;

  Amplitudes(const std::vector<Load>& loads, mesh::Mesh mesh, const Conditions& conditions,
             const project::Parameters& parameters);
  Amplitudes(const Amplitudes&) = delete;
  Amplitudes& operator=(const Amplitudes&) = delete;

  [[nodiscard]] const std::vector<std::vector<Load>>& cases() const { return _cases; }
  [[nodiscard]] Index parameter_count() const { return _parameters; }
  [[nodiscard]] Index size() const { return std::ssize(_cases); }

  /// @param samples Columns that end with the parameters
  /// @return Shape (cases, n)
  [[nodiscard]] Matrix operator()(const MatrixView& samples) const;

  /// How far the sum of the cases is from the formula that it holds worst.
  struct Misfit {
    double share = 0; ///< Of that formula's largest value
    std::string key;
  };
  [[nodiscard]] Misfit misfit(const Vector& sample) const;
  /// The largest within the parameters' ranges.
  [[nodiscard]] Misfit usual_misfit() const;

private:
  /// One case, or one for each shape.
  struct Group {
    project::Expression amplitude;
    std::optional<LoadShapes> shapes;
    Index first; ///< Among the cases
  };

  [[nodiscard]] Misfit worst(const std::function<double(const LoadShapes&)>& share) const;

  mesh::Mesh _mesh;
  Index _parameters;
  std::vector<Group> _groups;
  std::vector<std::vector<Load>> _cases;
};

} // namespace rbno::physics
