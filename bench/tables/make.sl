% Writes the table that the other programs here read: a million rows of six columns.
require ("varmm");

variable row = [1:1000000], scrambled = (row * 7919L) mod 10007;
variable events = struct
{
   time = 2.0e8 + row * 0.125,
   x = typecast (3900 + (row mod 1601) * 0.25, Float_Type),
   y = typecast (3900 + (row mod 1597) * 0.25, Float_Type),
   energy = typecast (scrambled + 0.5, Float_Type),
   pha = int (scrambled / 4),
   grade = typecast (row mod 7, Short_Type),
};
writeascii ("events.dat", events);
writefits ("events.fits", events);
writefits ("events.fits.gz", events);
