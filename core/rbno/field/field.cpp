#include "rbno/field/field.hpp"

#include "rbno/base/error.hpp"
#include "rbno/mesh/geometry.hpp"
#include "rbno/project/equation.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::field {

Field::Field(const mesh::Mesh& mesh, Location location)
    : _dimension(mesh.dimension), _location(location),
      _sites(location == Location::cells ? mesh::cell_centres(mesh) : mesh.points) {}

Field::Field(std::shared_ptr<const Field> plain, const project::Project& project)
    : _dimension(plain->_dimension), _location(plain->_location), _sites(plain->_sites),
      _owners(plain->_owners), _centre(_sites.rows() + std::ssize(project.parameters)),
      _value_count(plain->_value_count), _plain(std::move(plain)), _parameters(project.parameters),
      _of_materials(project::parameters_in(project, project::Key::Role::material)) {
  _centre << _plain->_centre, project::centre_of(_parameters);
  while (std::ssize(_owners) < _centre.size())
    _owners.push_back(static_cast<std::int32_t>(_value_count++));
}

void Field::define(std::vector<std::int32_t> owners, Vector centre) {
  _owners = std::move(owners);
  _centre = std::move(centre);
  _value_count = std::ranges::max(_owners) + 1;
}

Vector Field::sample(std::uint64_t seed, Stream stream, Index index) const {
  Random random(seed, stream, index);
  return coefficient(draw_pair(random)[0]);
}

Matrix Field::draw_pairs(Random& random, Index pairs) const {
  Matrix draws(2 * pairs, _value_count);
  for (Index pair = 0; pair < pairs; ++pair) {
    const auto [draw, mirror] = draw_pair(random);
    draws.middleRows(2 * pair, 2) << draw.transpose(), mirror.transpose();
  }
  return draws;
}

Matrix Field::draw_many(Random& random, Index count) const {
  Matrix draws(count, _value_count);
  for (Index i = 0; i < count; ++i)
    draws.row(i) = draw_pair(random)[0];
  return draws;
}

Parametrisation Field::parametrisation(Index /*count*/) const {
  return {0, [this](const Vector&) -> Vector { return values(_centre).transpose(); }};
}

const Range& Field::range() const {
  std::call_once(_found->once, [this] { _found->range = find_range(); });
  return _found->range;
}

Range Field::find_range() const {
  constexpr int pairs = 16;
  double least = 1;
  double greatest = 1;
  Random random(0, Stream::checks, 0);
  for (int pair = 0; pair < pairs; ++pair) {
    for (const Vector& draw : draw_pair(random)) {
      const Vector ratios = coefficient(draw).cwiseQuotient(_centre);
      least = std::min(least, ratios.minCoeff());
      greatest = std::max(greatest, ratios.maxCoeff());
    }
  }
  // The margin is a quarter of the range's width in log p, or at least the default.
  return {least * _centre, greatest * _centre,
          std::max(Range().margin, std::pow(greatest / least, 0.25))};
}

Vector Field::coefficient(const Vector& values) const {
  assert(values.size() == _value_count);
  Vector result = _centre;
  for (Index site = 0; site < result.size(); ++site) {
    if (_owners[site] >= 0)
      result[site] = values[_owners[site]];
  }
  return result;
}

Matrix Field::values(const Matrix& coefficients) const {
  if (_plain) {
    Matrix all(coefficients.cols(), _value_count);
    all.leftCols(_plain->_value_count) = _plain->values(coefficients.topRows(_sites.rows()));
    all.rightCols(std::ssize(_parameters)) =
        coefficients.bottomRows(std::ssize(_parameters)).transpose();
    return all;
  }
  if (_value_count == coefficients.rows() && std::ranges::is_sorted(_owners))
    return coefficients.transpose();
  Matrix sums = Matrix::Zero(_value_count, coefficients.cols());
  Vector counts = Vector::Zero(_value_count);
  for (Index site = 0; site < coefficients.rows(); ++site) {
    if (_owners[site] >= 0) {
      sums.row(_owners[site]).array() += coefficients.row(site).array().log();
      counts[_owners[site]] += 1;
    }
  }
  return (sums.array().colwise() / counts.array()).exp().transpose();
}

void Field::require_positive(const Vector& coefficient, const std::string& key,
                             std::string_view remedy) const {
  Index site = std::find_if(coefficient.begin(), coefficient.end(),
                            [](double value) { return !std::isfinite(value); }) -
               coefficient.begin();
  const bool is_finite = site == coefficient.size();
  if (is_finite && coefficient.minCoeff(&site) > 0)
    return;
  throw InputError(key,
                   fmt::format("the coefficient must be positive{}, but reaches {:.6g} at {}",
                               is_finite ? "" : " and finite", coefficient[site],
                               describe(_sites.row(site), _dimension)),
                   remedy);
}

std::unique_ptr<Field> make_field(const project::Field& settings, const mesh::Mesh& mesh) {
  return std::visit([&](const auto& kind) { return create(kind, mesh); }, settings);
}

} // namespace rbno::field
