#include "lrec/expansion/encodings.h"

#include "lrec/builtin.h"
#include "support/failure.h"

#include <fmt/format.h>

namespace pcfc::lrec {
namespace {

// `I`, `iter t u v`, `E t` and `erase t in u` are abbreviations: they are written out in place.
// Any other name becomes a definition, at each type that it is used at.
constexpr std::string_view text = R"(
-- Example 1 of "Linear Recursion".
def I = \i. i;
def iter = \t u v. rec <t, 0> u v I;
def pr1 = \p. let <a, b> = p in iter b a I;
def pr2 = \p. let <a, b> = p in iter a b I;
def C = \n. iter n <0, 0> (\p. let <a, b> = p in <S a, S b>);
def pred_by_C = \n. pr1 (iter n <0, 0> (\p. let <t, u> = C (pr2 p) in <t, S u>));
def iszero_by_C = \n. pr1 (iter n <0, 1> (\p. C (pr2 p)));

-- Definition 1: E and M, by cases on the type.
def E_number = \t. iter t I I;
def E_pair = \t. let <first, second> = t in E first (E second);
def E_function = \t. E (t M);
def M_number = 0;
def M_pair = <M, M>;
def M_function = \x. E x M;

-- Definition 2.
def D = \x. iter 2 <M, M> (\y. let <z, w> = y in E z <w, x>);

-- Table 7. A recursor on zero discards its step without evaluating it.
def succ = \n. iter n 1 (\x. S x);
def pred = \n. pr1 (iter n <0, 0> (\p. let <t, u> = D (pr2 p) in <t, S u>));
def iszero = \n. pr1 (iter n <0, 1> (\p. D (pr2 p)));
def Y = \f. rec <1, 0> M f (\p. let <y, z> = p in <S y, z>);
def cond = \t u v. iter t u (\x. iter 0 I (E x) v);
def discard = \x body. iter 0 I (\unused. E (E unused x)) body;
-- Other ways to write it, for folding: not yet applied, and for a term that is a step already.
def discard_unapplied = \x base. iter 0 base (\unused. E (E unused x));
def discard_step = \step base. iter 0 base step;

def fst = \p. let <a, b> = p in erase b in a;
def snd = \p. let <a, b> = p in erase a in b;
def unpack = \p. let <p1, p2> = D p in <fst p1, snd p2>;

-- The state is the number so far and the result for it. Each is computed only if it is used.
def natrec = \n a f.
  snd (iter n <0, a> (\p.
    let <x, y> = unpack p in
    let <x1, x2> = D x in
    <S x1, f x2 y>));

-- Section 3.2. The counter holds the last test and the last candidate.
def count_up = \k a. k (S a);
def mu = \t u f.
  let <u1, u2> = D u in
  rec <t, u1> I count_up
    (\p. let <test, x> = p in erase test in let <x1, x2> = D (S x) in <f x1, x2>)
    u2;

-- Arithmetic. `evaluate n k` evaluates n completely, once, and gives k the numeral. A numeral is
-- cheap to use many times even by name, so no operation takes exponential time in its operands.
def evaluate = \n k. iter n k count_up 0;
-- The first S is replaced by I, and the others by S.
def lazy_pred = \n. iter n (\f. iter (f 0) 0 I) (\k f. f (k (\x. S x))) I;

def add = \m n. iter m (iter n I count_up) count_up 0;
def sub = \m n. evaluate (iter n m lazy_pred) I;
def mul = \m n. evaluate n (\b. iter m I (\k. iter b k count_up) 0);
def pow = \m n. evaluate m (\b. iter n 1 (mul b));
-- Whether n - m is positive: each unit of it replaces the answer by 0.
def lt = \m n. iter (iter m n lazy_pred) I (\k a. iter a (k 0) I) 1;
-- Whether m + 1 - n is 1: each unit of it moves along the answers 1, 0, 1, 1, ...
def eq = \m n.
  iter (iter n (S m) lazy_pred) (\a b. iter b a I) (\k a b. iter a (k b 1) I) 1 0;

-- Each unit of m moves one unit from the countdown c to the remainder r. When that empties c, the
-- quotient q grows and r refills c. If n is 0, c is never 1, so all of m ends in r.
def tick = \k q r c.
  let <c1, c2> = D c in
  cond (lazy_pred c1)
    (\c k q r. iter c k (\k q r c. k (S q) c r) q r 0)
    (\c k q r. evaluate (lazy_pred c) (k q r))
    c2 k q (S r);
def divide = \m n k. evaluate n (iter m k tick 0 0);
def div = \m n. divide m n (\q r c. iter r (iter c q I) I);
def mod = \m n. divide m n (\q r c. iter q (iter c r I) I);

-- Integers. `parts z k` gives k two naturals, one of them 0, whose difference is what z stands for.
def parts = \z k. evaluate z (\n.
  let <n1, n2> = D n in
  cond (mod n1 2) (\n k. k (div n 2) 0) (\n k. k 0 (div (S n) 2)) n2 k);
def difference = \m n. evaluate m (\a. evaluate n (\b.
  let <a1, a2> = D a in
  let <b1, b2> = D b in
  add (mul 2 (sub a1 b1)) (sub (mul 2 (sub b2 a2)) 1)));
def iadd = \x y. parts x (\p n. parts y (\q m. difference (add p q) (add n m)));
def isub = \x y. parts x (\p n. parts y (\q m. difference (add p m) (add n q)));
def ilt = \x y. parts x (\p n. parts y (\q m. lt (add p m) (add n q)));
def imul = \x y. parts x (\p n. parts y (\q m.
  let <p1, p2> = D p in
  let <n1, n2> = D n in
  let <q1, q2> = D q in
  let <m1, m2> = D m in
  difference (add (mul p1 q1) (mul n1 m1)) (add (mul p2 m2) (mul n2 q2))));

-- An integer is negative when it is written as an odd number. `signed s m` is -m if s is odd.
def size = \z. div (S z) 2;
def signed = \s m. sub (mul 2 m) (mod s 2);
def idiv = \x y. evaluate x (\a. evaluate y (\b.
  let <a1, a2> = D a in
  let <b1, b2> = D b in
  signed (add a1 b1) (div (size a2) (size b2))));
def imod = \x y. evaluate x (\a. let <a1, a2> = D a in signed a1 (mod (size a2) (size y)));
def ipow = \x y. evaluate x (\a. parts y (\p n.
  let <a1, a2> = D a in
  let <p1, p2> = D (iter n p I) in
  signed (mul a1 p1) (pow (size a2) p2)));

-- Section 3.2: the recursor in L_mu. The minimiser counts the steps until the counter is zero.
def pred1 = \p. let <t, rest> = p in <lazy_pred t, rest>;
def recursor_by_mu = \counter u v w.
  copy counter as c1, c2 in
  iter (mu (fst c1) 0 (\n. fst (iter n c2 (\c. w (pred1 c))))) u v;

-- Section 6.1: a step's free variables travel in the state, and a closed `copier` copies them.
def C_pair = \copy_first copy_second p.
  let <a, b> = p in
  let <a1, a2> = copy_first a in
  let <b1, b2> = copy_second b in
  <<a1, b1>, <a2, b2>>;
def closed_recursor = \counter u step w free copier.
  let <answer, spare> =
    rec counter <u, free>
      (\state.
        let <so_far, carried> = state in
        let <now, later> = copier carried in
        <step now so_far, later>)
      w
  in
  E spare answer;
)";

} // namespace

Encodings::Encodings() {
  support::Diagnostics diagnostics;
  file_ = reader::check(support::SourceFile("", std::string(text)), diagnostics);
  if (diagnostics.has_errors())
    support::bug("an encoding is wrong: " + diagnostics.all().front().message);

  for (const DefinitionId id : tree().definitions.ids())
    by_name_[tree().definitions[id].name] = id;
  for (Term& term : file_.syntax.tree.terms)
    if (const auto* reference = std::get_if<Reference>(&term.node))
      for (const BuiltinInfo& builtin : builtins)
        if (builtin.name == tree().definitions[reference->definition].name) {
          term.node = Constant{builtin.builtin};
          break;
        }
}

DefinitionId Encodings::operator[](std::string_view name) const {
  const DefinitionId encoding = by_name_.lookup(name);
  if (!encoding.valid())
    support::bug(fmt::format("there is no encoding `{}`", name));
  return encoding;
}

std::string_view Encodings::written(DefinitionId encoding) const {
  const support::Span span = file_.syntax.items[encoding.index].span;
  return text.substr(span.begin, span.size());
}

DefinitionId Encodings::instance(DefinitionId encoding, TypeId type, Program& program) {
  if (const DefinitionId known = instances_.lookup({encoding, type}); known.valid())
    return known;
  const Definition& written = tree().definitions[encoding];
  const TermId body = instantiator_.instantiate(
      file_, written.body, type, program,
      [&](DefinitionId helper, TypeId at) { return instance(helper, at, program); });
  return instances_[{encoding, type}] = program.definitions.add({written.name, body, {}});
}

} // namespace pcfc::lrec
