% Bins simulated photon energies, and finds the strongest line.
define simulate (count)
{
   variable phase = (([1:count] * 7919) mod 10007) / 10007.0;
   variable energy = 0.5 - 2.5 * log (1.0 - phase);
   variable line = where ([1:count] mod 8 == 0);
   energy[line] = 6.4 + 0.2 * (phase[line] - 0.5);
   return energy;
}

define bin (energy)
{
   variable width = qualifier ("width", 0.5), limit = qualifier ("limit", 8.0);
   variable e, counts = Int_Type[int (limit / width)];
   foreach e (energy[where (energy < limit)])
     counts[int (e / width)]++;
   return struct { low = [0:length (counts) - 1] * width, counts = counts };
}

define slsh_main ()
{
   variable i, spectrum = bin (simulate (20000); width = 1.0);
   _for i (0, length (spectrum.counts) - 1, 1)
     vmessage ("%4.1f keV %5d", spectrum.low[i], spectrum.counts[i]);

   variable hard = where (spectrum.low >= 5);
   variable peak = spectrum.low[hard[wherefirstmax (spectrum.counts[hard])]];
   message ("The strongest hard bin starts at $peak keV."$);
}
