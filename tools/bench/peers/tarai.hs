{-# LANGUAGE CPP #-}
-- tarai.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

tarai :: N -> N -> N -> N
tarai x y z =
  if x <= y then y
  else tarai (tarai (x `monus` 1) y z) (tarai (y `monus` 1) z x) (tarai (z `monus` 1) x y)

total :: N -> N -> N
total i acc = if i == 0 then acc else total (i `monus` 1) (acc + tarai (2 * i) i 0)

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (total n 0)
