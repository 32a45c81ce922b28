{-# LANGUAGE CPP #-}
-- trees.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

remainder :: N -> N -> N
remainder a b = if b == 0 then a else rem a b
infixl 7 `remainder`

type Tree = (N -> N -> N) -> (N -> N) -> N

leaf :: N -> Tree
leaf x = \_ tip -> tip x

branch :: Tree -> Tree -> Tree
branch left right = \node tip -> node (left node tip) (right node tip)

build :: N -> N -> Tree
build depth x =
  if depth == 0 then leaf x
  else branch (build (depth `monus` 1) (2 * x)) (build (depth `monus` 1) (2 * x + 1))

mirror :: Tree -> Tree
mirror tree = \node tip -> tree (\a b -> node b a) tip

checksum, height :: Tree -> N
checksum tree = tree (\a b -> (a * 3 + b) `remainder` 1000003) (\x -> x)
height tree = tree (\a b -> 1 + (if a < b then b else a)) (\_ -> 0)

rounds :: N -> N -> N -> N
rounds n depth acc =
  if n == 0 then acc
  else let tree = build depth n
       in rounds (n `monus` 1) depth (acc + checksum tree + checksum (mirror tree) + height tree)

main :: IO ()
main = do
  [n, depth] <- map read <$> getArgs :: IO [N]
  print (rounds n depth 0)
