// Seeded generation of closed, linear, well-typed L_rec, as text.
#pragma once

#include "lrec/type.h"

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace pcfc::test {

class Generator {
public:
  /// Total terms lie in System L. The others also use Y, mu and recursors with any update.
  enum class Terms : bool { total, partial };

  Generator(std::uint32_t seed, Terms terms) : random_(seed), terms_(terms) {}

  lrec::TypeId type(unsigned depth);
  /// N, or a tuple of numbers.
  lrec::TypeId data_type(unsigned depth);
  /// A closed term in brackets, with about `size` constructs.
  std::string term(lrec::TypeId type, unsigned size) { return term(type, {}, size); }
  [[nodiscard]] std::string show(lrec::TypeId type) const;
  unsigned below(std::size_t bound) { return static_cast<unsigned>(random_() % bound); }

private:
  struct Variable {
    std::string name;
    lrec::TypeId type;
  };
  /// The variables that a term must use, once each.
  using Context = std::vector<Variable>;

  std::string term(lrec::TypeId type, Context context, unsigned size);
  std::string leaf(lrec::TypeId type, Context context);
  std::string introduce(lrec::TypeId type, Context context, unsigned size);
  std::string eliminate(lrec::TypeId type, Context context, unsigned size);
  std::string bind(lrec::TypeId type, Context context, unsigned size);
  std::string recurse(lrec::TypeId type, Context context, unsigned size);
  /// `head` and a term of each type, which divide the context and the size between them.
  std::string call(const std::string& head, const std::vector<lrec::TypeId>& types, Context context,
                   unsigned size);
  /// Moves about half of the variables into the result.
  Context split(Context& context);
  std::string declare(lrec::TypeId type, Context& context);

  std::mt19937 random_;
  Terms terms_;
  lrec::Types types_;
  unsigned names_ = 0;
};

} // namespace pcfc::test
