// The wall of a pipe between 20 and 50 degrees, in millimetres. Neither cut lies along an axis.
inner = 100; outer = 110; from = 20 * Pi / 180; to = 50 * Pi / 180; size = 1;
Point(1) = {0, 0, 0};
Point(2) = {inner * Cos(from), inner * Sin(from), 0, size};
Point(3) = {outer * Cos(from), outer * Sin(from), 0, size};
Point(4) = {outer * Cos(to), outer * Sin(to), 0, size};
Point(5) = {inner * Cos(to), inner * Sin(to), 0, size};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1 : 4};
Plane Surface(1) = {1};
Physical Surface("steel") = {1};
Physical Curve("cuts") = {1, 3};
Physical Curve("outside") = {2};
Physical Curve("bore") = {4};
