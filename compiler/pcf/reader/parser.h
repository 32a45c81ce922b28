// The recursive-descent parser behind parse.h. Its parts are in the parse_*.cpp files.
#pragma once

#include "pcf/reader/missing_constructs.h"
#include "pcf/reader/reader.h"
#include "support/scanner.h"
#include "support/scope.h"

#include <llvm/ADT/StringMap.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::pcf {

class Parser {
public:
  Parser(const support::SourceFile& source, support::Diagnostics& diagnostics,
         ParseOptions options);

  Parsed program();

private:
  using Span = support::Span;
  using Token = support::Token;
  using TokenKind = support::TokenKind;
  using Patterns = std::vector<PatternId>;

  /// What stands around the text being parsed. It decides where an application ends.
  struct Context {
    /// A bracket, a brace, an inner `let … in` or an `if … else` is open.
    bool enclosed = false;
    bool in_rec_clause = false;
  };
  /// After a binder's `:` an arrow may end the type. Elsewhere it can only continue it.
  enum class Arrows : std::uint8_t { continue_type, may_end_type };

  // parse_items.cpp
  void items();
  void given_result();
  void item_unless_replaced();
  void item();
  void type_alias();
  void bare_definition();
  void let_item();
  void end_item();
  BindingId binding(bool enclosed);
  Clause clause();
  bool at_let();
  bool at_val();
  bool at_next_val();
  void check_kind_of_numbers();
  void keep_kind_of_numbers();
  void add_recursive_clause(Binding& binding, Clause clause);
  bool at_next_clause();
  void expect_arrow(std::string_view usual);

  // parse_recovery.cpp
  void recover(Span start, std::size_t first_binder, std::size_t outer_scope);
  void skip_to_next_item(Span start);
  bool starts_outer_line();
  void skip_by_indentation();

  // parse_missing.cpp
  void advise(const Token& found, support::Diagnostic& error);
  [[noreturn]] void blame_word_from_elsewhere(const Token& word, support::Diagnostic& error);
  std::optional<MissingConstruct> construct_of_punctuation();
  bool at_list();
  Span open_bracket();
  void refuse_sum_or_variant();
  [[noreturn]] void abandon_as_missing(std::string_view spelling, Span where);

  // parse_terms.cpp
  TermId term();
  TermId enclosed_term();
  TermId operators(TermId left, Span start, Precedence loosest);
  TermId operand(Precedence loosest);
  TermId arguments(TermId function, Span start);
  TermId atom();
  TermId name();
  TermId number();
  TermId bracketed();
  TermId let_body(BindingId binding);
  TermId function();
  TermId fixpoint();
  TermId conditional();
  TermId recursor();
  TermId branches(TermId count, Span start, bool recursive);
  bool at_term(std::size_t ahead = 0);
  bool at_argument();
  bool at_new_item();
  bool fix_binds();
  bool has_is(std::size_t least_parameters);
  Patterns parameters_before_is();
  bool at_undefined_name_and_term();
  std::optional<Operator> next_operator();

  TermId add(Node node, Span span);
  TermId abstract(const Patterns& parameters, TermId body);

  // parse_patterns.cpp
  Patterns binder_parameters();
  void parameter(Patterns& parameters);
  PatternId tuple_pattern();
  PatternId bare_tuple(PatternId first);
  PatternId single_pattern();
  PatternId annotate(PatternId pattern, AnnotationId type);
  BinderId binder();
  AnnotationId type(Arrows arrows = Arrows::continue_type);
  AnnotationId product_type();
  AnnotationId atomic_type();
  AnnotationId named_type();
  NameId intern(std::string_view name);
  void bring_into_scope(llvm::ArrayRef<PatternId> patterns);
  [[nodiscard]] bool is_defined(std::string_view name) const;
  bool takes_spelling(Spellings set);

  // These look ahead of the next token by the given count, and take nothing.
  bool is_arrow(std::size_t ahead);
  bool is_lambda(std::size_t ahead);
  bool is_typed_group(std::size_t ahead);
  bool is_type_name(std::size_t ahead);
  bool is_binder_end(std::size_t ahead);
  std::size_t skip_annotation(std::size_t ahead);
  std::size_t skip_parameter(std::size_t ahead);
  std::size_t skip_parameters(std::size_t ahead);
  std::size_t skip_group(std::size_t ahead);

  support::Scanner tokens_;
  support::Diagnostics& diagnostics_;
  Program program_;
  ParseOptions options_;
  Context context_;
  /// Some spellings depend on what is defined. The names of later `let rec` clauses are missing.
  support::Scope<BinderId> scope_;
  Span item_start_;
  std::size_t depth_ = 0;
  support::IdVector<TermId, std::uint32_t> heights_;
  llvm::StringMap<NameId> names_;
  llvm::StringMap<AnnotationId> aliases_;
  /// The first places that name `nat`, that name `int`, and that negate a number.
  std::optional<Span> naturals_named_;
  std::optional<Span> integers_named_;
  std::optional<Span> negation_;
  /// A `let` in the first column that has no `in`. It is an item, which an unfinished one above it
  /// has taken for its own end.
  std::optional<Span> swallowed_item_;
  /// The first name in this item that is undefined, and is a word of another language.
  std::optional<Token> word_from_elsewhere_;
  /// No `and` before this offset joins clauses. It keeps the lookahead linear.
  std::uint32_t no_clause_before_ = 0;
  bool unfinished_ = false;
  Spellings spellings_used_ = Spellings::standard;
};

} // namespace pcfc::pcf
