#include "rbno/base/random.hpp"

#include <cmath>

namespace rbno {

Random::Random(std::uint64_t seed, Stream stream, Index item) {
  const auto index = static_cast<std::uint64_t>(item);
  // A seed sequence reads the low 32 bits of each entry.
  std::seed_seq sequence{seed, seed >> 32U, static_cast<std::uint64_t>(stream), index,
                         index >> 32U};
  _engine.seed(sequence);
}

double Random::uniform() {
  return static_cast<double>(_engine() >> 11U) * 0x1p-53;
}

Index Random::below(Index count) {
  return static_cast<Index>(uniform() * static_cast<double>(count));
}

Matrix Random::normal(Index rows, Index columns) {
  Matrix numbers(rows, columns);
  // Marsaglia's polar method: two numbers from each point that falls in the unit disc.
  for (Index i = 0; i < numbers.size();) {
    const double x = 2 * uniform() - 1;
    const double y = 2 * uniform() - 1;
    const double square = x * x + y * y;
    if (square >= 1 || square == 0)
      continue;
    const double factor = std::sqrt(-2 * std::log(square) / square);
    numbers(i++) = x * factor;
    if (i < numbers.size())
      numbers(i++) = y * factor;
  }
  return numbers;
}

} // namespace rbno
