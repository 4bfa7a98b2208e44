#include "ui/panels/widgets.hpp"

#include <QStyle>
#include <QStyledItemDelegate>
#include <QWheelEvent>

namespace rbno::ui {
namespace {

template <typename Widget>
class Steady : public Widget {
protected:
  void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

} // namespace

QLabel* make_label(const QString& text, const char* kind) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  label->setProperty("kind", kind);
  return label;
}

QLabel* make_paragraph(const QString& text, const char* kind) {
  QLabel* label = make_label(text, kind);
  label->setWordWrap(true);
  label->setMinimumWidth(1);
  label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  label->setFocusPolicy(Qt::NoFocus);
  return label;
}

QPushButton* make_button(const QString& name, const QString& text, const QString& tip,
                         const std::function<void()>& action, const QIcon& icon) {
  auto* button = new QPushButton(icon, text);
  button->setObjectName(name);
  button->setAccessibleName(text.isEmpty() ? tip : text);
  button->setAutoDefault(false);
  set_tip(*button, tip);
  QObject::connect(button, &QPushButton::clicked, button, action);
  return button;
}

QComboBox* make_menu(const QString& name, const QString& tip) {
  auto* menu = new Steady<QComboBox>;
  menu->setObjectName(name);
  menu->setFocusPolicy(Qt::StrongFocus);
  menu->setItemDelegate(new QStyledItemDelegate(menu));
  menu->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  menu->setMaxVisibleItems(20);
  set_tip(*menu, tip);
  return menu;
}

void fill_menu(QComboBox& menu, const QStringList& items) {
  const QString chosen = menu.currentText();
  menu.clear();
  menu.addItems(items);
  menu.setCurrentIndex(std::max(0, menu.findText(chosen)));
}

QSlider* make_slider(const QString& name, const QString& tip, int low, int high) {
  auto* slider = new Steady<QSlider>;
  slider->setObjectName(name);
  slider->setOrientation(Qt::Horizontal);
  slider->setRange(low, high);
  slider->setFocusPolicy(Qt::StrongFocus);
  set_tip(*slider, tip);
  return slider;
}

QWidget* stack_up(QBoxLayout::Direction direction,
                  std::initializer_list<std::pair<QWidget*, int>> parts) {
  auto* whole = new QWidget;
  auto* layout = new QBoxLayout(direction, whole);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(0);
  for (const auto& [widget, stretch] : parts)
    layout->addWidget(widget, stretch);
  return whole;
}

void set_tip(QWidget& widget, const QString& tip) {
  widget.setToolTip(tip.isEmpty() ? tip : "<qt>" + tip.toHtmlEscaped());
}

void set_style(QWidget& widget, const char* property, const QVariant& value) {
  if (widget.property(property) == value)
    return;
  widget.setProperty(property, value);
  widget.style()->unpolish(&widget);
  widget.style()->polish(&widget);
  widget.update();
}

QString format_count(qint64 count) {
  return QLocale(QLocale::English).toString(count);
}

} // namespace rbno::ui
