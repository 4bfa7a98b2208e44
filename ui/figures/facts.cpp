#include "ui/figures/facts.hpp"

namespace rbno::ui {
namespace {

QString describe_value(const Vector& value) {
  QStringList parts;
  // Beside the largest component, one of the size of round-off is zero.
  for (const double component : value)
    parts.append(
        format_number(std::abs(component) < 1e-12 * value.cwiseAbs().maxCoeff() ? 0 : component));
  return parts.size() == 1 ? parts[0] : QString("(%1)").arg(parts.join(", "));
}

} // namespace

QString percent(double share) {
  return qt(analysis::describe_share(share));
}

QStringList describe_quantities(const pipeline::Case& subject, const Vector& numbers) {
  QStringList texts;
  for (Index first = 0; const analysis::Quantity& quantity : subject.quantities()) {
    texts.append(describe_value(numbers.segment(first, quantity.size())));
    first += quantity.size();
  }
  return texts;
}

Facts test_facts(const Results& results) {
  const analysis::TestSummary& test = results.summary;
  const std::array<double, 3>& shares = results.verdict.shares;
  const auto added = [&](analysis::Limit limit) {
    return percent(shares.at(static_cast<std::size_t>(limit)));
  };
  return {{QObject::tr("Error, H norm"), percent(test.relative_h_error),
           QObject::tr("Of the solution and its flux with their derivatives, relative to the "
                       "solution less its lifts.")},
          {QObject::tr("Error, L2 norm"), percent(test.relative_l2_error),
           QObject::tr("The same without the derivatives.")},
          {QObject::tr("Error ÷ estimate"),
           QObject::tr("%1 (median)").arg(format_number(test.ratio_median, 3)),
           QObject::tr("The error in the H norm over the root of the loss.")},
          {QObject::tr("Mean loss"), format_number(test.loss),
           QObject::tr(
               "How far the predictions are from satisfying the equation, over the whole mesh.")},
          {QObject::tr("   due to mesh"), added(analysis::Limit::mesh),
           QObject::tr("The finite element solutions have a mean loss of %1.")
               .arg(format_number(test.fe_loss))},
          {QObject::tr("   due to basis"), added(analysis::Limit::basis),
           QObject::tr("The best sums of the %1 basis functions have a mean loss of %2.")
               .arg(results.curves.basis_size)
               .arg(format_number(test.rb_loss))},
          {QObject::tr("   due to network"), added(analysis::Limit::network),
           QObject::tr("What the network adds by missing those sums.")}};
}

Facts sample_facts(const Comparison& comparison) {
  const analysis::Score& score = comparison.score;
  Facts facts{{QObject::tr("Estimated error"), percent(std::sqrt(score.loss) / score.h_norm),
               QObject::tr("The root of the loss, which needs no reference solution, relative to "
                           "the solution's size.")},
              {QObject::tr("Measured error"), percent(score.h_error / score.h_norm),
               QObject::tr("Against the reference, in the H norm.")}};
  const pipeline::Case& subject = comparison.results->model->subject;
  const QStringList predicted = describe_quantities(subject, comparison.predicted_quantities);
  const QStringList exact = describe_quantities(subject, comparison.reference_quantities);
  for (int i = 0; i < predicted.size(); ++i)
    facts.push_back({qt(subject.quantities()[i].name()), predicted[i],
                     QObject::tr("The prediction. The reference is %1.").arg(exact[i])});
  return facts;
}

} // namespace rbno::ui
