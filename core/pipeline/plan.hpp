#pragma once

#include "rbno/pipeline/solutions.hpp"
#include "rbno/pipeline/stage.hpp"

namespace rbno::pipeline {

/// Where the work for a case is kept in a run folder, and what of it is there. Only reads.
class Plan {
public:
  /// The case must outlive the plan.
  /// @throws InputError if the folder is of another format
  Plan(const Case& subject, std::filesystem::path folder);

  [[nodiscard]] const Case& subject() const { return _case; }
  [[nodiscard]] const std::filesystem::path& folder() const { return _folder; }

  [[nodiscard]] bool is_finished(Stage stage) const;
  /// @throws InputError if the user has files where a run would put its own
  void require_room() const;

  [[nodiscard]] SolutionSet snapshots() const;
  [[nodiscard]] store::StageFolder basis() const;
  /// The field's leading modes, which any training with as many shares.
  [[nodiscard]] store::StageFolder modes(Index count) const;
  /// Belongs to the basis that is stored now.
  [[nodiscard]] store::StageFolder model() const;
  [[nodiscard]] SolutionSet test_solutions(int order) const;
  /// Belongs to the model that is stored now.
  [[nodiscard]] store::StageFolder scores() const;

private:
  const Case& _case;
  std::filesystem::path _folder;
};

} // namespace rbno::pipeline
