(* triples.pcf, term for term, but by value and on 63-bit integers. *)

let return x = fun succeed fail -> succeed x fail
let none = fun _ fail -> fail 0
let bind m k = fun succeed fail -> m (fun x retry -> k x succeed retry) fail
let either a b = fun succeed fail -> a succeed (fun _ -> b succeed fail)
let rec between (low : int) high = fun succeed fail ->
  if low > high then none succeed fail else either (return low) (between (low + 1) high) succeed fail
let perimeters n =
  bind (between 1 n) (fun a ->
  bind (between a n) (fun b ->
  bind (between b n) (fun c ->
  if a * a + b * b = c * c then return (a + b + c) else none)))
let main n = perimeters n (fun perimeter retry -> perimeter + retry 0) (fun _ -> 0)

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)))
