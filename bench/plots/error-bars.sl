% A million crosses with error bars, to PNG.
require ("chips");

variable seconds = [0:1000:#1000000];
variable rate = 10 + 3 * sin (seconds / 40) + sin (seconds^2) * sin (1e3 * seconds);
() = curve (seconds, rate, 0.1 * sqrt (rate));
() = chips_eval ("print postfile plot.png");
vmessage ("From %.1f to %.1f.", chips_get_yrange ());
vmessage ("The file is %s 100 KB.", stat_file ("plot.png").st_size < 100000 ? "under" : "over");
