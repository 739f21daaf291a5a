% Linked structures, references, switch, and lists as queues.
typedef struct { key, left, right } Node_Type;

define insert ();
define insert (node, key)
{
   if (node == NULL)
     {
        node = @Node_Type;
        node.key = key;
     }
   else if (key < node.key) node.left = insert (node.left, key);
   else node.right = insert (node.right, key);
   return node;
}

define breadth_first (root, visit, result)
{
   variable queue = {root};
   while (length (queue))
     {
        variable node = list_pop (queue);
        (@visit) (node.key, result);
        if (node.left != NULL) list_append (queue, node.left);
        if (node.right != NULL) list_append (queue, node.right);
     }
}

define score (key, result)
{
   switch (key mod 3)
     { case 0: @result += 1; }
     { case 1: @result += key mod 10; }
     { @result -= 2; }
}

variable root = NULL, seed = 1, total = 0;
loop (60000)
{
   seed = (seed*75 + 74) mod 65537;
   root = insert (root, seed);
}
loop (8) breadth_first (root, &score, &total);
vmessage ("%d", total);
