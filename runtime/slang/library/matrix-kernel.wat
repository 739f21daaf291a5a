;; The kernel of `matrix-product.ts`, with two doubles in each instruction. `npm run kernels` assembles it.
;;
;; Memory has three blocks of 128 rows, each row 1056 bytes after the last: the left operand at 0, the right one at 135168,
;; and the sums at 270336. A tile of four rows and four columns keeps its sums in eight registers. A product is rounded
;; before it is added, and the terms come in order, so the digits are those of JavaScript.
(module
  (memory (export "memory") 7 7)

  (func (export "multiply") (param $rows i32) (param $columns i32) (param $depth i32)
    (local $row i32) (local $column i32) (local $tile i32) (local $left i32) (local $right i32) (local $end i32)
    (local $factor v128) (local $a v128) (local $b v128)
    (local $sum0a v128) (local $sum0b v128) (local $sum1a v128) (local $sum1b v128)
    (local $sum2a v128) (local $sum2b v128) (local $sum3a v128) (local $sum3b v128)
    (loop $each_row
      (local.set $column (i32.const 0))
      (loop $each_column
        (local.set $left (i32.mul (local.get $row) (i32.const 1056)))
        (local.set $end (i32.add (local.get $left) (i32.shl (local.get $depth) (i32.const 3))))
        (local.set $right (i32.add (i32.const 135168) (i32.shl (local.get $column) (i32.const 3))))
        (local.set $tile (i32.add (i32.const 135168) (i32.add (local.get $left) (local.get $right))))

        (local.set $sum0a (v128.load offset=0 (local.get $tile)))
        (local.set $sum0b (v128.load offset=16 (local.get $tile)))
        (local.set $sum1a (v128.load offset=1056 (local.get $tile)))
        (local.set $sum1b (v128.load offset=1072 (local.get $tile)))
        (local.set $sum2a (v128.load offset=2112 (local.get $tile)))
        (local.set $sum2b (v128.load offset=2128 (local.get $tile)))
        (local.set $sum3a (v128.load offset=3168 (local.get $tile)))
        (local.set $sum3b (v128.load offset=3184 (local.get $tile)))

        (loop $each_term
          (local.set $a (v128.load (local.get $right)))
          (local.set $b (v128.load offset=16 (local.get $right)))
          (local.set $factor (v128.load64_splat offset=0 (local.get $left)))
          (local.set $sum0a (f64x2.add (local.get $sum0a) (f64x2.mul (local.get $factor) (local.get $a))))
          (local.set $sum0b (f64x2.add (local.get $sum0b) (f64x2.mul (local.get $factor) (local.get $b))))
          (local.set $factor (v128.load64_splat offset=1056 (local.get $left)))
          (local.set $sum1a (f64x2.add (local.get $sum1a) (f64x2.mul (local.get $factor) (local.get $a))))
          (local.set $sum1b (f64x2.add (local.get $sum1b) (f64x2.mul (local.get $factor) (local.get $b))))
          (local.set $factor (v128.load64_splat offset=2112 (local.get $left)))
          (local.set $sum2a (f64x2.add (local.get $sum2a) (f64x2.mul (local.get $factor) (local.get $a))))
          (local.set $sum2b (f64x2.add (local.get $sum2b) (f64x2.mul (local.get $factor) (local.get $b))))
          (local.set $factor (v128.load64_splat offset=3168 (local.get $left)))
          (local.set $sum3a (f64x2.add (local.get $sum3a) (f64x2.mul (local.get $factor) (local.get $a))))
          (local.set $sum3b (f64x2.add (local.get $sum3b) (f64x2.mul (local.get $factor) (local.get $b))))
          (local.set $right (i32.add (local.get $right) (i32.const 1056)))
          (local.set $left (i32.add (local.get $left) (i32.const 8)))
          (br_if $each_term (i32.lt_u (local.get $left) (local.get $end))))

        (v128.store offset=0 (local.get $tile) (local.get $sum0a))
        (v128.store offset=16 (local.get $tile) (local.get $sum0b))
        (v128.store offset=1056 (local.get $tile) (local.get $sum1a))
        (v128.store offset=1072 (local.get $tile) (local.get $sum1b))
        (v128.store offset=2112 (local.get $tile) (local.get $sum2a))
        (v128.store offset=2128 (local.get $tile) (local.get $sum2b))
        (v128.store offset=3168 (local.get $tile) (local.get $sum3a))
        (v128.store offset=3184 (local.get $tile) (local.get $sum3b))
        (local.set $column (i32.add (local.get $column) (i32.const 4)))
        (br_if $each_column (i32.lt_u (local.get $column) (local.get $columns))))
      (local.set $row (i32.add (local.get $row) (i32.const 4)))
      (br_if $each_row (i32.lt_u (local.get $row) (local.get $rows))))))
