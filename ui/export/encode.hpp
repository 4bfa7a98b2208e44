#pragma once

#include "ui/scene/chart.hpp"

#include <QImage>

#include <filesystem>

namespace rbno::ui {

QByteArray to_png(const QImage& image);

/// The chart on white. Only for the window's thread.
/// @param format `png`, `svg`, `pdf` or `csv`
/// @param size In pixels; of a drawing it sets the shape alone
QByteArray encode_chart(const Chart& chart, const QString& format, QSize size);

/// Makes the folder if need be, and replaces the file in one step.
/// @throws std::system_error
void write_file(const std::filesystem::path& path, const QByteArray& bytes);

} // namespace rbno::ui
