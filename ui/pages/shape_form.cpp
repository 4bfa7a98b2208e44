#include "ui/pages/shape_form.hpp"

#include "ui/theme/icons.hpp"

#include <QCoreApplication>

namespace rbno::ui {
namespace {

struct ShapeForm {
  Q_DECLARE_TR_FUNCTIONS(ShapeForm)

public:
  void add_identity() const {
    const auto veto = [&settings = document.settings(), own = shape](const Json& name) {
      if (!name.is_string() || name.get<std::string>().find('.') != std::string::npos)
        return tr("Give a name without a full stop.");
      for (int other = 0; other < settings.count(shapes_key); ++other) {
        if (other != own && settings.at(item(shapes_key, other) + ".name") == name)
          return tr("Another shape has this name.");
      }
      return QString();
    };
    form.entry(
        {key + ".name",
         tr("Name"),
         tr("Its edges and its region go by this name."),
         {},
         [own = shape](Settings& settings, const Json& name) { rename_shape(settings, own, name); },
         veto},
        Syntax::text());
    form.choice(
        {key + ".role",
         tr("Effect"),
         tr("A shape adds material, cuts it out of the shapes before it, or marks a region that "
            "can have a material of its own."),
         {},
         [own = shape](Settings& settings, const Json& role) { set_role(settings, own, role); }},
        {{"add", tr("Adds material")},
         {"subtract", tr("Subtracts")},
         {"region", tr("Marks a region")}});
  }

  void add_dimensions() const {
    const std::string type = document.settings().text(key + ".type");
    if (type == "rectangle") {
      form.entries({key + ".corner", tr("Corner"), tr("x and y of the lower left corner.")}, 2);
      form.entries({key + ".size", tr("Width, height"), tr("The lengths along x and y.")}, 2);
    } else if (type == "polygon") {
      add_corners();
    } else {
      form.entries({key + ".centre", tr("Centre"), tr("x and y of the centre.")}, 2);
    }
    if (type == "circle")
      form.entry({key + ".radius", tr("Radius"), tr("Half the diameter.")});
    if (type == "ellipse") {
      form.entries({key + ".radii", tr("Radii"), tr("Half the length of each axis.")}, 2);
      form.entry({key + ".angle", tr("Angle"),
                  tr("From the x axis to the first radius, in degrees anticlockwise."), "0"});
    }
  }

  void add_corners() const {
    const int count = document.settings().count(key + ".points");
    QList<QWidget*> adders;
    for (int i = 0; i < count; ++i) {
      const std::string point = item(key + ".points", i);
      const QString label = tr("Corner %1").arg(i + 1);
      QWidget* more = form.edit_button(
          qt("after " + point), {}, tr("Add a corner after this one"),
          [own = shape, i](Settings& settings) { add_corner(settings, own, i); },
          themed_icon("add", &Theme::quiet));
      more->setProperty("small", true);
      adders.append(more);
      QWidget* less = form.remove_button(
          qt("remove " + point), tr("Remove this corner"),
          [own = shape, i](Settings& settings) { remove_corner(settings, own, i); });
      less->setEnabled(count > 3);
      if (i + 1 == count)
        form.claim(key + ".points");
      form.row({},
               {make_label(label), form.entry_cell({item(point, 0), label, tr("x of the corner.")}),
                form.entry_cell({item(point, 1), label, tr("y of the corner.")}), more, less});
    }
    form.on_refresh([adders, &settings = document.settings()] {
      const bool is_sound = sketch_of(settings).has_value();
      for (QWidget* adder : adders)
        adder->setEnabled(is_sound);
    });
  }

  void add_order(SketchTool& tool) const {
    const auto mover = [&](const QString& name, const QString& text, int other) {
      QPushButton* button =
          make_button(name, text, tr("A shape subtracts only from those before it."),
                      [&edited = document, &tool, own = shape, other] {
                        edited.edit(tr("Reorder shapes"),
                                    [&](Settings& settings) { swap_shapes(settings, own, other); });
                        tool.select(other);
                      });
      button->setEnabled(other >= 0 && other < document.settings().count(shapes_key));
      return button;
    };
    form.claim(key);
    form.row({},
             {mover("earlier", tr("Earlier"), shape - 1), mover("later", tr("Later"), shape + 1),
              make_button("delete shape", tr("Delete"), tr("Delete this shape (Del)"),
                          [&tool] { tool.delete_selected(); })});
  }

  void add_edge_sizes() const {
    const std::optional<Drawn> drawn = drawn_shape(document.settings(), shape);
    if (!drawn)
      return;
    form.heading(tr("Element size near its edges"));
    for (const project::Edge& edge : project::edges_of(drawn->outline))
      form.entry({key + ".edge_sizes." + edge.name, qt(edge.name),
                  tr("Smaller elements along this edge, growing with the distance from it. Use it "
                     "where the solution changes fast."),
                  tr("automatic")});
  }

  Form& form;
  Document& document;
  int shape;
  std::string key = item(shapes_key, shape);
};

} // namespace

void build_shape_form(Form& form, Document& document, SketchTool& tool) {
  const ShapeForm rows{form, document, tool.selected()};
  rows.add_identity();
  rows.add_dimensions();
  rows.add_order(tool);
  rows.add_edge_sizes();
}

} // namespace rbno::ui
