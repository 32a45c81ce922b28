// Writes typed PCF by a dialect's forms.
#pragma once

#include "dialect/dialect.h"
#include "dialect/names.h"
#include "pcf/inference/infer.h"

#include <fmt/format.h>
#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>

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
  };

  /// The parts of the form of a function or a definition.
  struct Abstraction {
    std::string name;
    /// Each has a space before it.
    std::string parameters = {};
    /// The types of the whole and of the body.
    Text type = {};
    Text result = {};
    std::string body = {};
  };

  // Forms, patterns and types (write_items.cpp)
  [[noreturn]] void lacks(std::string_view what);
  /// `what` names the construct in a message, if its key will not do.
  std::string_view form(std::string_view key, std::string_view what = {});
  template <typename... Parts>
  std::string spell(std::string_view key, const Parts&... parts) {
    return fmt::format(fmt::runtime(form(key)), parts...);
  }
  std::string write_abstraction(std::string_view key, const Abstraction& parts);
  std::string atom(const Text& text);
  std::string pattern(pcf::PatternId id);
  std::string parameter(const std::string& name, const Text& type);
  /// Empty unless the dialect has annotations.
  Text type(TypeId id);
  Text arrow(const Text& from, const Text& to);
  /// The function of the dialect's prelude that turns a value into its line.
  std::string show(TypeId id, bool is_rest_of_tuple = false);

  // Definitions and results (write_items.cpp)
  /// Takes from `value` the parameters that were written beside the name, if the dialect allows.
  Abstraction abstraction(const std::string& name, TermId value, bool needs_parameter);
  /// The key for a local definition: "local define" for "define", if the dialect has such forms.
  [[nodiscard]] std::string local_key(std::string_view key) const;
  std::string definition(pcf::BindingId id, bool is_local);
  /// Applies a function to the command line's arguments, if it can take them all.
  void apply_to_arguments(Text& text, TypeId& type);
  std::string result(pcf::Result result, bool is_last);

  // Terms (write_terms.cpp)
  Text term(TermId id);
  std::string atom(TermId id) { return atom(term(id)); }
  Text numeral(const support::Natural& value);
  Text application(TermId id);
  /// The first operand, applied to the others.
  Text applied(const Operands& operands);
  /// With as many arguments as it takes, or fewer.
  Text primitive(TermId head, llvm::ArrayRef<TermId> arguments);
  Text saturated(pcf::Constant constant, TypeId result, const Operands& operands);
  Text print(const std::string& text, const std::string& operand);
  Text fixed_point(TermId functional);
  Text recursor(const pcf::Recursor& node, TypeId result);
  Text local(pcf::Let let);
  Text function(const std::string& name, const Text& from, const Text& to, const Text& body);
  /// Gives `use` an atom for each term, and sees that they are evaluated from left to right.
  Text in_order(llvm::ArrayRef<TermId> terms, llvm::function_ref<Text(const Operands&)> use);

  const pcf::TypedProgram& source_;
  const pcf::Program& syntax_;
  const Dialect& dialect_;
  support::Diagnostics& diagnostics_;
  pcf::Types types_;
  /// The construct that is being written.
  support::Span span_;
  Names names_;
  std::set<std::string_view> helpers_;
};

struct Monomorphic {
  pcf::Types types = {};
  /// The first use that needs a second type. If there is one, `types` is empty.
  pcf::TermId second_use = {};
};

/// The program's types, with the generic unknowns of the `chosen` bindings settled.
Monomorphic make_monomorphic(pcf::TypedProgram program,
                             llvm::function_ref<bool(pcf::BindingId)> chosen);

} // namespace pcfc::dialect
