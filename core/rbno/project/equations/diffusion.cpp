// Heat conduction, groundwater flow and the like: C is the conductivity.

#include "rbno/project/equation.hpp"

#include <fmt/format.h>

namespace rbno::project {
namespace {

/// The matrix of some entries, which are its diagonal or all of it, over its first entry.
Matrix conductivity_shape(const Vector& entries, int dimension) {
  const Matrix matrix = entries.size() == dimension
                            ? Matrix(entries.asDiagonal())
                            : Matrix(entries.reshaped(dimension, dimension));
  return matrix.isApprox(matrix.transpose(), 1e-9) ? Matrix(matrix / entries[0]) : Matrix();
}

MaterialLaw diffusion_law(const MaterialSettings& material) {
  const int dimension = material.dimension;
  const std::vector<Expression> entries = material.modulus("conductivity");
  MaterialLaw law{{.modulus = entries[0],
                   .name = "the conductivity",
                   .requirement = "the conductivity must be symmetric and positive definite"}};
  if (entries.size() > 1) {
    if (std::ssize(entries) != dimension && std::ssize(entries) != Index{dimension} * dimension)
      throw InputError(material.key + ".conductivity",
                       fmt::format("its size does not fit a {}D part", dimension),
                       fmt::format("Give one value, {0} values, or {0} rows of {0}.", dimension));
    law.stiffness.arguments = entries;
    law.stiffness.shape = [dimension](const Vector& values) {
      return conductivity_shape(values, dimension);
    };
  }
  if (const auto* source = material.property("source"))
    law.source = *source;
  return law;
}

const bool has_diffusion = Equations::add({
    .name = "diffusion",
    .is_elastic = false,
    .settings = {},
    .properties = {{"conductivity",
                    "Conductivity",
                    {"W/(m K)", "W/(mm K)"},
                    Key::Role::material,
                    Key::Shape::tensor},
                   {"source", "Heat source", {"W/m³", "W/mm³"}}},
    .law = diffusion_law,
});

} // namespace
} // namespace rbno::project
