(* hofstadter.pcf, term for term, but by value and on 63-bit integers. *)
let[@inline] monus (a : int) b = if a < b then 0 else a - b

let rec female n = if n = 0 then 1 else monus n (male (female (monus n 1)))
and male n = if n = 0 then 0 else monus n (female (male (monus n 1)))
let main n = female n + male n

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)))
