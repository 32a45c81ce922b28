{-# LANGUAGE CPP #-}
-- catalan.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

quotient :: N -> N -> N
quotient a b = if b == 0 then 0 else quot a b
infixl 7 `quotient`

remainder :: N -> N -> N
remainder a b = if b == 0 then a else rem a b
infixl 7 `remainder`

total :: N -> N -> N -> N -> N
total n i catalan acc =
  if i == n then acc
  else total n (i + 1) (catalan * (4 * i + 2) `quotient` (i + 2)) (acc + catalan)

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (total n 0 1 0 `remainder` 1000000007)
