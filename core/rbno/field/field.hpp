#pragma once

#include "rbno/base/random.hpp"
#include "rbno/mesh/mesh.hpp"
#include "rbno/project/project.hpp"

#include <array>
#include <functional>
#include <memory>
#include <mutex>

namespace rbno::field {

/// Where a coefficient is given: constant on each cell, or linear between vertices.
enum class Location { cells, vertices };

/// A few parameters that vary a field smoothly, such as the Studio's sliders.
struct Parametrisation {
  Index count = 0;
  /// The field's values for `count` parameters, each from -1 to 1. All zero is the centre.
  std::function<Vector(const Vector&)> values;
};

/// The bounds that the draws of a field keep to, at each site.
struct Range {
  Vector low;
  Vector high;
  double margin = 1.05; ///< A value counts as far outside once it is beyond a bound by this factor
};

/// An uncertain coefficient, in the user's units.
///
/// A *coefficient* has one entry per *site*: per cell or per vertex. A draw is shorter: the
/// *values* that vary, such as one per region. Each site takes one of them or stays constant.
///
/// A *sample* is all that a solution depends on: a coefficient, followed by the value of each of
/// the project's parameters. The field of with_parameters() has those as the last entries of its
/// coefficients, values, owners and range, but not of its sites.
///
/// Every method may be called from several threads at once.
class Field {
public:
  virtual ~Field() = default;

  /// A draw and its mirror image about the centre, which is just as likely.
  [[nodiscard]] virtual std::array<Vector, 2> draw_pair(Random& random) const = 0;

  /// Draws for training, one to a row, each followed by its mirror image. They may depend on each
  /// other where that is much cheaper, and they favour the ends of the parameters' ranges.
  [[nodiscard]] virtual Matrix draw_pairs(Random& random, Index pairs) const;

  /// Independent draws, one to a row. They may be faster than those of draw_pair(), and differ.
  [[nodiscard]] virtual Matrix draw_many(Random& random, Index count) const;

  /// One parameter for each region, over its range, or for each of `count` leading modes, over
  /// three standard deviations. The field must outlive the result.
  [[nodiscard]] virtual Parametrisation parametrisation(Index count) const;
  /// The name of parametrisation() in release 1.
  [[nodiscard]] virtual Parametrisation dials(Index count) const { return parametrisation(count); }

  /// Linear functionals of the logarithm of the values that tell draws apart, the most telling
  /// first; shape (values, modes). `count` is a wish that a kind of field may overrule.
  [[nodiscard]] virtual Matrix modes(Index count) const = 0;

  /// What a network sees of some values: positive numbers, of which it takes the logarithms.
  [[nodiscard]] virtual Matrix features(Matrix values) const { return values; }

  /// One sample of a stream.
  [[nodiscard]] Vector sample(std::uint64_t seed, Stream stream, Index index) const;

  /// The bounds of the draws. The first call may take some draws to find them.
  [[nodiscard]] const Range& range() const;

  [[nodiscard]] const project::Parameters& parameters() const { return _parameters; }
  /// The numbers of those that change a material or a film coefficient, and not only loads.
  [[nodiscard]] const std::vector<Index>& material_parameters() const { return _of_materials; }
  /// The same field without parameters.
  [[nodiscard]] const Field& plain() const { return _plain ? *_plain : *this; }

  [[nodiscard]] int dimension() const { return _dimension; }
  [[nodiscard]] Location location() const { return _location; }
  [[nodiscard]] const Points& sites() const { return _sites; }
  /// For each site, the index of the value that it takes, or -1.
  [[nodiscard]] const std::vector<std::int32_t>& owners() const { return _owners; }
  /// The coefficient at the centre of the distribution.
  [[nodiscard]] const Vector& centre() const { return _centre; }
  [[nodiscard]] Index value_count() const { return _value_count; }

  /// The coefficient at every site, for one draw's values.
  [[nodiscard]] Vector coefficient(const Vector& values) const;
  /// The values nearest to any coefficients: for each, the geometric mean over its sites.
  /// From the shape (sites, n) to (n, values).
  [[nodiscard]] Matrix values(const Matrix& coefficients) const;

  /// @throws InputError, naming `key` and the site, unless every entry is positive
  void require_positive(const Vector& coefficient, const std::string& key,
                        std::string_view remedy) const;

protected:
  Field(const mesh::Mesh& mesh, Location location);
  /// A field with the project's parameters. It needs no define().
  Field(std::shared_ptr<const Field> plain, const project::Project& project);
  /// Completes construction.
  void define(std::vector<std::int32_t> owners, Vector centre);

  /// A field without bounds has the extremes of some draws.
  [[nodiscard]] virtual Range find_range() const;

private:
  struct FoundRange {
    std::once_flag once;
    Range range;
  };

  int _dimension;
  Location _location;
  Points _sites;
  std::vector<std::int32_t> _owners;
  Vector _centre;
  Index _value_count = 0;
  std::shared_ptr<FoundRange> _found = std::make_shared<FoundRange>();
  std::shared_ptr<const Field> _plain;
  project::Parameters _parameters;
  std::vector<Index> _of_materials;
};

/// One overload for each kind of field.
/// @throws InputError
std::unique_ptr<Field> create(const project::PiecewiseField& settings, const mesh::Mesh& mesh);
std::unique_ptr<Field> create(const project::GaussianField& settings, const mesh::Mesh& mesh);

std::unique_ptr<Field> make_field(const project::Field& settings, const mesh::Mesh& mesh);

/// The distribution of a project's samples: the field itself if the project has no parameters.
std::shared_ptr<const Field> with_parameters(std::shared_ptr<const Field> plain,
                                             const project::Project& project);

} // namespace rbno::field
