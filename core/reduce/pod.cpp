#include "rbno/reduce/pod.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/reduce/tensor.hpp"

#include <Eigen/Cholesky>

namespace rbno::reduce {
namespace {

/// Reads the snapshots in blocks of about 256 MB, one snapshot to a row.
class BlockReader {
public:
  BlockReader(const Snapshots& snapshots, Index dofs)
      : _snapshots(snapshots), _size(std::min(snapshots.count, 1 + (Index{1} << 25) / dofs)),
        _rows(_size, dofs) {}

  [[nodiscard]] Index blocks() const { return (_snapshots.count + _size - 1) / _size; }
  [[nodiscard]] Index first(Index block) const { return block * _size; }
  [[nodiscard]] Index size(Index block) const {
    return std::min(_size, _snapshots.count - first(block));
  }

  /// Valid until the next call.
  const Matrix& read(Index block) {
    parallel_for(size(block), [&](Index i) { _rows.row(i) = _snapshots.read(first(block) + i); });
    return _rows;
  }
  at::Tensor read(Index block, at::Device device) {
    return view_of(read(block)).narrow(0, 0, size(block)).to(device);
  }

private:
  const Snapshots& _snapshots;
  Index _size;
  Matrix _rows;
};

/// The upper triangle of S X S' / count.
at::Tensor correlate(const SparseMatrix& inner_product, BlockReader& reader, Index count,
                     at::Device device, Task& task) {
  const at::Tensor correlation = at::zeros({count, count}, at::dtype(at::kDouble).device(device));
  Matrix products(reader.size(0), inner_product.rows());
  for (Index j = 0; j < reader.blocks(); ++j) {
    const Matrix& rows = reader.read(j);
    parallel_blocks(reader.size(j), 8, [&](Index first, Index size) {
      const Matrix columns = rows.middleRows(first, size).transpose();
      products.middleRows(first, size) = Matrix(inner_product * columns).transpose();
    });
    const at::Tensor right = view_of(products).narrow(0, 0, reader.size(j)).to(device).t();
    for (Index i = 0; i <= j; ++i) {
      correlation.narrow(0, reader.first(i), reader.size(i))
          .narrow(1, reader.first(j), reader.size(j))
          .copy_(reader.read(i, device).mm(right));
      task.advance();
    }
  }
  return correlation / count;
}

/// On one thread: more would change the round-off, and with it the signs of the vectors.
std::tuple<at::Tensor, at::Tensor> eigenpairs(const at::Tensor& upper) {
  const SerialScope serial;
  return at::linalg_eigh(upper, "U");
}

Index choose_size(const Vector& eigenvalues, const project::Basis& settings) {
  // Only round-off makes an eigenvalue negative, so that shows its level.
  const double noise = std::max(1e-13 * eigenvalues[0], -10 * eigenvalues.minCoeff());
  const Index sound = (eigenvalues.array() > noise).count();
  if (sound == 0)
    throw std::runtime_error("every snapshot is zero. Add a source or boundary data.");
  if (!settings.tolerance)
    return std::min(settings.size, sound);
  Index size = sound;
  for (double tail = 0; size > 1; --size) {
    tail += eigenvalues[size - 1];
    if (tail > *settings.tolerance * eigenvalues.sum())
      break;
  }
  return size;
}

/// The method of snapshots squares the condition number, which costs the last vectors their
/// orthogonality. One pass of Cholesky QR restores it.
void orthonormalise(const SparseMatrix& inner_product, Pod& pod) {
  constexpr Index block = 4096;
  Matrix& basis = pod.basis;
  Matrix gram = Matrix::Zero(basis.cols(), basis.cols());
  Matrix products(block, basis.cols());
  for (Index first = 0; first < basis.rows(); first += block) {
    const Index size = std::min(block, basis.rows() - first);
    parallel_blocks(size, 256, [&](Index row, Index rows) {
      products.middleRows(row, rows).noalias() =
          inner_product.middleRows(first + row, rows) * basis;
    });
    gram.noalias() += basis.middleRows(first, size).transpose() * products.topRows(size);
  }
  const Eigen::LLT<Matrix> factor(gram);
  parallel_blocks(basis.rows(), block, [&](Index first, Index size) {
    factor.matrixU().solveInPlace<Eigen::OnTheRight>(basis.middleRows(first, size));
  });
  pod.mean = factor.matrixU() * pod.mean;
}

} // namespace

Pod compute_pod(const SparseMatrix& inner_product, const Snapshots& snapshots,
                const project::Basis& settings, const Device& device, const Progress& progress) {
  const at::Device where = to_torch(device);
  BlockReader reader(snapshots, inner_product.rows());
  const Index blocks = reader.blocks();
  constexpr Index parts_per_product = 3;
  Task task(progress, "basis", blocks * (blocks + 1) / 2 + 2 * parts_per_product * blocks);

  const auto [ascending, vectors] =
      eigenpairs(correlate(inner_product, reader, snapshots.count, where, task));
  const at::Tensor values = ascending.flip(0);
  Pod pod{.eigenvalues = to_matrix(values.unsqueeze(1))};
  const Index size = choose_size(pod.eigenvalues, settings);
  pod.eigenvalues = pod.eigenvalues.cwiseMax(0);

  const at::Tensor leading = vectors.flip(1).narrow(1, 0, size);
  const at::Tensor lengths = (values.narrow(0, 0, size) * snapshots.count).sqrt();
  const at::Tensor mixture = leading / lengths;
  pod.mean = to_matrix((leading.mean(0) * lengths).unsqueeze(1));
  pod.basis = Matrix::Zero(inner_product.rows(), size);
  at::Tensor basis = view_of(pod.basis).to(where);
  for (Index block = 0; block < blocks; ++block) {
    basis.addmm_(reader.read(block, where).t(),
                 mixture.narrow(0, reader.first(block), reader.size(block)));
    task.advance(parts_per_product);
  }
  if (!where.is_cpu())
    view_of(pod.basis).copy_(basis);
  orthonormalise(inner_product, pod);
  task.advance(parts_per_product * blocks);
  return pod;
}

} // namespace rbno::reduce
