{-# LANGUAGE CPP #-}
-- hofstadter.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

female, male :: N -> N
female n = if n == 0 then 1 else n `monus` male (female (n `monus` 1))
male n = if n == 0 then 0 else n `monus` female (male (n `monus` 1))

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (female n + male n)
