#pragma once

// The studies and their tables in the user's words.

#include "rbno/study/kind.hpp"
#include "rbno/study/result.hpp"

#include <QString>

namespace rbno::ui {

struct StudyText {
  QString title;
  QString question; ///< That it answers
  QString method;
  QString reading; ///< How to read its result
};

StudyText study_text(study::Kind kind);

struct ColumnText {
  QString title;
  QString meaning;
};

ColumnText column_text(study::Kind kind, const std::string& key);

/// A number to three digits, or one of the engine's words.
QString cell_text(const study::Json& cell);

} // namespace rbno::ui
