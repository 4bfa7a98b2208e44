#include "ui/theme/icons.hpp"

#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>

#include <functional>

namespace rbno::ui {
namespace {

class TintedIcon : public QIconEngine {
public:
  TintedIcon(const QString& name, std::function<QColor()> tint) : _tint(std::move(tint)) {
    QFile file(":/icons/" + name + ".svg");
    file.open(QIODevice::ReadOnly);
    _drawing = file.readAll();
  }

  [[nodiscard]] QIconEngine* clone() const override { return new TintedIcon(*this); }

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State) override {
    const Theme& theme = Theme::current();
    const QColor colour =
        mode == QIcon::Disabled ? blend(theme.quiet, theme.window, 0.5F) : _tint();
    QSvgRenderer(QByteArray(_drawing).replace("currentColor", colour.name().toLatin1()))
        .render(painter, rect);
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap picture(size);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    paint(&painter, picture.rect(), mode, state);
    return picture;
  }

private:
  QByteArray _drawing;
  std::function<QColor()> _tint;
};

} // namespace

QIcon themed_icon(const QString& name, QColor Theme::*colour) {
  return QIcon(new TintedIcon(name, [colour] { return Theme::current().*colour; }));
}

QIcon series_icon(const QString& name, int series) {
  return QIcon(new TintedIcon(name, [series] { return Theme::current().series_colour(series); }));
}

} // namespace rbno::ui
