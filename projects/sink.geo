// An extruded heat sink with four fins, on a square slug, in metres.
SetFactory("OpenCASCADE");
side = 0.04; base = 0.004; height = 0.02; fin = 0.003; slug = 0.016; depth = 0.003;

Box(1) = {0, 0, 0, side, side, base};
For i In {0 : 3}
  Box(2 + i) = {i * (side - fin) / 3, 0, base, fin, side, height - base};
EndFor
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2 : 5}; Delete;};
Box(7) = {(side - slug) / 2, (side - slug) / 2, -depth, slug, slug, depth};
BooleanFragments{Volume{6, 7}; Delete;}{}

e = 1e-5;
cooled() = Surface In BoundingBox {-e, -e, -e, side + e, side + e, height + e};
cooled() -= Surface In BoundingBox {-e, -e, -e, side + e, side + e, e};
Physical Volume("sink") = {6};
Physical Volume("slug") = {7};
Physical Surface("chip") = Surface In BoundingBox {0, 0, -depth - e, side, side, -depth + e};
Physical Surface("fins") = {cooled()};

// The heat flux is singular in the corner between the slug and the base, so the cells shrink there.
Field[1] = Distance;
Field[1].CurvesList = {Curve In BoundingBox {e, e, -e, side - e, side - e, e}};
Field[2] = MathEval;
Field[2].F = "min(0.008, 0.001 + 1.2 * F1)";
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
