% operations: pop_front pop_back push_front rotate delete_while_walking insert_while_walking join_and_pop store_and_walk; size: 50000
private define filled (n)
{
   variable list = {}, i;
   _for i (1, n, 1) list_append (list, i mod 100);
   return list;
}

define pop_front (n)
{
   variable list = filled (n), total = 0;
   while (length (list)) total += list[0] + list_pop (list);
   return total;
}

define pop_back (n)
{
   variable list = filled (n), total = 0;
   while (length (list)) total += list_pop (list, -1);
   return total;
}

define push_front (n)
{
   variable list = filled (n), total = 0, i;
   _for i (1, n, 1)
     {
        list_insert (list, i mod 7);
        total += list_pop (list, -1);
     }
   return total + list[0];
}

define rotate (n)
{
   variable list = filled (n);
   loop (n + 3) list_append (list, list_pop (list));
   return list[0];
}

define delete_while_walking (n)
{
   variable list = filled (n), i = 0;
   while (i < length (list))
     if (list[i] mod 3) list_delete (list, i); else i++;
   return length (list);
}

define insert_while_walking (n)
{
   variable list = filled (n), i;
   _for i (0, n - 1, 2) list_append (list, -1, i);
   return length (list) + list[n/2];
}

define join_and_pop (n)
{
   variable list = filled (n), total = 0;
   loop (n)
     {
        list_join (list, {1, 2});
        total += list_pop (list);
     }
   return total;
}

define store_and_walk (n)
{
   variable list = filled (n), total = 0, i, item;
   _for i (0, n - 1, 1) list[i] += 1;
   list_reverse (list);
   foreach item (list_concat (list, @list)) total += item;
   return total + list_to_array (list)[3];
}

private variable operations = Assoc_Type[Ref_Type];
operations["pop_front"] = &pop_front;
operations["pop_back"] = &pop_back;
operations["push_front"] = &push_front;
operations["rotate"] = &rotate;
operations["delete_while_walking"] = &delete_while_walking;
operations["insert_while_walking"] = &insert_while_walking;
operations["join_and_pop"] = &join_and_pop;
operations["store_and_walk"] = &store_and_walk;
message (string ((@operations[__argv[1]]) (integer (__argv[2]))));
