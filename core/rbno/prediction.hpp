#pragma once

#include "rbno/error.hpp"

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

namespace rbno {

namespace api {
struct Access;
struct PredictionState;
} // namespace api

/// One of the project's `quantities`, for one sample.
struct QuantityValue {
  std::string name;
  std::string unit;                    ///< Empty in a project without `units`
  std::vector<std::string> components; ///< Such as "x" and "y". A scalar has one, without a name
  std::vector<double> values;          ///< One for each component
  std::vector<double> errors;          ///< The size to expect of each; empty unless asked for
  bool is_singular = false;            ///< Whether it grows without limit as the mesh is refined
};

/// The solution at one point.
struct PointValues {
  std::vector<double> u;     ///< The temperature or head, or each component of the displacement
  std::vector<double> sigma; ///< The coefficient times grad u, or the stress row by row
};

/// A bound on the error of u in the energy norm, which holds whatever the sample.
struct ErrorBound {
  double absolute;
  double relative; ///< To the energy norm of the predicted u
};

/// A method whose answer missed the tolerance.
struct Attempt {
  std::string method;
  double cautious_estimate;
};

/// A solution for one sample, with what is known of its error. It stays valid without its model.
class Prediction {
public:
  /// The value of each of Project::parameters() that it is for.
  [[nodiscard]] std::vector<double> parameters() const;

  /// In the project's order.
  [[nodiscard]] const std::vector<QuantityValue>& quantities() const;
  /// @throws InputError if the project has none of that name
  [[nodiscard]] const QuantityValue& quantity(std::string_view name) const;
  /// @throws InputError unless the coordinates are those of a point of the part
  [[nodiscard]] PointValues at(const std::vector<double>& point) const;
  /// The same at each of PredictOptions::probes.
  [[nodiscard]] const std::vector<PointValues>& probes() const;
  /// Writes all fields for ParaView.
  void write_vtu(const std::filesystem::path& file) const;

  /// The relative error to go by: relative_estimate(), raised for a sample far from those of the
  /// training, and wherever another check finds more.
  [[nodiscard]] double cautious_estimate() const;
  /// That in words: "very accurate", "accurate", "rough" or "poor".
  [[nodiscard]] std::string_view grade() const;
  /// Warnings, in sentences for the user. Model::notes() has those that hold for every sample.
  [[nodiscard]] const std::vector<std::string>& notes() const;
  /// The least-squares residual over the whole mesh. It is dimensionless.
  [[nodiscard]] double loss() const;
  /// The root of the loss over the norm of the solution. It estimates the relative error, the
  /// mesh's included.
  [[nodiscard]] double relative_estimate() const;
  /// For diffusion, where the memory allows.
  [[nodiscard]] std::optional<ErrorBound> energy_bound() const;

  /// "network", "reduced" or "finite_element".
  [[nodiscard]] std::string_view method() const;
  /// Whether both estimates are within a tolerance.
  [[nodiscard]] bool meets(double tolerance) const;
  /// The cheaper methods that were tried first.
  [[nodiscard]] std::vector<Attempt> rejected() const;

private:
  friend struct api::Access;
  explicit Prediction(std::shared_ptr<const api::PredictionState> state)
      : _state(std::move(state)) {}

  std::shared_ptr<const api::PredictionState> _state;
};

} // namespace rbno
