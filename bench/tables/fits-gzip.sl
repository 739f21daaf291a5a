require ("varmm");
variable events = readfile ("events.fits.gz");
vmessage ("%d %.0f", events._nrows, sum (events.pha));
