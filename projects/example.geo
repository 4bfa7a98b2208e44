// A plate, 120 mm by 80 mm, with three cooling channels. Lengths are in metres.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.12, 0.08};
Disk(2) = {0.045, 0.020, 0, 0.009};
Disk(3) = {0.045, 0.060, 0, 0.009};
Disk(4) = {0.088, 0.040, 0, 0.012};
BooleanDifference(5) = {Surface{1}; Delete;}{Surface{2, 3, 4}; Delete;};

gap = 0.001;
Physical Curve("hot") = Curve In BoundingBox{-gap, -gap, -gap, gap, 0.08 + gap, gap};
Physical Curve("channels") = Curve In BoundingBox{gap, gap, -gap, 0.12 - gap, 0.08 - gap, gap};
Physical Surface("plate") = {5};
