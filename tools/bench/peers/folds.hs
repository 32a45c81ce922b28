{-# LANGUAGE CPP #-}
-- folds.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

remainder :: N -> N -> N
remainder a b = if b == 0 then a else rem a b
infixl 7 `remainder`

type List r = (N -> r -> r) -> r -> r

range :: N -> N -> List r
range low high = \cons nil -> if low > high then nil else cons low (range (low + 1) high cons nil)

map' :: (N -> N) -> List r -> List r
map' f list = \cons nil -> list (\x rest -> cons (f x) rest) nil

filter' :: (N -> Bool) -> List r -> List r
filter' keep list = \cons nil -> list (\x rest -> if keep x then cons x rest else rest) nil

bind :: List r -> (N -> List r) -> List r
bind list f = \cons nil -> list (\x rest -> f x cons rest) nil

sum' :: List N -> N
sum' list = list (\x rest -> (x + rest) `remainder` 1000003) 0

pipeline :: N -> N
pipeline n =
  sum' (bind (range 1 n) (\i ->
    if i `remainder` 2 == 0 then map' (\j -> i * j) (range 1 i)
    else filter' (\j -> j `remainder` 3 == 0) (range 1 i)))

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (pipeline n)
