% operations: count_keys churn_one_key slide_window empty_and_list walk_entries many_fields; size: 30000
private define filled (n)
{
   variable table = Assoc_Type[Int_Type, 0], i;
   _for i (1, n, 1) table[string (i)] = i mod 100;
   return table;
}

define count_keys (n)
{
   variable table = filled (n), i;
   _for i (1, n, 1) table[string (i/2)]++;
   return length (table);
}

define churn_one_key (n)
{
   variable table = filled (n);
   loop (n)
     {
        table["current"] = 1;
        assoc_delete_key (table, "current");
     }
   return length (table);
}

define slide_window (n)
{
   variable table = filled (n), i;
   _for i (1, n, 1)
     {
        assoc_delete_key (table, string (i));
        table[string (n + i)] = 1;
     }
   return length (table);
}

define empty_and_list (n)
{
   variable table = filled (n), total = 0, i;
   _for i (2, n, 1) assoc_delete_key (table, string (i));
   loop (10) total += length (assoc_get_keys (table));
   return total;
}

define walk_entries (n)
{
   variable table = filled (n), total = 0, key, value;
   foreach key, value (table) using ("keys", "values") total += value + assoc_key_exists (table, key);
   return total + max (assoc_get_values (table));
}

define many_fields (n)
{
   variable names = array_map (String_Type, &sprintf, "f%d", [1:50]), s = @Struct_Type (names), total = 0, i;
   _for i (1, n, 1)
     {
        set_struct_field (s, names[i mod 50], i mod 9);
        total += get_struct_field (s, names[i mod 50]);
     }
   return total;
}

private variable operations = Assoc_Type[Ref_Type];
operations["count_keys"] = &count_keys;
operations["churn_one_key"] = &churn_one_key;
operations["slide_window"] = &slide_window;
operations["empty_and_list"] = &empty_and_list;
operations["walk_entries"] = &walk_entries;
operations["many_fields"] = &many_fields;
message (string ((@operations[__argv[1]]) (integer (__argv[2]))));
