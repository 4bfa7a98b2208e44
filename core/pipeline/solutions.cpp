#include "rbno/pipeline/solutions.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/store/npy.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace rbno::pipeline {
namespace {

std::string file_name(Index index) {
  return fmt::format("{:06}.npy", index);
}

} // namespace

bool SolutionSet::is_finished() const {
  return _folder.is_finished() && _folder.results()["count"] >= _count;
}

void SolutionSet::complete(const Case& subject, const physics::Problem& problem,
                           std::string_view task, const Progress& progress) const {
  if (is_finished())
    return;
  const std::filesystem::path folder = _folder.begin();
  std::vector<Index> missing;
  for (Index index = 0; index < _count; ++index) {
    if (!store::is_array(folder / file_name(index)))
      missing.push_back(index);
  }
  const physics::Solver solver(problem, fem::Ordering::thorough);
  Task solving(progress, task, _count, _count - std::ssize(missing));
  parallel_for(std::ssize(missing), [&](Index i) {
    store::write_array(folder / file_name(missing[i]),
                       solver.solve(subject.sample(_stream, missing[i])));
    solving.advance();
  });
  _folder.finish({{"count", _count}});
}

Vector SolutionSet::read(Index index) const {
  return store::MappedArray<double>(_folder.path() / file_name(index))
      .view()
      .reshaped<Eigen::RowMajor>();
}

} // namespace rbno::pipeline
