require ("varmm");
variable events = readfile ("events.dat");
vmessage ("%d %.0f", events._nrows, sum (double (events.col5)));
