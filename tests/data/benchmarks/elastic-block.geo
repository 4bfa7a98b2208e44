// The unit square in 3 x 3 blocks. The cells shrink towards the blocks' corners, where the stress is
// singular.
SetFactory("OpenCASCADE");
For i In {0 : 8}
  Rectangle(i + 1) = {(i % 3) / 3, Floor(i / 3) / 3, 0, 1 / 3, 1 / 3};
EndFor
BooleanFragments{Surface{1 : 9}; Delete;}{}
For i In {1 : 9}
  Physical Surface(Sprintf("block%g", i)) = {i};
EndFor

e = 0.001;
Physical Curve("clamp") = Curve In BoundingBox {-e, -e, -e, e, 1 + e, e};
Physical Curve("lower") = Curve In BoundingBox {1 - e, -e, -e, 1 + e, 1 / 3 + e, e};
Physical Curve("middle") = Curve In BoundingBox {1 - e, 1 / 3 - e, -e, 1 + e, 2 / 3 + e, e};
Physical Curve("upper") = Curve In BoundingBox {1 - e, 2 / 3 - e, -e, 1 + e, 1 + e, e};

Field[1] = Distance;
Field[1].PointsList = {Point{:}};
Field[2] = MathEval;
Field[2].F = "0.01 + 0.7 * F1";
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
