% operations: append_text index_bytes substr_ascii substr_unicode drop_first skip_characters split_and_join first_elements edit_whole match_along format_and_scan pack_numbers slice_binary append_binary; size: 100000
private define words (n, separator)
{
   return strjoin (array_map (String_Type, &string, [1:n]), separator);
}

define append_text (n)
{
   variable text = "";
   loop (n/20) text += "ab";
   return strlen (text);
}

define index_bytes (n)
{
   variable text = words (n, " "), total = 0, i;
   _for i (0, n - 1, 1) total += text[i] + strbytelen (text[[i:i + 3]]);
   return total;
}

define substr_ascii (n)
{
   variable text = words (n/200, " "), total = 0, i;
   for (i = 1; i <= strlen (text); i++) total += substr (text, i, 1) == "1";
   return total;
}

define substr_unicode (n)
{
   variable text = words (n/200, "\u{e9}"), total = 0, i;
   for (i = strlen (text); i > 0; i--) total += substr (text, i, 1) == "1";
   return total;
}

define drop_first (n)
{
   variable text = words (n/100, " "), total = 0;
   for (; text != ""; text = substr (text, 2, -1)) total += text[0];
   return total;
}

define skip_characters (n)
{
   variable text = words (n/4, "\u{e9}"), at = 0, total = 0, code;
   while (at < strbytelen (text))
     {
        (at, code) = strskipchar (text, at);
        total += code;
     }
   return total;
}

define split_and_join (n)
{
   variable text = words (n, ",");
   return strlen (strjoin (strchop (text, ',', '\\'), "--")) + length (strtok (text, ","));
}

define first_elements (n)
{
   variable text = words (n, ","), total = 0, i;
   _for i (1, n/10, 1) total += strlen (extract_element (text, i mod 10, ','));
   return total;
}

define edit_whole (n)
{
   variable text = words (n, "  ");
   text = strtrans (strcompress (strreplace (text, "1", "one"), " "), "a-z", "A-Z");
   text = str_quote_string (str_delete_chars (strlow (text), "2"), "3", '\\');
   return strlen (strtrim (text)) + count_char_occurrences (text, '4');
}

define match_along (n)
{
   variable text = words (n/50, " "), at = 1, total = 0, start, size;
   while (string_match (text, "[0-9]+", at))
     {
        (start, size) = string_match_nth (0);
        at = start + size + 1;
        total += size;
     }
   return total;
}

define format_and_scan (n)
{
   variable total = 0.0, i, whole, real;
   _for i (1, n/5, 1)
     {
        () = sscanf (sprintf ("%d %g", i, i/8.0), "%d %lf", &whole, &real);
        total += whole + real + atof (string (real));
     }
   return total;
}

define pack_numbers (n)
{
   variable total = 0.0, i, whole, real;
   _for i (1, n/3, 1)
     {
        (whole, real) = unpack (">id", pack (">id", i, 0.5));
        total += whole + real;
     }
   return total + sum (unpack (sprintf ("d%d", n), pack (sprintf ("d%d", n), [1:n])));
}

define slice_binary (n)
{
   variable bytes = pack (sprintf ("i%d", n), [1:n]), total = 0, i;
   _for i (0, n/3, 1) total += unpack ("i", bytes[[4*i:4*i + 3]]) mod 10;
   return total;
}

define append_binary (n)
{
   variable bytes = "seed"B, i;
   _for i (1, n/3, 1) bytes += pack ("C", bytes[i/2] + i);
   return bstrlen (bytes) + bytes[-1];
}

private variable operations = Assoc_Type[Ref_Type];
operations["append_text"] = &append_text;
operations["index_bytes"] = &index_bytes;
operations["substr_ascii"] = &substr_ascii;
operations["substr_unicode"] = &substr_unicode;
operations["drop_first"] = &drop_first;
operations["skip_characters"] = &skip_characters;
operations["split_and_join"] = &split_and_join;
operations["first_elements"] = &first_elements;
operations["edit_whole"] = &edit_whole;
operations["match_along"] = &match_along;
operations["format_and_scan"] = &format_and_scan;
operations["pack_numbers"] = &pack_numbers;
operations["slice_binary"] = &slice_binary;
operations["append_binary"] = &append_binary;
message (string ((@operations[__argv[1]]) (integer (__argv[2]))));
