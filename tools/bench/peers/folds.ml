(* folds.pcf, term for term, but by value and on 63-bit integers. *)
let[@inline] remainder a b = if b = 0 then a else a mod b

let rec range (low : int) high = fun cons nil -> if low > high then nil else cons low (range (low + 1) high cons nil)
let map f list = fun cons nil -> list (fun x rest -> cons (f x) rest) nil
let filter keep list = fun cons nil -> list (fun x rest -> if keep x then cons x rest else rest) nil
let bind list f = fun cons nil -> list (fun x rest -> f x cons rest) nil
let sum list = list (fun x rest -> remainder (x + rest) 1000003) 0
let main n = sum (bind (range 1 n) (fun i ->
  if remainder i 2 = 0 then map (fun j -> i * j) (range 1 i)
  else filter (fun j -> remainder j 3 = 0) (range 1 i)))

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)))
