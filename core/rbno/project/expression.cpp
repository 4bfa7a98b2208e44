#include "rbno/project/expression.hpp"

#include "rbno/base/error.hpp"
#include "rbno/project/bound_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <functional>

namespace rbno::project {
namespace {

/// muParser would read "x = 1" as an assignment, which is always true.
bool has_assignment(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '=' && !text.substr(i).starts_with("==") &&
        (i == 0 || std::string_view("<>!=").find(text[i - 1]) == std::string_view::npos))
      return true;
  }
  return false;
}

/// muParser would read "a < x < b" as a comparison of 0 or 1 with b.
bool has_chained_comparison(std::string_view text) {
  std::vector<bool> has_compared{false}; // For each open bracket
  for (const char c : text) {
    if (c == '(') {
      has_compared.push_back(false);
    } else if (c == ')' && has_compared.size() > 1) {
      has_compared.pop_back();
    } else if (c == '<' || c == '>') {
      if (has_compared.back())
        return true;
      has_compared.back() = true;
    } else if (std::string_view("&|?:,").find(c) != std::string_view::npos) {
      has_compared.back() = false;
    }
  }
  return false;
}

std::string leading_name(const std::string& token) {
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return {token.begin(), std::ranges::find_if_not(token, in_name)};
}

/// The text with each of its names, given in lower case, replaced by what `replace` makes of it.
std::string map_names(std::string_view original,
                      const std::function<std::string(const std::string&)>& replace) {
  const std::string text = lower_case(original);
  std::string result;
  for (std::size_t i = 0; i < text.size();) {
    // A word that starts with a digit is a number, even if it has an e.
    const std::string word = leading_name(text.substr(i, mu::MaxLenIdentifier));
    if (word.empty())
      result += text[i];
    else
      result +=
          std::isdigit(static_cast<unsigned char>(word[0])) != 0 || (i > 0 && text[i - 1] == '.')
              ? word
              : replace(word);
    i += std::max<std::size_t>(word.size(), 1);
  }
  return result;
}

bool has_name(std::string_view text, std::span<const std::string> names) {
  bool is_found = false;
  map_names(text, [&](const std::string& name) {
    is_found = is_found || std::ranges::find(names, name) != names.end();
    return name;
  });
  return is_found;
}

/// The variables, and then the parameters that are used.
std::vector<std::string> all_names(std::vector<std::string> names, const Parameters* parameters,
                                   const std::vector<Index>& used) {
  for (const Index i : used)
    names.push_back(lower_case((*parameters)[i].name));
  return names;
}

} // namespace

Expression::Expression(double value, std::string key)
    : _text(fmt::format("{}", value)), _key(std::move(key)) {}

Expression::Expression(std::string text, std::string key, std::vector<std::string> variables,
                       std::shared_ptr<const Parameters> parameters)
    : _text(std::move(text)), _key(std::move(key)), _parameters(std::move(parameters)) {
  _variables.insert(_variables.end(), variables.begin(), variables.end());
  if (std::ssize(_text) >= mu::MaxLenExpression)
    throw InputError(_key,
                     fmt::format("the expression has {} characters, and must have fewer than {}",
                                 _text.size(), mu::MaxLenExpression),
                     "Shorten it. Measured values go in a file, with --input.");
  const std::string quoted = fmt::format("the expression \"{}\"", _text);
  if (has_assignment(_text))
    throw InputError(_key, quoted + " has a lone '='", "Write '==' to compare.");
  if (has_chained_comparison(_text))
    throw InputError(_key, quoted + " chains two comparisons", "Write 'a < x && x < b'.");
  std::vector<std::string> allowed = _variables;
  for (Index i = 0; _parameters && i < std::ssize(*_parameters); ++i) {
    if (has_name(_text, std::array{lower_case(allowed.emplace_back((*_parameters)[i].name))}))
      _used.push_back(i);
  }
  try {
    BoundParser bound(_text, all_names(_variables, _parameters.get(), _used));
    bound.parser.Eval();
    if (bound.parser.GetNumResults() != 1)
      throw InputError(_key, quoted + " has a comma outside a function",
                       "Write decimals with a point.");
  } catch (const mu::ParserError& error) {
    const std::string name = leading_name(error.GetToken());
    if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN && !name.empty())
      throw InputError(
          _key, fmt::format("{} has the unknown name '{}'", quoted, name),
          fmt::format("Use {}, pi and functions such as sin, exp, log, sqrt and abs.{}",
                      fmt::join(allowed, ", "),
                      _parameters ? " If it is a parameter, list it under "
                                    "\"parameters\"."
                                  : ""));
    std::string reason = error.GetMsg();
    if (reason.ends_with('.'))
      reason.pop_back();
    throw InputError(_key, fmt::format("cannot read {} ({})", quoted, reason),
                     "Check its brackets and operators: products need '*' and powers '^'.");
  }
}

bool Expression::depends_on_position() const {
  return has_name(_text, std::span(_variables).first(3));
}

bool Expression::is_uniform() const {
  return !has_name(_text, _variables);
}

Expression Expression::at(const Vector& values) const {
  if (_used.empty())
    return *this;
  Expression result;
  result._key = _key;
  result._variables = _variables;
  result._text = map_names(_text, [&](const std::string& name) {
    for (const Index i : _used) {
      if (const Parameter& parameter = (*_parameters)[i]; lower_case(parameter.name) == name)
        return fmt::format("({})", values.size() > 0 ? values[i] : parameter.centre());
    }
    return name;
  });
  return result;
}

Expression Expression::operator*(const Expression& other) const {
  const bool is_first = is_zero() || other._text == "1";
  const bool is_simple = is_first || other.is_zero() || _text == "1";
  Expression product = is_simple && !is_first ? other : *this;
  product._key = _key.empty() ? other._key : _key;
  if (is_simple)
    return product;
  product._text = fmt::format("({})*({})", _text, other._text);
  if (other._variables.size() > _variables.size())
    product._variables = other._variables;
  if (!other._used.empty())
    product._parameters = other._parameters;
  product._used.clear();
  std::ranges::set_union(_used, other._used, std::back_inserter(product._used));
  product._factors = factors();
  std::ranges::move(other.factors(), std::back_inserter(product._factors));
  return product;
}

Expression Expression::within(std::string_view pattern) const {
  Expression result = *this;
  result._text = fmt::format(fmt::runtime(pattern), '(' + _text + ')');
  result._factors.clear();
  return result;
}

std::vector<Expression> Expression::factors() const {
  return _factors.empty() ? std::vector{*this} : _factors;
}

Vector Expression::operator()(const Points& points, const Matrix& variables) const {
  Evaluator evaluate(*this);
  const auto count = static_cast<std::size_t>(variables.size() > 0 ? variables.cols() : 0);
  Vector result(points.rows());
  for (Index i = 0; i < points.rows(); ++i)
    result[i] = evaluate(points.row(i), {count > 0 ? variables.row(i).data() : nullptr, count});
  return result;
}

Evaluator::Evaluator(Expression formula)
    : _formula(std::move(formula)),
      _bound(std::make_unique<BoundParser>(
          _formula._text,
          all_names(_formula._variables, _formula._parameters.get(), _formula._used))) {
  if (!_formula._used.empty())
    set_parameters(centre_of(*_formula._parameters));
}

Evaluator::Evaluator(const Evaluator& other) : Evaluator(other._formula) {
  _bound->values = other._bound->values;
}

Evaluator::~Evaluator() = default;

void Evaluator::set_parameters(const Eigen::Ref<const Vector, 0, Eigen::InnerStride<>>& values) {
  for (Index place = std::ssize(_formula._variables); const Index i : _formula._used)
    _bound->values[place++] = values[i];
}

double Evaluator::operator()(const Point& point, std::span<const double> variables) {
  _bound->values.head<3>() = point;
  std::copy_n(variables.begin(), std::min(variables.size(), _formula._variables.size() - 3),
              _bound->values.begin() + 3);
  const double value = _bound->parser.Eval();
  if (!std::isfinite(value))
    throw InputError(_formula._key,
                     fmt::format("\"{}\" is not a finite number at ({}) = ({:.6g})", _formula._text,
                                 fmt::join(all_names(_formula._variables,
                                                     _formula._parameters.get(), _formula._used),
                                           ", "),
                                 fmt::join(_bound->values, ", ")),
                     "Look for a division by zero, or a root or logarithm of a negative number.");
  return value;
}

std::string Evaluator::circumstances() const {
  std::string text;
  if (_formula.depends_on_position())
    text = fmt::format(" at ({:.6g})", fmt::join(Point(_bound->values.head<3>()), ", "));
  for (Index place = std::ssize(_formula._variables); const Index i : _formula._used)
    text += fmt::format(" {} {} = {:.6g}", i == _formula._used.front() ? "for" : "and",
                        (*_formula._parameters)[i].name, _bound->values[place++]);
  return text;
}

} // namespace rbno::project
