;; Loops over the words of a packet, 16 bytes at a time. Each may read and write up to 16 bytes past its end.
(module
  (memory (export "memory") 9)

  ;; Copies `size` bytes, reversing each word. `last` is 1 less than the bytes of a word, and 0 for a plain copy.
  (func (export "swap") (param $from i32) (param $to i32) (param $size i32) (param $last i32)
    (local $order v128) (local $i i32)
    (local.set $order
      (v128.xor (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) (i8x16.splat (local.get $last))))
    (loop $next
      (v128.store (i32.add (local.get $to) (local.get $i))
        (i8x16.swizzle (v128.load (i32.add (local.get $from) (local.get $i))) (local.get $order)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $size)))))

  ;; As `swap`, for the `size` bytes at `offset` in each of `count` packets. Their starts lie 16 bytes apart at `places`.
  (func (export "swapRows")
    (param $places i32) (param $count i32) (param $offset i32) (param $to i32) (param $size i32) (param $last i32)
    (local $order v128) (local $from i32) (local $i i32)
    (local.set $order
      (v128.xor (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) (i8x16.splat (local.get $last))))
    (loop $row
      (local.set $from (i32.add (i32.load (local.get $places)) (local.get $offset)))
      (local.set $i (i32.const 0))
      (loop $next
        (v128.store (i32.add (local.get $to) (local.get $i))
          (i8x16.swizzle (v128.load (i32.add (local.get $from) (local.get $i))) (local.get $order)))
        (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $size))))
      (local.set $to (i32.add (local.get $to) (local.get $size)))
      (local.set $places (i32.add (local.get $places) (i32.const 16)))
      (br_if $row (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

  ;; Makes four columns of 32-bit words, 16448 bytes apart, from the 16 bytes at `offset` in each packet. Each `pick` has
  ;; the indexes of the bytes of one column's word, with 255 for a zero. Packets are taken four at a time.
  (func (export "transpose")
    (param $places i32) (param $count i32) (param $offset i32) (param $to i32)
    (param $pick0 i32) (param $pick1 i32) (param $pick2 i32) (param $pick3 i32)
    (local $order v128) (local $a v128) (local $b v128) (local $c v128) (local $d v128) (local $ab v128) (local $cd v128)
    (local.set $order
      (i32x4.replace_lane 3
        (i32x4.replace_lane 2
          (i32x4.replace_lane 1 (i32x4.splat (local.get $pick0)) (local.get $pick1)) (local.get $pick2))
        (local.get $pick3)))
    (loop $next
      (local.set $a
        (i8x16.swizzle
          (v128.load (i32.add (i32.load (local.get $places)) (local.get $offset))) (local.get $order)))
      (local.set $b
        (i8x16.swizzle
          (v128.load (i32.add (i32.load offset=16 (local.get $places)) (local.get $offset))) (local.get $order)))
      (local.set $c
        (i8x16.swizzle
          (v128.load (i32.add (i32.load offset=32 (local.get $places)) (local.get $offset))) (local.get $order)))
      (local.set $d
        (i8x16.swizzle
          (v128.load (i32.add (i32.load offset=48 (local.get $places)) (local.get $offset))) (local.get $order)))
      (local.set $ab (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $a) (local.get $b)))
      (local.set $cd (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $c) (local.get $d)))
      (v128.store (local.get $to)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $ab) (local.get $cd)))
      (v128.store offset=16448 (local.get $to)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $ab) (local.get $cd)))
      (local.set $ab (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $a) (local.get $b)))
      (local.set $cd (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $c) (local.get $d)))
      (v128.store offset=32896 (local.get $to)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $ab) (local.get $cd)))
      (v128.store offset=49344 (local.get $to)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $ab) (local.get $cd)))
      (local.set $places (i32.add (local.get $places) (i32.const 64)))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $next (i32.gt_s (local.tee $count (i32.sub (local.get $count) (i32.const 4))) (i32.const 0)))))

  ;; Shifts and masks `count` 32-bit words where they are, and keeps `width` bytes of each.
  (func (export "narrow") (param $from i32) (param $count i32) (param $shift i32) (param $mask i32) (param $width i32)
    (local $to i32) (local $masks v128) (local $order v128)
    (local.set $to (local.get $from))
    (local.set $masks (i32x4.splat (local.get $mask)))
    (local.set $order
      (select (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
        (select (v128.const i16x8 0x0100 0x0504 0x0908 0x0d0c 0 0 0 0) (v128.const i32x4 0x0c080400 0 0 0)
          (i32.eq (local.get $width) (i32.const 2)))
        (i32.eq (local.get $width) (i32.const 4))))
    (local.set $width (i32.shl (local.get $width) (i32.const 2)))
    (loop $next
      (v128.store (local.get $to)
        (i8x16.swizzle
          (v128.and (i32x4.shr_u (v128.load (local.get $from)) (local.get $shift)) (local.get $masks)) (local.get $order)))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (local.set $to (i32.add (local.get $to) (local.get $width)))
      (br_if $next (i32.gt_s (local.tee $count (i32.sub (local.get $count) (i32.const 4))) (i32.const 0)))))

  ;; Widens `count` 12-bit words to 16 bits. Every second word starts inside a byte, and the product drops that half.
  (func (export "unpack12") (param $from i32) (param $to i32) (param $count i32)
    (loop $next
      (v128.store (local.get $to)
        (i16x8.shr_u
          (i16x8.mul
            (i8x16.swizzle (v128.load (local.get $from)) (v128.const i8x16 1 0 2 1 4 3 5 4 7 6 8 7 10 9 11 10))
            (v128.const i16x8 1 16 1 16 1 16 1 16))
          (i32.const 4)))
      (local.set $from (i32.add (local.get $from) (i32.const 12)))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $next (i32.gt_s (local.tee $count (i32.sub (local.get $count) (i32.const 8))) (i32.const 0)))))

  ;; The sum of `blocks` times eight 12-bit words.
  (func (export "sum12") (param $from i32) (param $blocks i32) (result i32)
    (local $sums v128)
    (loop $next
      (local.set $sums
        (i32x4.add (local.get $sums)
          (i32x4.extadd_pairwise_i16x8_u
            (i16x8.shr_u
              (i16x8.mul
                (i8x16.swizzle (v128.load (local.get $from)) (v128.const i8x16 1 0 2 1 4 3 5 4 7 6 8 7 10 9 11 10))
                (v128.const i16x8 1 16 1 16 1 16 1 16))
              (i32.const 4)))))
      (local.set $from (i32.add (local.get $from) (i32.const 12)))
      (br_if $next (local.tee $blocks (i32.sub (local.get $blocks) (i32.const 1)))))
    (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $sums)) (i32x4.extract_lane 1 (local.get $sums)))
      (i32.add (i32x4.extract_lane 2 (local.get $sums)) (i32x4.extract_lane 3 (local.get $sums)))))

  ;; As `fold` below, but in place and with coefficients of 32 bits. The remainder is the `c` bytes from `end`.
  (func (export "foldWords") (param $at i32) (param $end i32) (param $a i32) (param $b i32) (param $c i32)
    (local $word i32) (local $to i32)
    (loop $next
      (local.set $word (i32.load (local.get $at)))
      (i32.store (local.tee $to (i32.add (local.get $at) (local.get $a))) (i32.xor (i32.load (local.get $to)) (local.get $word)))
      (i32.store (local.tee $to (i32.add (local.get $at) (local.get $b))) (i32.xor (i32.load (local.get $to)) (local.get $word)))
      (i32.store (local.tee $to (i32.add (local.get $at) (local.get $c))) (i32.xor (i32.load (local.get $to)) (local.get $word)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end)))))

  ;; Long division by a polynomial of four terms whose coefficients are whole vectors. The lower three terms lie `a`,
  ;; `b` and `c` bytes behind the first, `c` the farthest. `size` is a multiple of 16 above `c`, and the `c` bytes
  ;; before `work` are zero. `first` is added to the first four bytes. The remainder, of `c` bytes, goes to `out`.
  (func (export "fold")
    (param $from i32) (param $size i32) (param $first i32) (param $a i32) (param $b i32) (param $c i32)
    (param $work i32) (param $out i32)
    (local $end i32) (local $added v128)
    (local.set $added (i32x4.replace_lane 0 (v128.const i64x2 0 0) (local.get $first)))
    (local.set $end (i32.sub (i32.add (local.get $work) (local.get $size)) (local.get $c)))
    (loop $quotient
      (v128.store (local.get $work)
        (v128.xor
          (v128.xor
            (v128.xor (v128.load (local.get $from)) (local.get $added))
            (v128.load (i32.sub (local.get $work) (local.get $c))))
          (v128.xor
            (v128.load (i32.sub (local.get $work) (local.get $b)))
            (v128.load (i32.sub (local.get $work) (local.get $a))))))
      (local.set $added (v128.const i64x2 0 0))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (br_if $quotient (i32.lt_u (local.tee $work (i32.add (local.get $work) (i32.const 16))) (local.get $end))))
    (local.set $end (i32.add (local.get $end) (local.get $c)))
    (loop $remainder
      (v128.store (local.get $out)
        (v128.xor
          (v128.xor (v128.load (local.get $from)) (v128.load (i32.sub (local.get $work) (local.get $c))))
          (v128.xor
            (v128.load (i32.sub (local.get $work) (local.get $b)))
            (v128.load (i32.sub (local.get $work) (local.get $a))))))
      (v128.store (local.get $work) (v128.const i64x2 0 0))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (local.set $out (i32.add (local.get $out) (i32.const 16)))
      (br_if $remainder (i32.lt_u (local.tee $work (i32.add (local.get $work) (i32.const 16))) (local.get $end))))))
