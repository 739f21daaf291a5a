require ("varmm");
variable events = readfile ("events.fits[energy=500:7000,grade=0,2:4,6][cols time,pha]");
vmessage ("%d %.0f", events._nrows, sum (events.pha));
