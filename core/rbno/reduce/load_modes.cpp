#include "rbno/reduce/load_modes.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/physics/amplitudes.hpp"
#include "rbno/physics/integrate.hpp"

#include <Eigen/Eigenvalues>

#include <numeric>

namespace rbno::reduce {
namespace {

/// The root mean square of each case's amplitude over the parameters' ranges, or 1 for none.
Vector usual_amplitudes(const physics::Amplitudes& amplitudes,
                        const project::Parameters& parameters) {
  constexpr Index count = 256;
  std::vector<Index> all(parameters.size());
  std::iota(all.begin(), all.end(), 0);
  const Matrix samples = project::spread_over(parameters, all, count).transpose();
  const Vector sizes = amplitudes(samples).rowwise().stableNorm() / std::sqrt(count);
  return (sizes.array() > 0).select(sizes, 1);
}

} // namespace

LoadModes find_load_modes(const physics::Problem& problem, const field::Field& field,
                          const Progress& progress) {
  const Index count = problem.amplitudes()->size();
  const Vector usual = usual_amplitudes(*problem.amplitudes(), field.parameters());
  LoadModes found{Matrix(problem.size(), count)};
  {
    const physics::Solver solver(problem, fem::Ordering::thorough);
    const ThreadLimit limit(solver.threads_that_fit());
    Task task(progress, "load cases", count);
    parallel_for(count, [&](Index i) {
      found.solutions.col(i) = solver.solve(field.centre(), Vector::Unit(count, i));
      task.advance();
    });
  }
  const SerialScope serial;
  const Matrix scaled = found.solutions * usual.asDiagonal();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(
      scaled.transpose() * physics::apply_matrix(problem.energy(), field.centre(), scaled));
  const Index potentials =
      problem.physics().layout.components * problem.space().potential_dofs().size;
  const double round_off =
      1e-9 * problem.lifts().added_to(scaled).bottomRows(potentials).cwiseAbs().maxCoeff();
  const double largest = eigen.eigenvalues().maxCoeff();
  if (!(largest > round_off * round_off))
    throw InputError("boundaries", "no load causes any flux or stress, so every sample is at rest",
                     "Add a source or a load, or fixed or ambient values that differ.");
  const double least = std::max(1e-13 * largest, round_off * round_off);
  // Below the least, a mode keeps an energy well under 1, which marks it.
  found.energies = eigen.eigenvalues().reverse().unaryExpr(
      [&](double energy) { return energy > least ? energy : 100 * least; });
  found.modes = scaled * (eigen.eigenvectors().rowwise().reverse() *
                          found.energies.cwiseSqrt().cwiseInverse().asDiagonal());
  return found;
}

bool has_varying_material(const field::Field& field) {
  const field::Range& range = field.plain().range();
  return range.low != range.high || std::ranges::any_of(field.material_parameters(), [&](Index i) {
           return field.parameters()[i].varies();
         });
}

Pod compute_pod_with_loads(const physics::Problem& problem, const field::Field& field,
                           const Snapshots& snapshots, const project::Basis& settings,
                           const Device& device, const Progress& progress) {
  const LoadModes loads = find_load_modes(problem, field, progress);
  const Index dofs = problem.space().size();
  const Index count = loads.modes.cols();
  Pod pod{Matrix(dofs, 0), loads.energies};
  const auto difference = [&](Index i) -> Vector {
    const Vector solution = snapshots.read(i);
    return solution.head(dofs) - loads.solutions.topRows(dofs).lazyProduct(solution.tail(count));
  };
  if (has_varying_material(field))
    pod = compute_pod(physics::assemble_matrix(problem.norm(), field.centre()),
                      {snapshots.count, difference}, settings, device, progress);
  Matrix basis = large_array(problem.size(), pod.basis.cols() + count);
  basis.topLeftCorner(dofs, pod.basis.cols()) = pod.basis;
  basis.bottomLeftCorner(count, pod.basis.cols()).setZero();
  basis.rightCols(count) = loads.modes;
  pod.basis = std::move(basis);
  pod.mean.setZero(pod.basis.cols());
  return pod;
}

} // namespace rbno::reduce
