// Arithmetic as textbooks define it from succ, pred and a zero test, and near misses of it.
#include "generate/prelude.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <map>

namespace pcfc::tools {
namespace {

using llvm::StringRef;

/// `body` is in prefix notation. `self` is the recursive call, and `iter m a b` is the recursor,
/// whose step `b` sees the predecessor `p` and the result `y`. `split a b` names the components of
/// `a` as `u` and `v`. The names of other recurrences are calls too.
/// A parameter in upper case never decides the number of rounds, so it may be of any size.
struct Recurrence {
  StringRef name;
  StringRef parameters;
  StringRef body;
};

constexpr auto recurrence_table = std::to_array<Recurrence>({
    {"add", "mN", "ifz m N succ self pred m N"},
    {"add", "mN", "ifz m N self pred m succ N"},
    {"add", "Nm", "ifz m N succ self N pred m"},
    {"add", "mN", "iter m N succ y"},
    {"sub", "Nm", "ifz m N pred self N pred m"},
    {"sub", "Nm", "ifz m N self pred N pred m"},
    {"sub", "mn", "ifz n m ifz m 0 self pred m pred n"},
    {"sub", "Nm", "iter m N pred y"},
    {"mul", "mn", "ifz m 0 add n self pred m n"},
    {"mul", "mn", "ifz n 0 add self m pred n m"},
    {"mul", "mn", "iter m 0 add n y"},
    {"less", "mn", "ifz n false ifz m true self pred m pred n"},
    {"less", "mn", "ifz sub n m false true"},
    {"equal", "mn", "ifz m ifz n true false ifz n false self pred m pred n"},
    {"at_most", "Nm", "ifz N true ifz m false self pred N pred m"},
    {"even", "m", "ifz m true ifz pred m false self pred pred m"},
    {"even", "m", "ifz m true not self pred m"},
    {"power", "mn", "ifz n 1 mul m self m pred n"},
    {"power", "mn", "iter n 1 mul y m"},
    {"power", "Nm", "ifz m 1 * N self N pred m"},
    {"power", "mNA", "ifz m A self pred m N * A N"},
    {"product", "mna", "ifz m a self pred m n add n a"},
    {"product", "mNA", "ifz m A + self pred m N A N"},
    {"product", "mNA", "iter m A + N y"},
    {"drain", "mNA", "ifz m A - self pred m N A N"},
    {"drain", "mNA", "ifz m A self pred m N - A N"},
    {"affine", "mNA", "ifz m A + * 2 self pred m N A N"},
    {"affine", "mNA", "iter m A succ * y N"},
    {"alternate", "mNA", "ifz m A - N self pred m N A"},
    {"constant", "mNA", "ifz m A self pred m N N"},
    {"constant", "mNA", "iter m A N"},
    {"exchange", "mNA", "ifz m A self pred m A succ N"},
    {"race", "mNA", "ifz m A ifz N + A m self pred m pred N succ A"},
    {"cross", "mNA", "ifz m - N A self pred m succ N pred A"},
    {"climb", "mnA", "if < m n self succ m n succ A A"},
    {"rest", "mn", "if less m n m self sub m n n"},
    {"quotient", "mn", "if less m n 0 succ self sub m n n"},
    {"least", "mN", "ifz m 0 ifz N 0 succ self pred m pred N"},
    {"greatest", "mN", "ifz m N ifz N m succ self pred m pred N"},
    {"double", "m", "ifz m 0 succ succ self pred m"},
    {"half", "m", "ifz m 0 ifz pred m 0 succ self pred pred m"},
    {"triangle", "m", "ifz m 0 add m self pred m"},
    {"triangle", "mA", "iter m A + p y"},
    {"previous", "m", "iter m 0 p"},
    {"clock", "mNA", "iter m A if == succ y N 0 succ y"},
    {"clock", "mna", "ifz m a self pred m n if == succ a n 0 succ a"},
    {"toggle", "mA", "iter m A ifz y 1 0"},
    {"toggle", "m", "ifz m 0 ifz self pred m 2 1"},
    {"gated", "mNA", "iter m A ifz N y succ y"},
    {"gated", "mNA", "iter m A ifz y 0 * y N"},
    {"doubling", "mNA", "iter m A + + y N y"},
    {"drain", "mNA", "iter m A pred - y N"},
    {"apart", "mNA", "split iter m pair N A split y pair succ u pred v + * 3 u v"},
    {"apart", "mNA", "split iter m pair A 1 split y pair + u N * v 2 u"},
    {"fibonacci", "mNA", "split iter m pair N A split y pair v + u v u"},
    {"lagging", "m", "split iter m pair 0 0 split y pair v succ v u"},
    {"factorial", "m", "ifz m 1 mul m self pred m"},
});

/// Loops that evaluate an argument only on some inputs, or that end only on some.
constexpr auto partial_recurrences = std::to_array<Recurrence>({
    {"stride", "mnk", "if < m n succ self + m k n k 0"},
    {"descend", "mn", "ifz m 0 succ self - m n n"},
    {"overshoot", "mnA", "if == m n A self succ m n succ A"},
    {"wander", "mNA", "ifz m 0 ifz % N 2 self pred m A + A 1 self pred m A / A 2"},
    {"wander", "mNA", "ifz m m ifz % N 2 self pred m A * A 3 self pred m A - A 1"},
    {"skip", "mNA", "ifz m A succ ifz N 0 self pred m N A"},
});

std::vector<StringRef> words_of(const Recurrence& recurrence) {
  const auto words = llvm::split(recurrence.body, ' ');
  return {words.begin(), words.end()};
}

bool gives_truth(const Recurrence& recurrence) {
  return recurrence.body.contains("true");
}

class Family {
public:
  Family(Chooser& chooser, Prelude& prelude, bool total)
      : chooser_(chooser), prelude_(prelude), total_(total) {}

  /// Any entry if `name` is empty.
  const Recurrence& pick(StringRef name) {
    std::vector<const Recurrence*> entries;
    const bool is_partial = name.empty() && !total_ && chooser_.percent(30);
    for (const Recurrence& entry :
         is_partial ? llvm::ArrayRef(partial_recurrences) : recurrence_table)
      if ((name.empty() || entry.name == name) && !(total_ && entry.body.contains("self")))
        entries.push_back(&entry);
    return *entries[chooser_.below(entries.size())];
  }

  /// Returns the pattern of a call. `slips` is the chance, in percent, that a word is miswritten.
  std::string define(const Recurrence& recurrence, unsigned slips) {
    Draft draft{.recurrence = recurrence, .words = words_of(recurrence), .slips = slips};
    const std::string name = chooser_.fresh(recurrence.name);
    std::vector<std::string> parameters;
    std::vector<std::string> holes;
    for (const char parameter : recurrence.parameters) {
      parameters.emplace_back(1, parameter);
      holes.insert(holes.begin() + chooser_.below(holes.size() + 1),
                   "$" + std::to_string(parameters.size()));
    }
    const std::string row = holes.size() > 1 && chooser_.percent(20)
                                ? "(" + llvm::join(holes, ", ") + ")"
                                : llvm::join(holes, " ");
    draft.call = "(" + name + " " + row + ")";
    const std::string body = write(draft);
    const std::string style =
        recurrence.body.contains("self")
            ? chooser_.one_of({"let rec $1 $2 = $3", "let rec $1 $2 = $3",
                               "let $1 = Y (fun $1 $2 -> $3)", "let $1 = fix $1 -> fun $2 -> $3"})
            : "let $1 $2 = $3";
    prelude_.define(fill(style, {name, fill(row, parameters), body}));
    return draft.call;
  }

private:
  struct Draft {
    const Recurrence& recurrence;
    std::vector<StringRef> words;
    unsigned slips;
    std::size_t next = 0;
    std::string call = {};
  };

  std::string write(Draft& draft) {
    const StringRef word = draft.words[draft.next++];
    const std::string pattern = spelling(draft, word);
    std::vector<std::string> operands;
    while (StringRef(pattern).contains("$" + std::to_string(operands.size() + 1)))
      operands.push_back(write(draft));
    const std::string text = fill(pattern, operands);
    if (!is_number(draft, word) || !chooser_.percent(draft.slips))
      return text;
    chooser_.note("near miss");
    if (operands.size() == 1 && word != "self" && chooser_.percent(15))
      return operands.front();
    if (operands.empty() && chooser_.percent(50))
      return chooser_.one_of({"0", "1", "2", "m"});
    return fill(chooser_.one_of({"(succ $1)", "(pred $1)", "(pred (succ $1))", "(succ (pred $1))",
                                 "(pred (pred $1))", "($1 + m)", "(3 - $1)"}),
                {text});
  }

  static bool is_number(const Draft& draft, StringRef word) {
    if (word == "self" || word == "ifz" || word == "if")
      return !gives_truth(draft.recurrence);
    if (word == "iter" || word == "y" || word == "split")
      return !draft.recurrence.body.contains("pair");
    return !llvm::is_contained({"true", "false", "not", "less", "<", "==", "pair"}, word);
  }

  /// The pattern for one word of a body.
  std::string spelling(const Draft& draft, StringRef word) {
    if (word == "self")
      return draft.call;
    if (word == "ifz")
      return chooser_.one_of({"(ifz $1 then $2 else $3)", "(ifz $1 then $2 else $3)",
                              "(cond $1 $2 $3)", "(cond (iszero $1) $2 $3)",
                              "(if iszero $1 then $2 else $3)", "(if $1 == 0 then $2 else $3)",
                              "(if $1 > 0 then $3 else $2)"});
    if (word == "if")
      return "(if $1 then $2 else $3)";
    if (word == "succ")
      return chooser_.one_of({"(succ $1)", "(succ $1)", "($1 + 1)", "(1 + $1)"});
    if (word == "pred")
      return chooser_.one_of({"(pred $1)", "(pred $1)", "($1 - 1)"});
    if (word == "pair")
      return "($1, $2)";
    if (word == "split")
      return "(let (u, v) = $1 in $2)";
    if (word == "not")
      return "(not $1)";
    if (word == "iter")
      return iteration(draft);
    if (llvm::is_contained({"+", "-", "*", "/", "%", "<", "=="}, word))
      return "($1 " + word.str() + " $2)";
    if (llvm::is_contained({"add", "sub", "mul", "less"}, word))
      return helper(word);
    return word.str();
  }

  std::string iteration(const Draft& draft) {
    if (llvm::is_contained(draft.words, "p") || chooser_.percent(50))
      return "(rec $1 { z => $2 | s p with y => $3 })";
    prelude_.require("iterate");
    return "(iterate $1 (fun y -> $3) $2)";
  }

  /// Helpers have no slips, which keeps the growth of those who call them within reach.
  std::string helper(StringRef name) {
    if (!helpers_.contains(name)) {
      const std::string call = define(pick(name), 0);
      helpers_[name] = call;
    }
    return helpers_[name];
  }

  Chooser& chooser_;
  Prelude& prelude_;
  bool total_;
  std::map<StringRef, std::string> helpers_;
};

} // namespace

Binding define_recurrence(Chooser& chooser, Prelude& prelude, bool total) {
  chooser.note("near miss", false);
  Family family(chooser, prelude, total);
  const Recurrence& recurrence = family.pick("");
  const unsigned slips = chooser.percent(50) ? 14 : 0;
  Binding binding{.pattern = family.define(recurrence, slips),
                  .type = gives_truth(recurrence) ? Type::boolean() : Type::natural()};
  // If a slip spoils the small counter's test, a rival that is tested too becomes the counter.
  const bool rival_may_count =
      slips > 0 && recurrence.body.contains("ifz N") && recurrence.body.contains("pred N");
  for (const char parameter : recurrence.parameters)
    binding.holes.push_back(llvm::isUpper(parameter) && !(parameter == 'N' && rival_may_count)
                                ? Type::natural()
                                : Type::count());
  return binding;
}

} // namespace pcfc::tools
