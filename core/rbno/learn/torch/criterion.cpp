#include "rbno/learn/torch/criterion.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/reduce/torch/tensor_table.hpp"

namespace rbno::learn {
namespace {

constexpr Index validation_points = 4096;

/// The table's coordinates for some loads.
/// @param responses Shape (samples, load modes that cause a flux, free coordinates)
at::Tensor superpose(const at::Tensor& responses, const at::Tensor& loads) {
  return at::cat({(loads.narrow(1, 0, responses.size(1)).unsqueeze(2) * responses).sum(1), loads},
                 1);
}

/// Chooses the samples, and leaves their loss to the kinds below.
class SampledCriterion : public Criterion {
public:
  SampledCriterion(SampleSets sets, const Hyperparameters& hyperparameters)
      : _sets(std::move(sets)), _hyperparameters(hyperparameters) {}

  [[nodiscard]] Minibatch training_batch(Index step) const override {
    Random random(_hyperparameters.seed, Stream::batches, step);
    const Samples& set = _sets.training;
    const at::Tensor samples = reduce::to_indices(
        choose_samples(_hyperparameters, set.size(), step, random), set.inputs.device());
    return make_batch(set, samples, set.inputs.index_select(0, samples),
                      make_loss(_hyperparameters.points, random));
  }

  [[nodiscard]] Minibatch validation_batch() const override {
    Random random = validation_random();
    return make_batch(_sets.validation, validation_samples(), _sets.validation.inputs,
                      make_loss(validation_points, random));
  }

protected:
  /// The losses of answers, from all the data of a set and the numbers of their samples in it.
  using LossFunction = std::function<at::Tensor(const at::Tensor& answers, const at::Tensor& data,
                                                const at::Tensor& samples)>;
  /// @param points How many to draw, for a loss that is sampled
  [[nodiscard]] virtual LossFunction make_loss(Index points, Random& random) const = 0;

  [[nodiscard]] Random validation_random() const {
    return {_hyperparameters.seed, Stream::quadrature, 1};
  }

  /// The mean over the validation samples of `least(data, samples)`.
  [[nodiscard]] double
  validation_mean(const std::function<at::Tensor(const at::Tensor&, const at::Tensor&)>& least,
                  const Heartbeat& heartbeat) const {
    const at::Tensor samples = validation_samples();
    Matrix losses(samples.size(0), 1);
    reduce::for_blocks(samples.device(), losses.rows(), 64, [&](Index first, Index size) {
      const SerialScope serial;
      if (heartbeat)
        heartbeat();
      losses.middleRows(first, size) = reduce::to_matrix(
          least(_sets.validation.data, samples.narrow(0, first, size)).unsqueeze(1));
    });
    return losses.mean();
  }

  /// Undefined without parameters.
  [[nodiscard]] at::Tensor validation_loads(const at::Tensor& samples) const {
    const at::Tensor& loads = _sets.validation.loads;
    return loads.defined() ? loads.index_select(0, samples) : loads;
  }

private:
  [[nodiscard]] at::Tensor validation_samples() const {
    return at::arange(_sets.validation.size(), _sets.validation.inputs.options().dtype(at::kLong));
  }

  static Minibatch make_batch(const Samples& set, const at::Tensor& samples,
                              const at::Tensor& inputs, const LossFunction& losses) {
    return {inputs, [&set, samples, losses](const at::Tensor& answers, Index first) {
              const at::Tensor own = samples.narrow(0, first, answers.size(0));
              return losses(set.loads.defined() ? superpose(answers, set.loads.index_select(0, own))
                                                : answers,
                            set.data, own);
            }};
  }

  SampleSets _sets;
  Hyperparameters _hyperparameters;
};

/// The residual loss from a fresh sample of the table's points at each step.
class TableCriterion final : public SampledCriterion {
public:
  TableCriterion(const reduce::ResidualTable& table, const SampleSets& sets,
                 const Hyperparameters& hyperparameters)
      : SampledCriterion(sets, hyperparameters), _table(table),
        _device(sets.training.inputs.device()), _tensors(table, _device) {}

  [[nodiscard]] double validation_floor(const Heartbeat& heartbeat) const override {
    Random random = validation_random();
    const Selection chosen = select(validation_points, random);
    return validation_mean(
        [&](const at::Tensor& data, const at::Tensor& samples) {
          return chosen.table.least_losses(chosen.log_ratios(data, samples),
                                           validation_loads(samples));
        },
        heartbeat);
  }

private:
  struct Selection {
    reduce::TensorTable table;
    at::Tensor points;

    [[nodiscard]] at::Tensor log_ratios(const at::Tensor& data, const at::Tensor& samples) const {
      return data.index({samples.unsqueeze(1), points}).to(at::kFloat);
    }
  };

  [[nodiscard]] Selection select(Index points, Random& random) const {
    const reduce::PointSample sample = _table.sample(points, random);
    return {_tensors.select(sample), reduce::to_indices(sample.points, _device)};
  }

  [[nodiscard]] LossFunction make_loss(Index points, Random& random) const override {
    return [chosen = select(points, random)](const at::Tensor& answers, const at::Tensor& data,
                                             const at::Tensor& samples) {
      return chosen.table.losses(answers, chosen.log_ratios(data, samples));
    };
  }

  const reduce::ResidualTable& _table;
  at::Device _device;
  reduce::TensorTable _tensors;
};

/// The exact residual loss h G h', from each sample's own matrix G.
class MatrixCriterion final : public SampledCriterion {
public:
  MatrixCriterion(Index size, SampleSets sets, const Hyperparameters& hyperparameters)
      : SampledCriterion(std::move(sets), hyperparameters), _size(size) {}

  [[nodiscard]] double validation_floor(const Heartbeat& heartbeat) const override {
    return validation_mean(
        [this](const at::Tensor& data, const at::Tensor& samples) {
          const at::Tensor forms = matrices(data, samples).to(at::kDouble);
          const at::Tensor loads = validation_loads(samples);
          const at::Tensor given = loads.defined() ? loads.to(at::kDouble)
                                                   : at::zeros({forms.size(0), 0}, forms.options());
          const Index free = _size - given.size(1);
          const at::Tensor top = forms.slice(1, 0, free);
          const at::Tensor best = -at::linalg_solve(
              top.slice(2, 0, free),
              top.slice(2, free).bmm(at::constant_pad_nd(given, {0, 1}, 1).unsqueeze(2)));
          return evaluate(forms, at::cat({best.squeeze(2), given}, 1));
        },
        heartbeat);
  }

private:
  [[nodiscard]] at::Tensor matrices(const at::Tensor& data, const at::Tensor& samples) const {
    return data.index_select(0, samples).view({-1, _size + 1, _size + 1});
  }

  static at::Tensor evaluate(const at::Tensor& forms, const at::Tensor& answers) {
    const at::Tensor h = at::constant_pad_nd(answers, {0, 1}, 1).unsqueeze(1);
    return (h.bmm(forms) * h).sum({1, 2}).clamp_min(0);
  }

  [[nodiscard]] LossFunction make_loss(Index /*points*/, Random& /*random*/) const override {
    return [this](const at::Tensor& answers, const at::Tensor& data, const at::Tensor& samples) {
      return evaluate(matrices(data, samples), answers);
    };
  }

  Index _size;
};

/// The weighted squared distance from labels.
class LabelCriterion final : public SampledCriterion {
public:
  LabelCriterion(at::Tensor map, SampleSets sets, const Hyperparameters& hyperparameters)
      : SampledCriterion(std::move(sets), hyperparameters), _map(std::move(map)) {}

  [[nodiscard]] double validation_floor(const Heartbeat& /*heartbeat*/) const override { return 0; }

private:
  [[nodiscard]] LossFunction make_loss(Index /*points*/, Random& /*random*/) const override {
    return [this](const at::Tensor& answers, const at::Tensor& data, const at::Tensor& samples) {
      const at::Tensor labels = data.index_select(0, samples);
      const at::Tensor misses =
          (_map.defined() ? answers.mm(_map) : answers) - labels.slice(1, 0, -1);
      return misses.square().sum(1) * labels.select(1, -1);
    };
  }

  at::Tensor _map;
};

} // namespace

std::unique_ptr<Criterion> make_residual_criterion(const reduce::ResidualTable& table,
                                                   SampleSets sets,
                                                   const Hyperparameters& hyperparameters) {
  if (hyperparameters.uses_matrices())
    return std::make_unique<MatrixCriterion>(table.size(), std::move(sets), hyperparameters);
  return std::make_unique<TableCriterion>(table, sets, hyperparameters);
}

std::unique_ptr<Criterion> make_label_criterion(at::Tensor map, SampleSets sets,
                                                const Hyperparameters& hyperparameters) {
  return std::make_unique<LabelCriterion>(std::move(map), std::move(sets), hyperparameters);
}

} // namespace rbno::learn
