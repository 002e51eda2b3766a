;; The inner loops of the link layer, in WebAssembly SIMD. kernels.ts has the same in JavaScript, and lays
;; out the memory. `npm run generate:wasm` assembles this file into kernels-binary.ts.
(module
  (memory (export "memory") 1 1)

  ;; Adds the bytes from $sequence on to those from $at up to $end, modulo 2. It may go up to 15 bytes further.
  (func (export "mask") (param $at i32) (param $end i32) (param $sequence i32)
    (loop $step
      (v128.store (local.get $at) (v128.xor (v128.load (local.get $at)) (v128.load (local.get $sequence))))
      (local.set $sequence (i32.add (local.get $sequence) (i32.const 16)))
      (br_if $step (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  ;; Divides $depth interleaved codewords by the Reed-Solomon generator, four symbols a step. They lie from $at up to
  ;; $end, and each has a register of 32 bytes from $registers on, which ends up as its remainder. At address 0 are four
  ;; tables of 256 rows, one for each symbol of a step. The codewords take turns, so that their steps can overlap.
  ;; Gives 1 unless all remainders are zero.
  (func (export "divide") (param $at i32) (param $end i32) (param $depth i32) (param $registers i32) (result i32)
    (local $register i32) (local $last i32) (local $twice i32) (local $thrice i32) (local $low v128)
    (local $a i32) (local $b i32) (local $c i32) (local $d i32)
    (local.set $twice (i32.add (local.get $depth) (local.get $depth)))
    (local.set $thrice (i32.add (local.get $twice) (local.get $depth)))
    (local.set $last (i32.add (local.get $registers) (i32.shl (local.get $depth) (i32.const 5))))
    (memory.fill (local.get $registers) (i32.const 0) (i32.const 256))
    (loop $step
      (local.set $register (local.get $registers))
      (loop $codeword
        ;; Each symbol, plus the one that leaves the register, selects a row of 32 bytes.
        (local.set $a (i32.shl
          (i32.xor (i32.load8_u (local.get $register)) (i32.load8_u (local.get $at)))
          (i32.const 5)))
        (local.set $b (i32.shl
          (i32.xor (i32.load8_u offset=1 (local.get $register)) (i32.load8_u (i32.add (local.get $at) (local.get $depth))))
          (i32.const 5)))
        (local.set $c (i32.shl
          (i32.xor (i32.load8_u offset=2 (local.get $register)) (i32.load8_u (i32.add (local.get $at) (local.get $twice))))
          (i32.const 5)))
        (local.set $d (i32.shl
          (i32.xor (i32.load8_u offset=3 (local.get $register)) (i32.load8_u (i32.add (local.get $at) (local.get $thrice))))
          (i32.const 5)))
        ;; The register moves up by four symbols, and takes the four rows.
        (local.set $low (v128.load offset=16 (local.get $register)))
        (v128.store (local.get $register)
          (v128.xor
            (i8x16.shuffle 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 (v128.load (local.get $register)) (local.get $low))
            (v128.xor
              (v128.xor (v128.load offset=24576 (local.get $a)) (v128.load offset=16384 (local.get $b)))
              (v128.xor (v128.load offset=8192 (local.get $c)) (v128.load (local.get $d))))))
        (v128.store offset=16 (local.get $register)
          (v128.xor
            (i8x16.shuffle 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 (local.get $low) (v128.const i64x2 0 0))
            (v128.xor
              (v128.xor (v128.load offset=24592 (local.get $a)) (v128.load offset=16400 (local.get $b)))
              (v128.xor (v128.load offset=8208 (local.get $c)) (v128.load offset=16 (local.get $d))))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (local.set $register (i32.add (local.get $register) (i32.const 32)))
        (br_if $codeword (i32.lt_u (local.get $register) (local.get $last))))
      (br_if $step (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $thrice))) (local.get $end))))
    (loop $remainders
      (local.set $register (i32.sub (local.get $register) (i32.const 16)))
      (if (v128.any_true (v128.load (local.get $register))) (then (return (i32.const 1))))
      (br_if $remainders (i32.gt_u (local.get $register) (local.get $registers))))
    (i32.const 0))

  ;; Takes the 64 path metrics at $old through the symbol pairs from $at up to $end, eight butterflies at a time.
  ;; $new is room for 64 more, and the two swap at each step. $branches has what each of the 32 butterflies expects of
  ;; the first symbol, then of the second. Each step stores 8 bytes of decisions at $out, and takes the metric of
  ;; state 0 off all, which keeps them within 16 bits. Gives the sum of what was taken off.
  (func (export "advance")
    (param $at i32) (param $end i32) (param $branches i32) (param $old i32) (param $new i32) (param $out i32)
    (result i32)
    (local $taken i32) (local $i i32) (local $place i32)
    (local $first v128) (local $second v128) (local $base v128) (local $cost v128) (local $same v128) (local $other v128)
    (local $lower v128) (local $upper v128) (local $even v128) (local $odd v128) (local $even1 v128) (local $odd1 v128)
    (loop $step
      (local.set $first (i16x8.splat (i32.load8_u (local.get $at))))
      (local.set $second (i16x8.splat (i32.load8_u offset=1 (local.get $at))))
      (local.set $base (v128.load16_splat (local.get $old)))
      (local.set $taken (i32.add (local.get $taken) (i32.load16_s (local.get $old))))
      (local.set $i (i32.const 0))
      (loop $butterflies
        (local.set $place (i32.add (local.get $branches) (local.get $i)))
        (local.set $cost
          (i16x8.add
            (v128.xor (local.get $first) (v128.load (local.get $place)))
            (v128.xor (local.get $second) (v128.load offset=64 (local.get $place)))))
        (local.set $same (i16x8.sub (local.get $cost) (local.get $base)))
        (local.set $other
          (i16x8.sub (i16x8.sub (i16x8.splat (i32.const 510)) (local.get $cost)) (local.get $base)))
        ;; States s and s + 32 lead to 2s and 2s + 1.
        (local.set $place (i32.add (local.get $old) (local.get $i)))
        (local.set $lower (v128.load (local.get $place)))
        (local.set $upper (v128.load offset=64 (local.get $place)))
        (local.set $even (i16x8.add (local.get $lower) (local.get $same)))
        (local.set $even1 (i16x8.add (local.get $upper) (local.get $other)))
        (local.set $odd (i16x8.add (local.get $lower) (local.get $other)))
        (local.set $odd1 (i16x8.add (local.get $upper) (local.get $same)))
        (i32.store16 (local.get $out)
          (i8x16.bitmask
            (i8x16.narrow_i16x8_s
              (i16x8.gt_s (local.get $even) (local.get $even1))
              (i16x8.gt_s (local.get $odd) (local.get $odd1)))))
        (local.set $even (i16x8.min_s (local.get $even) (local.get $even1)))
        (local.set $odd (i16x8.min_s (local.get $odd) (local.get $odd1)))
        (local.set $place (i32.add (local.get $new) (i32.shl (local.get $i) (i32.const 1))))
        (v128.store (local.get $place)
          (i8x16.shuffle 0 1 16 17 2 3 18 19 4 5 20 21 6 7 22 23 (local.get $even) (local.get $odd)))
        (v128.store offset=16 (local.get $place)
          (i8x16.shuffle 8 9 24 25 10 11 26 27 12 13 28 29 14 15 30 31 (local.get $even) (local.get $odd)))
        (local.set $out (i32.add (local.get $out) (i32.const 2)))
        (br_if $butterflies (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (i32.const 64))))
      (local.set $place (local.get $old))
      (local.set $old (local.get $new))
      (local.set $new (local.get $place))
      (br_if $step (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 2))) (local.get $end))))
    (local.get $taken)))
