% Filters an X-ray event list to a source, and plots its spectrum.
% It reads events.fits, and simulates an observation first if there is no such file.
require ("chips");

variable file = "events.fits";

variable seed = 1L;

define uniform (count)
{
   variable i, numbers = Double_Type[count];
   _for i (0, count - 1, 1)
     {
        seed = (seed * 48271) mod 2147483647;
        numbers[i] = seed / 2147483647.0;
     }
   return numbers;
}

define gaussian (count)
{
   return sqrt (-2 * log (uniform (count))) * cos (2 * PI * uniform (count));
}

% A source with an iron line at 6.4 keV, on a flat background.
define simulate (count)
{
   variable x = 4096 + 6 * gaussian (count), y = 4096 + 6 * gaussian (count);
   variable energy = 300 - 1100 * log (uniform (count) * uniform (count));

   variable line = where (uniform (count) < 0.03);
   energy[line] = 6400 + 120 * gaussian (length (line));

   variable sky = where (uniform (count) < 0.4);
   x[sky] = 3896 + 400 * uniform (length (sky));
   y[sky] = 3896 + 400 * uniform (length (sky));
   energy[sky] = 12000 * uniform (length (sky));

   variable events = struct
     {
        time = 2.0e8 + [1:count] * 0.5,
        x = typecast (x, Float_Type),
        y = typecast (y, Float_Type),
        energy = typecast (energy, Float_Type),
        grade = typecast (8 * uniform (count), Short_Type),
        object = "Simulated source",
     };
   writefits (file, events; extname = "EVENTS");
}

if (stat_file (file) == NULL) simulate (40000);

% Good grades, from 0.5 to 8 keV, within 20 pixels of the source.
variable filter = "[energy=500:8000,grade=0,2:4,6,(x,y)=circle(4096,4096,20)][cols energy]";
variable source = readfile (file + filter);
vmessage ("%d of %d events pass the filter.", source._nrows, readfile (file, "time")._nrows);

variable e, width = 0.1, counts = Int_Type[75];
foreach e (source.energy)
  counts[int ((e - 500) / 100)]++;
variable middle = 0.5 + width * ([0:length (counts) - 1] + 0.5);

variable hard = where (middle > 5);
vmessage ("The line is near %.2f keV.", middle[hard[wherefirstmax (counts[hard])]]);

variable seen = where (counts > 0);
() = curve (middle[seen], counts[seen] / width, sqrt (counts[seen]) / width);
() = chips_set_yscale ("log");
() = chips_eval ("title \"Spectrum of the source\"");
() = chips_eval ("xlabel \"Energy (keV)\"");
() = chips_eval ("ylabel \"Counts keV^{-1}\"");
() = chips_label (6.6, 2500, "Fe K\\alpha");
() = chips_eval ("print postfile spectrum.svg");
