% chips_pickpoints waits for clicks. Pick the two ends of a flare, to measure it.
require ("chips");

variable t = [0:100:0.5];
variable rate = 2 + 0.3 * sin (7 * t^2)
  + 9 * exp (-((t - 30) / 4)^2) + 5 * exp (-((t - 70) / 7)^2);

chips.symbolstyle = _chips->none;
chips.curvestyle = _chips->step;
() = curve (t, rate);
() = chips_eval ("xlabel \"Time (ks)\" \n ylabel \"Counts s^{-1}\"");

forever
{
   message ("Click on each side of a flare.");
   variable points = chips_pickpoints (2);
   if (points == NULL || length (points) < 4) break;

   variable ends = points[[0, 2]];
   variable inside = where (min (ends) <= t <= max (ends));
   if (length (inside) == 0) continue;

   vmessage ("From %.1f to %.1f ks there are %.0f counts.",
             min (ends), max (ends), 500 * sum (rate[inside]));
   () = curve (t[inside], rate[inside]);
   () = chips_eval ("red \n width 2");
}
