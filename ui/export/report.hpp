#pragma once

#include "ui/jobs/findings.hpp"

namespace rbno::ui {

/// The content of files, by their names.
using Files = std::map<QString, QByteArray>;

/// One page of HTML that needs no other file: the summary, the set-up, the figures and the tables.
/// @param pictures Those of bundle.hpp
QByteArray make_report(const Results& results, const Settings& settings, const Files& pictures);

} // namespace rbno::ui
