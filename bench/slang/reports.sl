% Tokens, substrings, array_map, sorting with a function, and exceptions.
private variable Words = strtok ("the quick brown fox jumps over a lazy dog while 12 cats nap 3.5 hours");

private define capital (word)
{
   return strup (substr (word, 1, 1)) + substr (word, 2, -1);
}

private define by_length (a, b)
{
   return strlen (a) != strlen (b) ? strlen (a) - strlen (b) : strcmp (a, b);
}

private define number (word)
{
   ifnot (isdigit (word)) throw InvalidParmError, "$word is not a number"$;
   return atof (word);
}

define report (n)
{
   variable line = strjoin (Words[([0:9]*n + n/7) mod length (Words)], "  ");
   variable words = array_map (String_Type, &capital, strtok (strreplace (line, "o", "oo")));
   words = words[array_sort (words, &by_length)];
   variable value;
   try
     {
        value = number (words[0]);
     }
   catch InvalidParmError:
     {
        value = is_substr (strtrim (strcompress (line, " ")), "dog");
     }
   return value + strlen (strjoin (words, ","));
}

variable n, total = 0.0;
_for n (1, 40000, 1) total += report (n);
vmessage ("%.1f", total);
