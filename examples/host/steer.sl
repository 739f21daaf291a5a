% Goes half of the way that is left, and gives NULL once it is near.
define steer (place)
{
   variable way = target - place;
   if (way.length >= 1) return place + 0.5 * way;
   arrive (place);
   return NULL;
}

define finish () { message ("$target"$); }
