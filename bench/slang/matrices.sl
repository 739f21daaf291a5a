% Rows, columns and blocks of two-dimensional arrays: elimination and a stencil.
define eliminate (a)
{
   variable n = array_shape (a)[0], row, below;
   for (row = 0; row < n; row++)
     {
        a[row, *] /= a[row, row];
        for (below = row + 1; below < n; below++)
          a[below, [row:]] -= a[below, row]*a[row, [row:]];
     }
   return sum (a[*, -1]);
}

define relax (grid, steps)
{
   variable n = array_shape (grid)[0], inner = [1:n-2];
   loop (steps)
     grid[inner, inner] = 0.25*(grid[inner - 1, inner] + grid[inner + 1, inner]
                                + grid[inner, inner - 1] + grid[inner, inner + 1]);
   return sum (grid);
}

variable n = 300, a = _reshape (sin ([1:n*n]), [n, n]), i;
_for i (0, n - 1, 1) a[i, i] += n;
variable grid = Double_Type[200, 200];
grid[0, *] = 100.0;
vmessage ("%.5f %.2f", eliminate (a), relax (grid, 300));
