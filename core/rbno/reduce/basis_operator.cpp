#include "rbno/reduce/basis_operator.hpp"

#include "rbno/base/shapes.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/reduce/backend.hpp"
#include "rbno/reduce/device_checks.hpp"
#include "rbno/reduce/table_loss.hpp"

namespace rbno::reduce {
namespace {

class CpuOperator final : public BasisOperator {
public:
  CpuOperator(const physics::Integrand& loss, const MatrixView& basis, const ResidualTable& table)
      : _loss(loss), _basis(basis), _table(table) {
    require_shapes(basis.rows() == loss.space->size() + table.loads() &&
                   basis.cols() == table.size());
  }

  [[nodiscard]] Matrix expand(const Matrix& reduced) const override {
    require_shapes(reduced.cols() == _basis.cols());
    Matrix functions = large_array(_basis.rows(), reduced.rows());
    functions.noalias() = _basis * reduced.transpose();
    return functions;
  }

  [[nodiscard]] FullSolutions expand(const Matrix& coefficients,
                                     const Matrix& reduced) const override {
    FullSolutions result{expand(reduced)};
    result.losses = physics::integrate(_loss, coefficients, result.functions);
    return result;
  }

  [[nodiscard]] Vector losses(const Matrix& coefficients, const Matrix& reduced) const override {
    return expand(coefficients, reduced).losses;
  }

  [[nodiscard]] std::unique_ptr<ReducedSystems>
  make_systems(const Matrix& coefficients, const FloatMatrix& log_ratios) const override {
    return std::make_unique<Systems>(*this, coefficients, log_ratios);
  }

private:
  class Systems final : public ReducedSystems {
  public:
    Systems(const CpuOperator& owner, Matrix coefficients, const FloatMatrix& log_ratios)
        : _owner(owner), _coefficients(std::move(coefficients)), _ratios(log_ratios.array().exp()) {
    }

    [[nodiscard]] Start evaluate(const Matrix& reduced) const override {
      const FullSolutions full = _owner.expand(_coefficients, reduced);
      return {full.losses,
              physics::half_gradients(_owner._loss, _coefficients, full.functions).transpose() *
                  _owner._basis};
    }

    [[nodiscard]] Matrix apply_matrix(const Matrix& directions) const override {
      return physics::apply_matrix(_owner._loss, _coefficients, _owner.expand(directions))
                 .transpose() *
             _owner._basis;
    }

    [[nodiscard]] FloatMatrix solve_table(const FloatMatrix& right,
                                          double tolerance) const override {
      return _owner._table.solve(right, _ratios, tolerance);
    }

    void keep(const std::vector<Index>& rows) override {
      _coefficients = _coefficients(Eigen::all, rows).eval();
      _ratios = _ratios(rows, Eigen::all).eval();
    }

  private:
    const CpuOperator& _owner;
    Matrix _coefficients;
    FloatMatrix _ratios;
  };

  const physics::Integrand& _loss;
  MatrixView _basis;
  TableLoss _table;
};

} // namespace

std::unique_ptr<BasisOperator> make_basis_operator(const physics::Integrand& loss,
                                                   const MatrixView& basis,
                                                   const ResidualTable& table,
                                                   const Device& device) {
  if (device_for(loss, device).is_cpu())
    return std::make_unique<CpuOperator>(loss, basis, table);
  return backend().make_basis_operator(loss, basis, table, device);
}

} // namespace rbno::reduce
