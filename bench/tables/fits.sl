require ("varmm");
variable events = readfile ("events.fits");
vmessage ("%d %.0f", events._nrows, sum (events.pha));
