(* trees.pcf, term for term, but by value and on 63-bit integers. *)
let[@inline] monus (a : int) b = if a < b then 0 else a - b
let[@inline] remainder a b = if b = 0 then a else a mod b

let leaf x = fun _ tip -> tip x
let branch left right = fun node tip -> node (left node tip) (right node tip)
let rec build depth x =
  if depth = 0 then leaf x else branch (build (monus depth 1) (2 * x)) (build (monus depth 1) (2 * x + 1))
let mirror tree = fun node tip -> tree (fun a b -> node b a) tip
let checksum tree = tree (fun a b -> remainder (a * 3 + b) 1000003) (fun x -> x)
let height tree = tree (fun (a : int) b -> 1 + (if a < b then b else a)) (fun _ -> 0)
let rec rounds n depth sum =
  if n = 0 then sum
  else let tree = build depth n in rounds (monus n 1) depth (sum + checksum tree + checksum (mirror tree) + height tree)
let main n depth = rounds n depth 0

let () = Printf.printf "%d\n" (main (int_of_string Sys.argv.(1)) (int_of_string Sys.argv.(2)))
