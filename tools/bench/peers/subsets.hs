{-# LANGUAGE CPP #-}
-- subsets.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

search :: N -> N -> ((N -> N) -> N -> N) -> (N -> N) -> N -> N
search n target succeed failure =
  if target == 0 then succeed failure
  else if n == 0 then failure
  else if n > target then search (n `monus` 1) target succeed failure
  else search (n `monus` 1) (target `monus` n) succeed
              (\found -> search (n `monus` 1) target succeed failure found)

main :: IO ()
main = do
  [n, target] <- map read <$> getArgs :: IO [N]
  print (search n target (\retry found -> retry (found + 1)) (\found -> found) 0)
