{-# LANGUAGE CPP #-}
-- orbit.pcf, term for term. -DNUMBER=Natural has PCF's meaning; -DNUMBER=Word wraps at 2^64.
import Numeric.Natural (Natural)
import System.Environment (getArgs)

type N = NUMBER

monus :: N -> N -> N
monus a b = if a < b then 0 else a - b
infixl 6 `monus`

remainder :: N -> N -> N
remainder a b = if b == 0 then a else rem a b
infixl 7 `remainder`

until' :: (a -> Bool) -> (a -> a) -> a -> a
until' done step state = if done state then state else until' done step (step state)

cat :: N -> (N, N) -> (N, N)
cat size (x, y) = ((2 * x + y) `remainder` size, (x + y) `remainder` size)

period :: N -> N
period size =
  snd (until' (\((x, y), steps) -> x == 1 && y == 0 && steps > 0)
              (\(point, steps) -> (cat size point, steps + 1))
              ((1, 0), 0))

total :: N -> N -> N
total size acc = if size < 2 then acc else total (size `monus` 1) (acc + period size)

main :: IO ()
main = do
  [n] <- map read <$> getArgs :: IO [N]
  print (total n 0)
