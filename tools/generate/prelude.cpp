#include "generate/prelude.h"

#include <llvm/ADT/StringRef.h>

namespace pcfc::tools {
namespace {

struct Combinator {
  std::string_view name;
  std::string_view signature;
  std::string_view definition;
};

// A name with several entries takes one of them in each program.
constexpr auto table = std::to_array<Combinator>({
    {"id", "a>a", "let id x = x"},
    {"const", "a>b>a", "let const x y = x"},
    {"apply", "(a>b)>a>b", "let apply f x = f x"},
    {"twice", "(a>a)>a>a", "let twice f x = f (f x)"},
    {"compose", "(b>d)>(a>b)>a>d", "let compose f g x = f (g x)"},
    {"flip", "(a>b>d)>b>a>d", "let flip f x y = f y x"},
    {"share", "(a>b>d)>(a>b)>a>d", "let share f g x = f x (g x)"},
    {"dup", "a>a*a", "let dup x = (x, x)"},
    {"swap", "a*b>b*a", "let swap (x, y) = (y, x)"},
    {"swap", "a*b>b*a", "let swap p = (snd p, fst p)"},
    {"curry", "(a*b>d)>a>b>d", "let curry f x y = f (x, y)"},
    {"uncurry", "(a>b>d)>a*b>d", "let uncurry f (x, y) = f x y"},
    {"choose", "t>a>a>a", "let choose c x y = if c then x else y"},
    {"force", "n>a>a", "let force n x = ifz n then x else x"},
    {"cons", "a>(n>a)>n>a", "let cons x rest = fun i -> ifz i then x else rest (i - 1)"},
    {"bind", "(s>a*s)>(a>s>b*s)>s>b*s", "let bind m k = fun s -> let (x, t) = m s in k x t"},
    {"iterate", "c>(a>a)>a>a",
     "let rec iterate n f x = ifz n then x else f (iterate (pred n) f x)"},
    {"iterate", "c>(a>a)>a>a", "let rec iterate n f x = ifz n then x else iterate (n - 1) f (f x)"},
    {"iterate", "c>(a>a)>a>a", "let iterate n f x = rec n { z => x | s _ with y => f y }"},
    {"church", "c>(a>a)>a>a",
     "let rec church n = ifz n then (fun f x -> x) else let m = church (n - 1) in "
     "fun f x -> f (m f x)"},
    {"foldr", "(c>a>a)>a>c>a", "let rec foldr f x n = ifz n then x else f n (foldr f x (n - 1))"},
    {"foldl", "(a>c>a)>a>c>a", "let rec foldl f x n = ifz n then x else foldl f (f x n) (n - 1)"},
    {"sum", "(c>n)>c>n",
     "let sum f n = (fix go -> fun i total -> if i > n then total else go (i + 1) (total + f i)) 1 "
     "0"},
    {"exists", "(c>t)>c>t", "let rec exists p n = n != 0 && (p n || exists p (n - 1))"},
    {"until", "c>(a>t)>(a>a)>a>a",
     "let rec until n done f x = if n == 0 || done x then x else until (n - 1) done f (f x)"},
    {"walk", "c>(n>a)>a",
     "let rec walk n k = if n < 2 then k n else walk (n - 1) (fun a -> walk (n - 2) "
     "(fun b -> k (a + b)))"},
});

bool is_total(const Combinator& combinator) {
  const llvm::StringRef definition = combinator.definition;
  return !definition.starts_with("let rec") && !definition.contains("fix");
}

} // namespace

Prelude::Prelude(Chooser& chooser, bool total) : chooser_(chooser), total_(total) {
  for (const Combinator& combinator : table) {
    const Type type = Type::parse(combinator.signature);
    if (!total || is_total(combinator))
      combinators_.push_back(
          {.pattern = std::string(combinator.name), .type = type, .generic = type.variables()});
  }
}

void Prelude::require(std::string_view name) {
  std::vector<const Combinator*> entries;
  for (const Combinator& combinator : table)
    if (combinator.name == name && (!total_ || is_total(combinator)))
      entries.push_back(&combinator);
  const Combinator& chosen = *entries[chooser_.below(entries.size())];
  if (defined_.insert(chosen.name).second)
    define(std::string(chosen.definition));
}

} // namespace pcfc::tools
