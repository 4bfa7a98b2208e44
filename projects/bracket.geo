// A cast wall bracket in millimetres: a back plate, a shelf with two bores, and a rib beneath it.
SetFactory("OpenCASCADE");
Mesh.MeshSizeFromCurvature = 10;
Box(1) = {0, -25, 0, 12, 50, 60};
Box(2) = {0, -25, 48, 60, 50, 12};
Wedge(3) = {0, 0, 0, 44, 44, 14};
Rotate {{1, 0, 0}, {0, 0, 0}, -Pi / 2} {Volume{3};}
Translate {12, -7, 48} {Volume{3};}
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Cylinder(5) = {36, -16, 40, 0, 0, 30, 5};
Cylinder(6) = {36, 16, 40, 0, 0, 30, 5};
BooleanDifference(7) = {Volume{4}; Delete;}{Volume{5, 6}; Delete;};

Physical Volume("bracket") = {7};
Physical Surface("wall") = Surface In BoundingBox {-1, -26, -1, 1, 26, 61};
Physical Surface("shelf") = Surface In BoundingBox {-1, -26, 59, 61, 26, 61};
