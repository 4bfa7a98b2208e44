// A quarter of the solid of revolution, in metres. Cells have straight sides, so they shrink towards
// the point A = (1, 0, 0), where the stress on the sphere is wanted.
SetFactory("OpenCASCADE");
Point(1) = {1, 0, 0};
Point(2) = {1.4, 0, 0};
Point(3) = {1.4 * Cos(Pi / 6), 0, 0.7};
Point(4) = {1, 0, 1.39};
Point(5) = {1, 0, 1.79};
Point(6) = {Sqrt(0.5), 0, 1.79};
Point(7) = {Sqrt(0.5), 0, Sqrt(0.5)};
Point(8) = {0, 0, 0};
Line(1) = {1, 2};
Circle(2) = {2, 8, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 6};
Line(6) = {6, 7};
Circle(7) = {7, 8, 1};
Curve Loop(1) = {1 : 7};
Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} {Surface{1};}

e = 0.001;
Physical Volume("steel") = {1};
Physical Surface("x0") = Surface In BoundingBox {-e, -2, -e, e, 2, 2};
Physical Surface("y0") = Surface In BoundingBox {-2, -e, -e, 2, e, 2};
Physical Surface("bottom") = Surface In BoundingBox {-2, -2, -e, 2, 2, e};
Physical Surface("top") = Surface In BoundingBox {-2, -2, 1.79 - e, 2, 2, 2};

Field[1] = MathEval;
Field[1].F = "min(0.14, 0.01 + 0.3 * sqrt((x - 1)^2 + y^2 + z^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
