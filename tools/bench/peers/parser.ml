(* parser.pcf, term for term, but by value and on 63-bit integers. *)
let[@inline] monus (a : int) b = if a < b then 0 else a - b
let[@inline] quotient a b = if b = 0 then 0 else a / b
let[@inline] remainder a b = if b = 0 then a else a mod b

let next seed = remainder (seed * 1103515245 + 12345) 2147483648
let token seed = remainder (quotient seed 65536) 8
let rec expression depth seed =
  let (left, rest) = term depth seed in
  if token rest < 3 then (let (right, after) = expression depth (next rest) in (remainder (left + right) 1000003, after))
  else (left, next rest)
and term depth seed =
  let (left, rest) = factor depth seed in
  if token rest < 2 then (let (right, after) = term depth (next rest) in (remainder (left * right) 1000003, after))
  else (left, next rest)
and factor depth seed =
  if depth > 0 && token seed < 4 then expression (monus depth 1) (next seed) else (token seed + 1, next seed)
let rec lines n seed sum =
  if n = 0 then sum else let (value, rest) = expression 6 seed in lines (monus n 1) rest (sum + value)
let main n = lines n 1 0

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)))
