% Array expressions on the fields of a structure, as in reducing a table.
define calibrate (table, gain)
{
   table.energy = gain*table.pha + 0.01*sqrt (table.pha);
   variable r2 = (table.x - 512.0)^2 + (table.y - 512.0)^2;
   variable inside = where (r2 < 200.0^2 and table.energy > 0.5);
   return sum (table.energy[inside]*table.weight[inside])/sum (table.weight[inside]);
}

variable i = [0:199999];
variable table = struct
{
   x = (i*37) mod 1024 + 0.5, y = (i*101) mod 1021 + 0.5,
   pha = (i*53) mod 4096, weight = 1.0 + (i mod 7)/10.0, energy,
};
variable k, total = 0.0;
for (k = 0; k < 150; k++) total += calibrate (table, 0.002 + k*1e-6);
vmessage ("%.4f", total);
