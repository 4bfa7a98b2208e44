#pragma once

#include <QString>

#include <filesystem>
#include <functional>

namespace rbno::ui {

/// A file that the export dialog can offer.
struct Offer {
  QString text;
  QString file; ///< The name to suggest, with its ending
  /// Called on a worker thread.
  std::function<void(const std::filesystem::path&)> write;
};

} // namespace rbno::ui
