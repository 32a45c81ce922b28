(* orbit.pcf, term for term, but by value and on 63-bit integers. *)
let[@inline] monus (a : int) b = if a < b then 0 else a - b
let[@inline] remainder a b = if b = 0 then a else a mod b

let rec until finished step state = if finished state then state else until finished step (step state)
let cat size (x, y) = (remainder (2 * x + y) size, remainder (x + y) size)
let period size =
  snd (until (fun ((x, y), steps) -> x = 1 && y = 0 && steps > 0)
             (fun (point, steps) -> (cat size point, steps + 1))
             ((1, 0), 0))
let rec total size sum = if size < 2 then sum else total (monus size 1) (sum + period size)
let main n = total n 0

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)))
