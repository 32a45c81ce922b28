// Writes typed PCF by a dialect's table.
#pragma once

#include "dialect/dialect.h"

#include <fmt/format.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseSet.h>
#include <set>

namespace pcfc::dialect {

class Writer {
public:
  Writer(const pcf::TypedProgram& program, const Dialect& dialect,
         support::Diagnostics& diagnostics);

  std::string program();

private:
  using TermId = pcf::TermId;
  using TypeId = pcf::TypeId;
  using Operands = std::vector<std::string>;

  struct Text {
    std::string text;
    bool is_atom = false;

    [[nodiscard]] std::string atom() const { return is_atom ? text : "(" + text + ")"; }
  };

  // The table, names and types (write_items.cpp)
  [[noreturn]] void lacks(std::string_view what);
  /// `what` names the construct in a message, if its key will not do.
  std::string_view form(std::string_view key, std::string_view what = {});
  template <typename... Parts>
  std::string spell(std::string_view key, const Parts&... parts) {
    return fmt::format(fmt::runtime(form(key)), parts...);
  }
  std::string fresh(std::string stem);
  std::string name(pcf::BinderId binder);
  std::string pattern(pcf::PatternId id);
  std::string parameter(const std::string& name, TypeId type);
  std::string type(TypeId id);
  /// The function of the dialect's prelude that turns a value into its line.
  std::string show(TypeId id, bool is_rest_of_tuple = false);

  // Definitions and results (write_items.cpp)
  /// `fun`, `fix` or a definition, with the parameters of `value` that were written beside it.
  std::string with_parameters(std::string_view key, const std::string& name, TermId value,
                              bool needs_one);
  std::string definition(pcf::BindingId id);
  std::string result(pcf::Result result, bool is_last);

  // Terms (write_terms.cpp)
  Text term(TermId id);
  std::string atom(TermId id) { return term(id).atom(); }
  Text numeral(const support::Natural& value);
  Text application(TermId id);
  /// With as many arguments as it takes, or fewer.
  Text primitive(TermId head, llvm::ArrayRef<TermId> arguments);
  Text saturated(pcf::Constant constant, TypeId result, const Operands& operands);
  Text fixed_point(TermId functional);
  Text recursor(const pcf::Recursor& node);
  Text local(pcf::Let let);
  std::string function(std::string parameters, TypeId result, std::string body);
  /// Gives `use` an atom for each term, and sees that they are evaluated from left to right.
  Text in_order(llvm::ArrayRef<TermId> terms, llvm::function_ref<Text(const Operands&)> use);

  const pcf::TypedProgram& source_;
  const pcf::Program& syntax_;
  const Dialect& dialect_;
  support::Diagnostics& diagnostics_;
  pcf::Types types_;
  /// The construct that is being written.
  support::Span span_;

  /// Equal names stay equal, so that what shadowed still does.
  llvm::StringMap<std::string> names_;
  /// The binders that cannot share a name, with the one that each has been given.
  llvm::DenseMap<pcf::BinderId, std::string> own_names_;
  llvm::StringSet<> taken_;
  llvm::StringMap<unsigned> last_numbers_;
  std::set<std::string_view> helpers_;
  /// The name of a function that does not call itself, where the dialect wants one.
  std::string self_;
};

} // namespace pcfc::dialect
