// The dual context Γ; Δ of Figure 1.
//
// The rules split Δ between subterms. Here the whole of it is passed down, and each linear variable
// is ticked off where it is used, which comes to the same and needs no guessing.
#pragma once

#include "calculi/lily/syntax.h"
#include "calculi/lily/type.h"
#include "calculi/scope.h"
#include "support/diagnostic.h"

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace pcfc::calculi::lily {

/// Γ or Δ.
enum class Zone : std::uint8_t { intuitionistic, linear };

/// A breach of linearity is reported, and checking goes on.
class Context {
public:
  Context(Types& types, support::Diagnostics& diagnostics)
      : types_(types), diagnostics_(diagnostics) {}

  void bind(const syntax::Name& name, Type type, Zone zone);
  void unbind();

  /// Between these two Δ is empty: the premises of `!` and `rec`. `what` is "a thunk" or the like.
  void hide_linear(std::string_view what, support::Span where);
  void show_linear();

  struct Use {
    std::uint32_t index;
    Type type;
  };
  /// Nothing if the name is not in the context.
  std::optional<Use> use(const syntax::Name& name);

  [[nodiscard]] const Scope& variables() const { return variables_; }
  Scope& type_variables() { return type_variables_; }

private:
  struct Entry {
    const syntax::Name* name;
    Type type;
    /// How many type variables and barriers there were at its binder.
    std::uint32_t type_variables;
    std::size_t barriers;
    /// Linear, and not yet reported.
    bool watched;
    std::optional<support::Span> use = std::nullopt;
  };
  struct Barrier {
    std::string_view what;
    support::Span span;
  };

  support::Diagnostic& report(Entry& entry, support::Span where, std::string_view problem);

  Types& types_;
  support::Diagnostics& diagnostics_;
  Scope variables_;
  Scope type_variables_;
  std::vector<Entry> entries_;
  std::vector<Barrier> barriers_;
};

} // namespace pcfc::calculi::lily
