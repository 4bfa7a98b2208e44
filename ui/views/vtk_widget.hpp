#pragma once

#include <QOpenGLWidget>
#include <vtkNew.h>

class QSinglePointEvent;
class vtkGenericOpenGLRenderWindow;
class vtkGenericRenderWindowInteractor;
class vtkRenderer;

namespace rbno::ui {

/// Shows one VTK renderer and passes the mouse to VTK. It stands in for VTK's own Qt widget,
/// which Debian builds for Qt 5.
class VtkWidget : public QOpenGLWidget {
  Q_OBJECT

public:
  explicit VtkWidget(QWidget* parent = nullptr);
  ~VtkWidget() override;

  [[nodiscard]] vtkRenderer& renderer() const { return *_renderer; }
  /// Whether dragging turns the scene; otherwise it pans.
  void set_rotatable(bool rotatable) { _is_rotatable = rotatable; }

Q_SIGNALS:
  /// The user has moved the camera.
  void navigated();
  void double_clicked();
  void resized();

protected:
  void initializeGL() override;
  void resizeGL(int width, int height) override;
  void paintGL() override;

  void mousePressEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;

private:
  void forward(const QSinglePointEvent& event, unsigned long command);
  void release_graphics();

  vtkNew<vtkGenericOpenGLRenderWindow> _window;
  vtkNew<vtkGenericRenderWindowInteractor> _interactor;
  vtkNew<vtkRenderer> _renderer;
  bool _is_rotatable = false;
  bool _is_turning = false;
};

} // namespace rbno::ui
