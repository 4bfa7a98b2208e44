#pragma once

// What networks learn from. The slow parts are kept in the run folder, for any later training.

#include "rbno/learn/architecture.hpp"
#include "rbno/pipeline/stages.hpp"

namespace rbno::pipeline {

/// The project's own, but with a matrix for each sample where the table cannot give the loss.
learn::Hyperparameters plan_hyperparameters(const Simulation& simulation, Index basis_size);

/// The architecture of a simulation's network, as far as it is known before the basis is.
/// @throws InputError if the simulation does not suit the hyperparameters
learn::Architecture plan_architecture(const Simulation& simulation,
                                      const learn::Hyperparameters& hyperparameters,
                                      Index basis_size);

/// The data that a training with these hyperparameters needs. The table must outlive it.
learn::TrainingData gather_training_data(const StageContext& context,
                                         const learn::Hyperparameters& hyperparameters,
                                         const reduce::ResidualTable& table);

/// A row for each snapshot: the reduced solution that is its orthogonal projection on the basis,
/// and then its squared norm. Both are in Problem::norm().
Matrix project_snapshots(const StageContext& context);

} // namespace rbno::pipeline
