#include "rbno/learn/torch/training_setup.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/reduce/pod.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace rbno::learn {
namespace {

/// The leading principal directions of some rows, as columns.
Matrix principal_directions(const MatrixView& rows, Index count) {
  const Eigen::RowVectorXd mean = rows.colwise().mean();
  if ((rows.rowwise() - mean).norm() == 0)
    return Vector::Unit(rows.cols(), 0);
  SparseMatrix identity(rows.cols(), rows.cols());
  identity.setIdentity();
  Matrix directions =
      reduce::compute_pod(identity,
                          {rows.rows(), [&](Index i) -> Vector { return rows.row(i) - mean; }},
                          {.size = count}, {})
          .basis;
  // A checkpoint must meet the same signs on another machine.
  const Eigen::RowVectorXd signs =
      (directions.colwise().maxCoeff() + directions.colwise().minCoeff())
          .unaryExpr([](double excess) { return std::copysign(1.0, excess); });
  directions.array().rowwise() *= signs.array();
  return directions;
}

/// Shrinks those of a table's coordinates whose loss is mostly that of the heavy terms. Solutions
/// hardly vary along them, and a network's noise there would raise the estimate but not the error.
Matrix damp_heavy_directions(const Matrix& heavy_terms) {
  constexpr double least_factor = 1e-3;
  const SerialScope serial;
  // The whole loss has the identity for its matrix, so each eigenvalue is the heavy terms' share of
  // the loss along its eigenvector.
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> shares(heavy_terms);
  const Vector factors = (1 - shares.eigenvalues().array()).square().max(least_factor);
  return shares.eigenvectors() * factors.asDiagonal() * shares.eigenvectors().transpose();
}

class SetupMaker {
public:
  SetupMaker(const TrainingData& data, const Hyperparameters& hyperparameters, at::Device device)
      : _data(data), _hyperparameters(hyperparameters), _device(device),
        _held_out(hyperparameters.held_out(data.values.rows())),
        _examples(std::min(data.values.rows() - _held_out, hyperparameters.training_samples)),
        _centre(data.field.features(data.field.values(data.field.centre())).transpose()) {
    _setup.network.architecture = {.type = hyperparameters.type,
                                   .outputs = data.table.size(),
                                   .width = hyperparameters.width,
                                   .blocks = hyperparameters.blocks,
                                   .modes = hyperparameters.modes,
                                   .raster = data.raster};
  }

  TrainingSetup make(const Progress& progress) {
    TrainedNetwork& network = _setup.network;
    const bool has_image = takes_image(_hyperparameters.type);
    if (!has_image)
      choose_features();
    const InputMap to_inputs = make_input_map(network, _centre, _device);
    SampleSets fields;
    SampleSets snapshots;
    std::vector<Samples*> sets;
    if (_hyperparameters.uses_residual()) {
      fields = draw_samples(_data, to_inputs, _hyperparameters, _device, progress);
      sets = {&fields.training, &fields.validation};
    }
    if (_hyperparameters.uses_snapshots()) {
      snapshots = split(to_inputs(_data.values));
      sets.insert(sets.end(), {&snapshots.training, &snapshots.validation});
    }
    if (has_image)
      standardise(network.architecture.raster, sets);
    else
      standardise(network.encoder, sets);

    if (_hyperparameters.loss == project::Loss::grid)
      aim_at_vertices(snapshots);
    else if (_data.table.loads() > 0)
      aim_at_responses(fields);
    else
      aim_at_basis(fields, snapshots);
    return std::move(_setup);
  }

private:
  void choose_features() {
    const Matrix modes =
        _hyperparameters.type == project::NetworkType::pca
            ? principal_directions(Matrix(_data.values.topRows(_examples).array().log()),
                                   _hyperparameters.modes)
            : _data.modes;
    _setup.network.encoder = centred_map(modes, _centre);
    _setup.network.architecture.inputs = modes.cols();
  }

  /// @param inputs A row for each snapshot
  [[nodiscard]] SampleSets split(const at::Tensor& inputs) const {
    return {{inputs.slice(0, 0, _examples)}, {inputs.slice(0, inputs.size(0) - _held_out)}};
  }

  void add_labels(const at::Tensor& map, SampleSets sets, const Matrix& labels,
                  const Vector& factors) {
    const SampleSets parts = split(at::cat(
        {reduce::to_floats(labels, _device), reduce::to_floats<double>(factors, _device)}, 1));
    sets.training.data = parts.training.inputs;
    sets.validation.data = parts.validation.inputs;
    _setup.criteria.push_back(make_label_criterion(map, sets, _hyperparameters));
  }

  /// @param shape That of each sample's answers
  void find_typical_loss(std::vector<Index> shape) {
    const SerialScope serial;
    const Minibatch batch = _setup.criteria.front()->training_batch(0);
    shape.insert(shape.begin(), batch.inputs.size(0));
    const at::Tensor zeros = at::zeros(shape, batch.inputs.options());
    _setup.typical_loss = std::max(batch.losses(zeros, 0).mean().item<double>(), 1e-24);
  }

  /// With parameters, answers are the table's free coordinates for each load mode at unit weight.
  void aim_at_responses(const SampleSets& fields) {
    const reduce::ResidualTable& table = _data.table;
    const Index free = table.free_size();
    const Index loads = table.stressing_loads;
    _setup.unit = table.unit;
    _setup.criteria.push_back(make_residual_criterion(table, fields, _hyperparameters));
    find_typical_loss({loads, free});
    const Matrix map = std::sqrt(_setup.typical_loss / static_cast<double>(free)) *
                       damp_heavy_directions(_data.heavy_terms.topLeftCorner(free, free));
    TrainedNetwork& network = _setup.network;
    network.architecture.outputs = loads * free;
    network.decoder.setZero(free + 1, free);
    network.decoder.topRows(free) =
        map.lazyProduct(table.coordinates.topLeftCorner(free, free)) / std::sqrt(table.unit);
    _setup.to_answers = [floats = reduce::to_floats(map, _device), loads,
                         free](const at::Tensor& outputs) {
      return outputs.view({-1, free}).mm(floats).view({-1, loads, free});
    };
  }

  /// Answers are the table's coordinates. Without heavy terms, the distance to a label is that in
  /// the H norm.
  void aim_at_basis(const SampleSets& fields, const SampleSets& snapshots) {
    const reduce::ResidualTable& table = _data.table;
    const Index size = table.size();
    const Matrix directions = table.coordinates.topRows(size);
    const Eigen::RowVectorXd origin = table.coordinates.row(size);
    const double length = std::sqrt(table.unit);
    const bool has_heavy_terms = _data.heavy_terms.size() > 0;
    _setup.unit = table.unit;
    if (_hyperparameters.uses_residual())
      _setup.criteria.push_back(make_residual_criterion(table, fields, _hyperparameters));
    const auto inverse = [&]() -> Matrix {
      const SerialScope serial;
      return directions.inverse();
    };
    const Vector ones = Vector::Ones(_data.labels.rows());
    if (_hyperparameters.uses_snapshots() && has_heavy_terms)
      add_labels({}, snapshots, (_data.labels.rowwise() - origin).eval().lazyProduct(inverse()),
                 ones);
    else if (_hyperparameters.uses_snapshots())
      add_labels(reduce::to_floats<double>(directions / length, _device), snapshots,
                 (_data.labels.rowwise() - origin) / length, ones);
    find_typical_loss({size});

    Matrix& decoder = _setup.network.decoder;
    // At this scale, outputs of size 1 change the loss by about the typical loss.
    const double scale = std::sqrt(_setup.typical_loss / static_cast<double>(size));
    decoder = table.coordinates;
    if (has_heavy_terms) {
      const Matrix map = scale * damp_heavy_directions(_data.heavy_terms);
      decoder.topRows(size) = map.lazyProduct(directions);
      _setup.to_answers = [floats = reduce::to_floats(map, _device)](const at::Tensor& outputs) {
        return outputs.mm(floats);
      };
      return;
    }
    if (!_hyperparameters.is_plain) {
      decoder.topRows(size) *= scale;
      _setup.to_answers = [scale](const at::Tensor& outputs) { return scale * outputs; };
      return;
    }
    // The factor is 1 for the paper's problems, and brings any other loads to their range.
    decoder = length / std::clamp(length, 0.01, 100.0) * Matrix::Identity(size + 1, size);
    const SerialScope serial;
    const Matrix back = inverse();
    _setup.to_answers = [map = reduce::to_floats<double>(decoder.topRows(size) * back, _device),
                         shift = reduce::to_floats<double>(-origin * back, _device)](
                            const at::Tensor& outputs) { return at::addmm(shift, outputs, map); };
  }

  /// Answers are differences from the mean snapshot, or their principal components, with a mean
  /// square of 1. Losses are squared errors over the square of a snapshot: for the Fourier network
  /// each sample's own, and otherwise the mean.
  void aim_at_vertices(const SampleSets& snapshots) {
    TrainedNetwork& network = _setup.network;
    const bool is_fourier = _hyperparameters.type == project::NetworkType::fourier;
    const auto examples = _data.labels.topRows(_examples);
    const Eigen::RowVectorXd mean = examples.colwise().mean();
    Matrix labels = _data.labels.rowwise() - mean;
    Vector squares = _data.labels.rowwise().squaredNorm();
    Matrix directions = Matrix::Ones(labels.cols(), 1);
    if (!is_fourier) {
      directions = principal_directions(examples, _data.table.size());
      labels *= directions;
      squares.setConstant(squares.mean());
    }
    const double spread = std::sqrt(labels.topRows(_examples).array().square().mean());
    const double scale = spread > 0 ? spread : mean.norm();
    add_labels({}, snapshots, labels / scale, scale * scale * squares.cwiseInverse());
    find_typical_loss({labels.cols()});

    network.gives_vertices = true;
    network.architecture.outputs =
        is_fourier ? labels.cols() / _data.raster.neighbours.rows() : labels.cols();
    network.decoder.resize(directions.cols() + 1, directions.rows());
    network.decoder << scale * directions.transpose(), mean;
    _setup.to_answers = [](const at::Tensor& outputs) { return outputs; };
  }

  const TrainingData& _data;
  const Hyperparameters& _hyperparameters;
  at::Device _device;
  Index _held_out;
  Index _examples; ///< The snapshots to train on
  Vector _centre;
  TrainingSetup _setup;
};

} // namespace

TrainingSetup make_training_setup(const TrainingData& data, const Hyperparameters& hyperparameters,
                                  at::Device device, const Progress& progress) {
  return SetupMaker(data, hyperparameters, device).make(progress);
}

} // namespace rbno::learn
