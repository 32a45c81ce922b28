{-# LANGUAGE CPP #-}
-- parser.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

quotient :: N -> N -> N
quotient a b = if b == 0 then 0 else quot a b
infixl 7 `quotient`

remainder :: N -> N -> N
remainder a b = if b == 0 then a else rem a b
infixl 7 `remainder`

next, token :: N -> N
next seed = (seed * 1103515245 + 12345) `remainder` 2147483648
token seed = seed `quotient` 65536 `remainder` 8

expression, term, factor :: N -> N -> (N, N)
expression depth seed = case term depth seed of
  (left, rest) ->
    if token rest < 3
      then case expression depth (next rest) of
        (right, after) -> ((left + right) `remainder` 1000003, after)
      else (left, next rest)
term depth seed = case factor depth seed of
  (left, rest) ->
    if token rest < 2
      then case term depth (next rest) of
        (right, after) -> (left * right `remainder` 1000003, after)
      else (left, next rest)
factor depth seed =
  if depth > 0 && token seed < 4 then expression (depth `monus` 1) (next seed)
  else (token seed + 1, next seed)

lines' :: N -> N -> N -> N
lines' n seed acc =
  if n == 0 then acc
  else case expression 6 seed of (value, rest) -> lines' (n `monus` 1) rest (acc + value)

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (lines' n 1 0)
