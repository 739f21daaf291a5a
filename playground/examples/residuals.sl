% A spectrum and its model, above the residuals: panes, log axes and TeX.
require ("chips");
require ("rand");

variable energy = 10^[-0.4:1:#60];
variable continuum = 3e-3 * energy^-1.7 * exp (-0.15 / energy^3);
variable model = continuum + 4e-4 * exp (-8 * (energy - 6.4)^2);

variable sigma = 0.12 * model;
variable data = model + sigma * rand_gauss (1.0, length (energy));
variable chi = (data - model) / sigma;
vmessage ("Chi-square is %.1f for %d bins.", sum (chi^2), length (chi));

() = chips_split (1, 2);
chips.symbolstyle = _chips->bigpoint;
chips.symbolsize = 2;
() = curve (energy, data, sigma);
() = curve (energy, model);
() = chips_eval ("symbol none \n step red \n log \n relativesize 2.5");
() = chips_eval ("ylabel \"Counts s^{-1} keV^{-1}\"");
() = chips_label (5.4, 8e-4, "Fe K\\alpha");

() = chips_set_pane (2);
() = curve (energy, chi, 1);
() = chips_line (0.1, 0, 20, 0, _chips->red, 1, _chips->dash);
() = chips_eval ("log x \n xlabel \"Energy (keV)\" \n ylabel \"\\Delta\\chi\"");
() = chips_eval ("print postfile residuals.pdf");
