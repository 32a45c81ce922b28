{-# LANGUAGE CPP #-}
-- triples.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

type Search = (N -> (N -> N) -> N) -> (N -> N) -> N

return' :: N -> Search
return' x = \succeed failure -> succeed x failure

none :: Search
none = \_ failure -> failure 0

bind :: Search -> (N -> Search) -> Search
bind m k = \succeed failure -> m (\x retry -> k x succeed retry) failure

either' :: Search -> Search -> Search
either' a b = \succeed failure -> a succeed (\_ -> b succeed failure)

between :: N -> N -> Search
between low high = \succeed failure ->
  if low > high then none succeed failure
  else either' (return' low) (between (low + 1) high) succeed failure

perimeters :: N -> Search
perimeters n =
  bind (between 1 n) (\a ->
  bind (between a n) (\b ->
  bind (between b n) (\c ->
  if a * a + b * b == c * c then return' (a + b + c) else none)))

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (perimeters n (\perimeter retry -> perimeter + retry 0) (\_ -> 0))
