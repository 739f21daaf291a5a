% operations: append_number append_string range_length range_item window row_update column_read scatter long_arithmetic complex_item; size: 8000
define append_number (n)
{
   variable a = Double_Type[0], i;
   _for i (1, 2*n, 1) a = [a, i];
   return sum (a);
}

define append_string (n)
{
   variable a = String_Type[0], i;
   _for i (1, n/4, 1) a = [a, "word"];
   return length (a);
}

define range_length (n)
{
   variable total = 0.0, i;
   _for i (1, 20*n, 1) total += length ([0:i]);
   return total;
}

define range_item (n)
{
   variable total = 0.0, i, range;
   _for i (1, 10*n, 1)
     {
        range = [0:3*i:3];
        total += range[i/2];
     }
   return total;
}

define window (n)
{
   variable a = [1:10*n]*0.5, total = 0.0, i;
   _for i (0, 10*n - 8, 1) total += sum (a[[i:i+7]]);
   return total;
}

define row_update (n)
{
   variable m = Double_Type[5*n, 4], i;
   _for i (1, 5*n - 1, 1) m[i, [1:]] = m[i, [:2]] + m[i - 1, [1:]] + 1;
   return sum (m);
}

define column_read (n)
{
   variable m = _reshape ([1:40*n]*0.5, [4, 10*n]), total = 0.0, i;
   _for i (0, 10*n - 1, 1) total += max (m[*, i]);
   return total;
}

define scatter (n)
{
   variable a = Int_Type[5*n], i;
   _for i (2, 5*n - 1, 1) a[[i, i/2, 0]] += 1;
   return sum (a*[1:5*n]);
}

define long_arithmetic (n)
{
   variable a = typecast ([1:10*n], Long_Type), total = 0L;
   loop (50) total += max ((a*a + 7) mod 1000);
   return total;
}

define complex_item (n)
{
   variable z = [1:10*n]*(1 + 2i), total = 0.0, i;
   _for i (1, 10*n - 1, 1)
     {
        z[i] = Conj (z[i - 1]) + 1;
        total += Real (z[i]);
     }
   return total;
}

private variable operations = Assoc_Type[Ref_Type];
operations["append_number"] = &append_number;
operations["append_string"] = &append_string;
operations["range_length"] = &range_length;
operations["range_item"] = &range_item;
operations["window"] = &window;
operations["row_update"] = &row_update;
operations["column_read"] = &column_read;
operations["scatter"] = &scatter;
operations["long_arithmetic"] = &long_arithmetic;
operations["complex_item"] = &complex_item;
message (string ((@operations[__argv[1]]) (integer (__argv[2]))));
