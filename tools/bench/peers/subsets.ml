(* subsets.pcf, term for term, but by value and on 63-bit integers. *)
let[@inline] monus (a : int) b = if a < b then 0 else a - b

let rec search n target succeed fail =
  if target = 0 then succeed fail
  else if n = 0 then fail
  else if n > target then search (monus n 1) target succeed fail
  else search (monus n 1) (monus target n) succeed (fun found -> search (monus n 1) target succeed fail found)
let main n target = search n target (fun retry found -> retry (found + 1)) (fun found -> found) 0

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)) (int_of_string Sys.argv.(2)))
