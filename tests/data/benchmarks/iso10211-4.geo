// A quarter of the wall and of its iron bar, in metres. The planes x = 0.5 and z = 0.5 are planes of
// symmetry. The cells shrink towards the bar.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 0.5, 0.2, 0.5};
Box(2) = {0.45, 0, 0.475, 0.05, 0.2, 0.025};
Box(3) = {0.45, 0.2, 0.475, 0.05, 0.4, 0.025};
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2};};
BooleanFragments{Volume{2, 3, 4}; Delete;}{}

e = 0.001;
warm() = Surface In BoundingBox {-e, 0.2 - e, -e, 1, 1, 1};
warm() -= Surface In BoundingBox {0.45 - e, 0.2 - e, 0.475 - e, 1, 0.2 + e, 1};
warm() -= Surface In BoundingBox {0.5 - e, -e, -e, 1, 1, 1};
warm() -= Surface In BoundingBox {-e, -e, 0.5 - e, 1, 1, 1};
Physical Volume("iron") = {2, 3};
Physical Volume("insulation") = {4};
Physical Surface("cold") = Surface In BoundingBox {-e, -e, -e, 1, e, 1};
Physical Surface("warm") = {warm()};

Field[1] = Box;
Field[1].XMin = 0.45; Field[1].XMax = 0.5;
Field[1].YMin = 0; Field[1].YMax = 0.2;
Field[1].ZMin = 0.475; Field[1].ZMax = 0.5;
Field[1].VIn = 0.02; Field[1].VOut = 0.12; Field[1].Thickness = 0.25;
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
