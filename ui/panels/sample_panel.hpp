#pragma once

#include "ui/document/document.hpp"

#include <QWidget>

class QComboBox;
class QLabel;
class QSpinBox;

namespace rbno::ui {

class Triptych;

/// Shows draws of the material until there are results, and then any test sample of them.
class SamplePanel : public QWidget {
public:
  explicit SamplePanel(Document& document, QWidget* parent = nullptr);

private:
  void show_preview(const Preview& preview);
  void show_comparison(const Comparison& comparison);
  void show_chosen_field();

  Document& _document;
  QLabel* _heading;
  QSpinBox* _sample;
  QComboBox* _field;
  QLabel* _caption;
  Triptych* _views;
  Comparison _comparison;
};

} // namespace rbno::ui
