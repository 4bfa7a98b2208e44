#pragma once

#include "rbno/error.hpp"

#include <cstddef>
#include <map>
#include <memory>
#include <vector>

namespace rbno {

namespace api {
struct Access;
struct SampleState;
} // namespace api

/// What a model is asked about: a value of the project's uncertain coefficient, such as the
/// conductivity or the modulus, all over the part, and of each of its parameters. It is checked
/// against a project when it is used. Project::read_samples() reads samples from a file.
class Sample {
public:
  /// The centre of the project's distribution.
  Sample();

  /// A formula in x, y and z, such as "12 + 50*x".
  [[nodiscard]] static Sample formula(std::string text);
  /// For a piecewise field: a value for each of Project::regions(), in their order.
  [[nodiscard]] static Sample values(std::vector<double> values);
  /// The same by the regions' names. Those that are left out stay at their centre.
  [[nodiscard]] static Sample regions(std::map<std::string, double> values);
  /// A value for each cell of a piecewise field, or for each vertex of a Gaussian one.
  [[nodiscard]] static Sample field(std::vector<double> values);
  /// One of the draws that a run tests its model on, counting from 0. None was trained on.
  [[nodiscard]] static Sample test(std::ptrdiff_t index);

  /// A copy with one of Project::parameters() at a value. Those that are never set stay at their
  /// centre, or as a test sample or a table has them.
  [[nodiscard]] Sample with(std::string parameter, double value) const;

  /// Its label in a table of cases, or the one that it was given; otherwise empty.
  [[nodiscard]] const std::string& name() const { return _name; }
  /// A copy with another name, which errors then quote.
  [[nodiscard]] Sample named(std::string name) const;
  /// What the user should know of how it was read, if it comes from a Project.
  [[nodiscard]] std::vector<std::string> notes() const;

private:
  friend struct api::Access;
  explicit Sample(std::shared_ptr<const api::SampleState> state) : _state(std::move(state)) {}

  std::shared_ptr<const api::SampleState> _state;
  std::string _name;
};

} // namespace rbno
