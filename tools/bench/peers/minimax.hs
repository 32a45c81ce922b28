{-# LANGUAGE CPP #-}
-- minimax.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

remainder :: N -> N -> N
remainder a b = if b == 0 then a else rem a b
infixl 7 `remainder`

either', both :: Bool -> Bool -> Bool
either' a b = if a then True else b
both a b = if a then b else False

move :: N -> N -> N
move position i = (position * position + i * 7919) `remainder` 1000003

wins :: N -> N -> Bool
wins depth position =
  if depth == 0 then move position 0 < 618034
  else either' (both (wins (depth `monus` 1) (move position 1)) (wins (depth `monus` 1) (move position 2)))
               (both (wins (depth `monus` 1) (move position 3)) (wins (depth `monus` 1) (move position 4)))

count :: N -> N -> N
count n depth = if n == 0 then 0 else (if wins depth n then 1 else 0) + count (n `monus` 1) depth

main :: IO ()
main = do
  [n, depth] <- map read <$> getArgs :: IO [N]
  print (count n depth)
