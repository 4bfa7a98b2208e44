#pragma once

#include "rbno/project/parameter.hpp"

#include <string>
#include <vector>

namespace rbno::project {

class BoundParser;

/// A formula in x, y, z, perhaps further variables, and the project's parameters. A value type,
/// safe to evaluate from several threads at once.
class Expression {
public:
  Expression() = default;
  /// A constant.
  explicit Expression(double value, std::string key = {});

  /// @param key Names the setting in errors
  /// @param variables The names allowed beside x, y and z
  /// @param parameters Those whose names are allowed too; may be null
  /// @throws InputError if the text is not a formula in those names
  Expression(std::string text, std::string key, std::vector<std::string> variables = {},
             std::shared_ptr<const Parameters> parameters = {});

  /// The value at each point, with the parameters at their centre.
  /// @param variables Shape (points, further variables)
  /// @throws InputError where a value is not finite
  [[nodiscard]] Vector operator()(const Points& points, const Matrix& variables = {}) const;

  [[nodiscard]] const std::string& text() const { return _text; }
  [[nodiscard]] const std::string& key() const { return _key; }
  [[nodiscard]] bool is_zero() const { return _text == "0"; }
  /// Whether it has x, y or z.
  [[nodiscard]] bool depends_on_position() const;

  /// Whether it has neither those nor a further variable.
  [[nodiscard]] bool is_uniform() const;
  /// The numbers of the parameters that it has, ascending.
  [[nodiscard]] const std::vector<Index>& parameters() const { return _used; }
  /// The same formula with numbers in the place of its parameters.
  /// @param values One for each of the project's parameters; empty for their centre
  [[nodiscard]] Expression at(const Vector& values = {}) const;

  /// The product remembers its factors(), and has the first key among them.
  [[nodiscard]] Expression operator*(const Expression& other) const;
  /// Another formula made of this one, which stands for the {} in `pattern`.
  [[nodiscard]] Expression within(std::string_view pattern) const;
  /// Just itself, unless it is a product.
  [[nodiscard]] std::vector<Expression> factors() const;

private:
  friend class Evaluator;

  std::string _text = "0";
  std::string _key;
  std::vector<std::string> _variables{"x", "y", "z"};
  std::shared_ptr<const Parameters> _parameters;
  std::vector<Index> _used;
  std::vector<Expression> _factors;
};

/// Evaluates a formula many times at little cost: scratch space for one thread.
class Evaluator {
public:
  explicit Evaluator(Expression formula);
  Evaluator(const Evaluator& other);
  Evaluator& operator=(const Evaluator&) = delete;
  ~Evaluator();

  /// Holds for the calls that follow. At first the parameters are at their centre.
  /// @param values One for each of the project's parameters
  void set_parameters(const Eigen::Ref<const Vector, 0, Eigen::InnerStride<>>& values);
  /// @param variables The further ones; any that the formula lacks are ignored
  /// @throws InputError if the value is not finite
  [[nodiscard]] double operator()(const Point& point = Point::Zero(),
                                  std::span<const double> variables = {});

  /// The last point and the parameters that the formula has, for messages. It may be empty, and
  /// otherwise starts with a space.
  [[nodiscard]] std::string circumstances() const;

private:
  Expression _formula;
  std::unique_ptr<BoundParser> _bound;
};

} // namespace rbno::project
