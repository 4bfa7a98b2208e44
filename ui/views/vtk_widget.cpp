#include "ui/views/vtk_widget.hpp"

#include <QMouseEvent>
#include <QOpenGLContext>
#include <vtkCommand.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkGenericRenderWindowInteractor.h>
#include <vtkInteractorStyleTrackballCamera.h>
#include <vtkOpenGLState.h>
#include <vtkRenderer.h>

namespace rbno::ui {

VtkWidget::VtkWidget(QWidget* parent) : QOpenGLWidget(parent) {
  QSurfaceFormat surface;
  surface.setVersion(3, 2);
  surface.setProfile(QSurfaceFormat::CoreProfile);
  setFormat(surface);

  _window->AddRenderer(_renderer);
  _window->SetFrameBlitModeToBlitToCurrent();
  _window->SetMultiSamples(4);
  _window->SetReadyForRendering(false);
  const vtkNew<vtkInteractorStyleTrackballCamera> style;
  _interactor->SetInteractorStyle(style);
  _interactor->SetRenderWindow(_window);
  // Only paintGL() renders, because only there is the context sure to be current.
  _interactor->EnableRenderOff();
  _interactor->Enable();
}

VtkWidget::~VtkWidget() {
  if (context() != nullptr)
    context()->disconnect(this);
  release_graphics();
}

void VtkWidget::release_graphics() {
  makeCurrent();
  _window->Finalize();
  _window->SetReadyForRendering(false);
  doneCurrent();
}

void VtkWidget::initializeGL() {
  connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &VtkWidget::release_graphics);
  _window->SetOwnContext(0);
  _window->SetIsCurrent(true);
  _window->SetReadyForRendering(true);
  _window->OpenGLInit();
}

void VtkWidget::resizeGL(int width, int height) {
  _interactor->UpdateSize(qRound(width * devicePixelRatio()), qRound(height * devicePixelRatio()));
  Q_EMIT resized();
}

void VtkWidget::paintGL() {
  // Qt changes OpenGL's state behind VTK's back, and expects its own to be left alone.
  vtkOpenGLState* state = _window->GetState();
  state->Reset();
  state->Push();
  state->vtkglDepthFunc(GL_LEQUAL);
  _renderer->ResetCameraClippingRange();
  _window->Render();
  state->Pop();
}

void VtkWidget::forward(const QSinglePointEvent& event, unsigned long command) {
  const QPoint pixel = (event.position() * devicePixelRatio()).toPoint();
  _interactor->SetEventInformationFlipY(pixel.x(), pixel.y());
  _interactor->InvokeEvent(command);
}

void VtkWidget::mousePressEvent(QMouseEvent* event) {
  if (event->buttons() != event->button())
    return;
  _is_turning = _is_rotatable && event->button() == Qt::LeftButton;
  forward(*event,
          _is_turning ? vtkCommand::LeftButtonPressEvent : vtkCommand::MiddleButtonPressEvent);
}

void VtkWidget::mouseReleaseEvent(QMouseEvent* event) {
  forward(*event,
          _is_turning ? vtkCommand::LeftButtonReleaseEvent : vtkCommand::MiddleButtonReleaseEvent);
}

void VtkWidget::mouseMoveEvent(QMouseEvent* event) {
  forward(*event, vtkCommand::MouseMoveEvent);
  Q_EMIT navigated();
}

void VtkWidget::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
  Q_EMIT double_clicked();
}

void VtkWidget::wheelEvent(QWheelEvent* event) {
  if (event->angleDelta().y() == 0)
    return;
  forward(*event, event->angleDelta().y() > 0 ? vtkCommand::MouseWheelForwardEvent
                                              : vtkCommand::MouseWheelBackwardEvent);
  Q_EMIT navigated();
}

} // namespace rbno::ui
