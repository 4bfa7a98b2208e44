#include "ui/export/encode.hpp"

#include "ui/scene/painter.hpp"

#include "rbno/store/atomic_file.hpp"

#include <QBuffer>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace rbno::ui {
namespace {

void paint_chart(QPaintDevice& device, const Chart& chart, QSizeF page) {
  QGraphicsScene scene;
  auto* item = new QChart;
  scene.addItem(item);
  draw_chart(*item, chart, Theme::light(), export_font(), page);
  item->resize(page);
  item->layout()->activate();
  item->legend()->layout()->activate();
  QPainter painter(&device);
  painter.setRenderHint(QPainter::Antialiasing);
  scene.render(&painter, QRectF(0, 0, device.width(), device.height()), QRectF({}, page),
               Qt::IgnoreAspectRatio);
}

} // namespace

QByteArray to_png(const QImage& image) {
  QBuffer buffer;
  image.save(&buffer, "png");
  return buffer.data();
}

QByteArray encode_chart(const Chart& chart, const QString& format, QSize size) {
  if (format == "csv")
    return to_csv(chart);
  const QSize page = size / export_density(size);
  if (format == "png") {
    QImage image(size, QImage::Format_RGB32);
    image.fill(Theme::light().canvas);
    paint_chart(image, chart, page);
    return to_png(image);
  }
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  if (format == "svg") {
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setTitle(chart.title);
    svg.setDescription(chart.y.title);
    svg.setResolution(96);
    svg.setSize(page);
    svg.setViewBox(QRect({}, page));
    paint_chart(svg, chart, page);
  } else {
    QPdfWriter pdf(&buffer);
    pdf.setTitle(chart.title);
    pdf.setResolution(96);
    pdf.setPageSize(QPageSize(QSizeF(page) / 96, QPageSize::Inch, {}, QPageSize::ExactMatch));
    pdf.setPageMargins({});
    paint_chart(pdf, chart, page);
  }
  return buffer.data();
}

void write_file(const std::filesystem::path& path, const QByteArray& bytes) {
  std::error_code ignored; // Writing reports it, with a remedy.
  std::filesystem::create_directories(path.parent_path(), ignored);
  store::write_atomically(path, {store::bytes_of(bytes)});
}

} // namespace rbno::ui
