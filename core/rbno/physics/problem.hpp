#pragma once

#include "rbno/base/memory.hpp"
#include "rbno/fem/block.hpp"
#include "rbno/fem/iterative_minimiser.hpp"
#include "rbno/physics/balance.hpp"
#include "rbno/physics/integrand.hpp"
#include "rbno/physics/lifts.hpp"

#include <list>

namespace rbno::physics {

struct FineData;
struct Load;
class Amplitudes;

/// A formula of the project that the mesh misses or distorts.
struct Misreading {
  std::string note;
  double error = 0; ///< The size of its effect on a solution, relative and very rough
};

/// A project's equation, made dimensionless and discretised at one order: all that does not depend
/// on the coefficient. Its functions are the lifted variables (sigma°, u°), which have zero
/// boundary values. With the Lifts w and z, the physical fields are
///
///     u = u° + w,    sigma = sigma° + z - f1.
///
/// Where the project has parameters, w, z and the sources are sums over load cases. A *solution* is
/// then the dofs followed by the amplitude of each case, so that all that follows from a solution
/// is linear in it. Wherever a `coefficient` is asked for, it is a whole sample of field::Field.
class Problem {
public:
  /// @param constants Those of the balanced loss, if known. They are the same at every order
  /// @throws InputError
  Problem(const project::Project& project, const mesh::Mesh& mesh, const field::Field& field,
          int order, std::optional<PartConstants> constants = {});

  [[nodiscard]] const Physics& physics() const { return _physics; }
  [[nodiscard]] const Scales& scales() const { return _scales; }
  [[nodiscard]] const Conditions& conditions() const { return _conditions; }
  [[nodiscard]] const fem::Space& space() const { return *_space; }
  /// The mesh in the user's units.
  [[nodiscard]] const mesh::Mesh& part() const { return _part; }
  [[nodiscard]] const Lifts& lifts() const { return _lifts; }
  [[nodiscard]] const Integrand& loss() const { return _loss; }
  /// Null unless the project has parameters.
  [[nodiscard]] const std::shared_ptr<const Amplitudes>& amplitudes() const { return _amplitudes; }
  /// Null unless it has materials or a Robin condition.
  [[nodiscard]] const std::shared_ptr<const Materials>& materials() const { return _materials; }
  /// The length of a solution.
  [[nodiscard]] Index size() const;
  /// For each sample, the solution whose dofs are zero.
  [[nodiscard]] Matrix lifts_alone(const MatrixView& samples) const;
  /// The modulus of each cell's material without the field; ones if there are no materials.
  [[nodiscard]] Vector moduli(const Vector& sample) const;
  /// The same times the field's mean, in some cells or else in all.
  [[nodiscard]] Vector cell_coefficients(const Vector& sample,
                                         std::span<const Index> cells = {}) const;
  /// The centre of the project's distribution.
  [[nodiscard]] const Vector& centre() const { return _centre; }

  [[nodiscard]] project::SolverType solver_type() const { return _solver_type; }

  [[nodiscard]] bool is_balanced() const { return _physics.is_balanced; }
  /// The constants of the balanced loss, which hold for the softest material of the field's range.
  /// The paper's loss has none.
  [[nodiscard]] const std::optional<PartConstants>& constants() const { return _constants; }
  /// The loss with heavier weights, if a coefficient is too soft for those constants.
  [[nodiscard]] std::optional<Integrand> heavier_loss(const Vector& coefficient) const;

  /// A form without lifts and sources, with a rule that suits functions of up to `order`.
  [[nodiscard]] Integrand integrand(const Form& form, int order) const;
  /// The same on another space of this mesh.
  [[nodiscard]] Integrand integrand_on(std::shared_ptr<const fem::Space> space, const Form& form,
                                       int order) const;

  /// The norm in which the basis is orthonormal. Integrate it with the coefficient at the field's
  /// centre.
  [[nodiscard]] Integrand norm() const { return integrand(_physics.norm, _space->order()); }
  /// Under the balanced loss, the energy of the physical sigma and u: the norm with the lifts and
  /// sources.
  [[nodiscard]] const Integrand& energy() const { return _energy; }

  /// The squares of what the errors of solutions are relative to. Under the balanced loss that is
  /// their energy, each with its own coefficient, and under the paper's their norm.
  [[nodiscard]] Vector squared_sizes(const MatrixView& coefficients,
                                     const MatrixView& solutions) const;

  /// The project's formulas that the mesh misses or distorts.
  [[nodiscard]] const std::vector<Misreading>& misreadings() const { return _misreadings; }
  /// The largest error of the misreadings, which the loss knows nothing of; zero for none.
  [[nodiscard]] double misread_error() const;
  /// The sources and boundary data of each load case, for the engine's own use. Without parameters
  /// there is one.
  [[nodiscard]] const std::vector<FineData>& load_cases() const { return *_load_cases; }

private:
  /// @return The conditions with the values of each case
  std::vector<Conditions> find_load_cases(const project::Project& project);
  void set_up_paper_loss();
  void set_up_balanced_loss(const field::Field& field, const std::vector<Conditions>& cases);
  void attach_loads(const std::vector<Lifts>& lifts);

  field::Location _location;
  project::SolverType _solver_type;
  Physics _physics;
  Scales _scales;
  Conditions _conditions;
  mesh::Mesh _part;
  std::shared_ptr<const fem::Space> _space;
  Vector _centre;
  Vector _softest; ///< The coefficient that the constants are for
  std::optional<PartConstants> _constants;
  Lifts _lifts;
  Integrand _loss;
  Integrand _energy;
  std::shared_ptr<const Materials> _materials;
  std::shared_ptr<const Amplitudes> _amplitudes;
  std::shared_ptr<const std::vector<FineData>> _load_cases;
  Vector _cell_stiffnesses; ///< Dimensionless, at the centre; only with weak conditions
  std::vector<Misreading> _misreadings;
};

/// Finds finite element solutions of a problem, which must outlive it. Unless the project names a
/// method, it takes the first that fits in memory: one Cholesky factor; separate factors of the
/// stress and the displacement as a preconditioner, where the loss has skew moments; or the
/// fem::IterativeMinimiser.
class Solver {
public:
  /// @param memory What the machine has, for the choice of the method
  Solver(const Problem& problem, fem::Ordering ordering, double memory = machine_memory());

  /// The function with the least loss. Several threads may call this at once.
  /// @throws std::runtime_error if round-off defeats it
  [[nodiscard]] Vector solve(const Vector& coefficient) const;
  /// The same for other amplitudes of the load cases than the sample's own.
  [[nodiscard]] Vector solve(const Vector& coefficient, const Vector& amplitudes) const;
  [[nodiscard]] fem::FactorCost cost() const;
  /// How many of the engine's threads can solve at once, each with a factor of its own.
  [[nodiscard]] int threads_that_fit() const;
  [[nodiscard]] bool is_iterative() const { return _direct.size() != 1; }

private:
  /// The plan of the factorisation of one block of the matrix.
  struct BlockPlan {
    BlockPlan(const fem::Space& space, const std::vector<bool>& fixed, fem::Block columns,
              fem::Ordering ordering)
        : block(columns), minimiser(block.dofs(space), fixed, ordering) {}

    fem::Block block;
    fem::Minimiser minimiser;
  };

  /// Leaves `_direct` empty if those factors would take more than `bytes` together.
  void plan_factors(std::initializer_list<fem::Block> blocks, const std::vector<bool>& fixed,
                    fem::Ordering ordering, double bytes);
  [[nodiscard]] Vector solve_by_factors(const Integrand& loss, const Vector& coefficient,
                                        const Vector& amplitudes) const;

  const Problem& _problem;
  /// The whole matrix, or the fluxes and the potentials apart; empty if there is `_iterative`.
  std::list<BlockPlan> _direct;
  std::unique_ptr<const fem::IterativeMinimiser> _iterative;
};

} // namespace rbno::physics
