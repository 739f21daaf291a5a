% One function of two variables, as contours and as a surface.
require ("chips");

variable side = 41, cell = [0:side * side - 1];
variable x = (cell mod side - 20) * 0.15, y = (cell / side - 20) * 0.15;
variable z = exp (-(x - 1)^2 - (y - 0.8)^2) + 0.6 * exp (-0.7 * (x + 1)^2 - (y + 1)^2);
writeascii ("grid.dat", x, y, z);
vmessage ("The peak is %.3f.", max (z));

() = chips_split (2, 1);
() = chips_eval ("contour grid.dat levels 0.1 0.3 0.5 0.8 \n blue");
() = chips_eval ("xlabel \"\\Delta\\alpha\" \n ylabel \"\\Delta\\delta\"");

() = chips_set_pane (2);
() = chips_eval ("surface grid.dat \n viewpoint 30 -35");
