// Random PCF, written from the type inwards.
//
// Terms come out as atoms, bracketed where need be. A `size` is roughly a number of nodes.
// Loops end because they count down a Type::count, and their bodies see only the smaller call.
#pragma once

#include "generate/binding.h"
#include "generate/chooser.h"
#include "generate/prelude.h"

#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace pcfc::tools {

class PcfGenerator {
public:
  /// The program is one for these options. If it is strict, it prints.
  PcfGenerator(Chooser& chooser, const frontend::Options& options);

  Generated program();

private:
  /// What is bound while it lives goes out of scope with it.
  class Block {
  public:
    explicit Block(PcfGenerator& generator)
        : scope_(generator.scope_), size_(generator.scope_.size()) {}
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() { scope_.resize(size_); }

  private:
    std::deque<Binding>& scope_;
    std::size_t size_;
  };

  struct Route {
    Binding* binding;
    Path path;
  };
  struct Function;

  // pcf_program.cpp
  std::string definitions(const std::string& before, const std::string& after);
  std::string main_parameters(std::vector<Parameter>& parameters);
  std::string observations(std::size_t first, std::size_t end);
  std::string growing_loop();
  /// A term for a place that is evaluated only on demand.
  std::string lazy_term(const Type& type, int size);

  // pcf_terms.cpp
  std::string term(const Type& type, int size);
  std::string printing(const Type& type, int size);
  std::string leaf(const Type& type, int size);
  std::string introduction(const Type& type, int size);
  std::string component(const Type& type, int size);
  std::string arithmetic(int size);
  std::string on_two_numbers(const std::string& pattern, int size);
  std::string small_number(int size);
  std::string truth(int size);
  std::string literal();
  std::string lambda(const Type& type, int size);
  std::string conditional(int size, llvm::function_ref<std::string()> branch);
  std::string let_value(int size, llvm::function_ref<std::string()> body);
  std::string let_function(const Type& type, int size);
  std::string recursor(const Type& type, int size);
  std::string taken_apart(const Type& type, int size);
  /// `self` is a term that stands for the pair itself.
  std::string recursive_pair(const std::string& self, const Type& type, int size);
  std::string closure_over_pair(const Type& type, int size);
  std::string recursive_table(const Type& type, int size);
  std::string sometimes_divergent(const Type& type, int size);
  std::string divergence(const Type& type, int size);

  // pcf_uses.cpp
  Type random_type(int depth);
  std::string bind(const Type& type);
  std::string bind_pattern(const Type& type);
  std::string bind_or_shadow(const Type& type);
  std::optional<Route> find_route(const Type& type, bool may_apply);
  std::string follow(Binding& binding, Path path, int size);
  std::string use_combinator(const Type& type, int size);
  std::string partial_application(const Binding& binding);
  std::string observe(Binding& binding);
  std::string observe(const std::string& text, const Type& type);

  // pcf_functions.cpp. A definition stays in scope.
  std::string definition(int size);
  std::string plain_function(int size);
  std::string polymorphic_function(int size);
  std::string recursive_functions(std::size_t count, int size);
  Function invent_function();
  std::string recursive_clause(const std::vector<Function>& group, const Function& function,
                               int size);
  Binding smaller_call(const Function& callee, const std::string& counter,
                       const std::vector<std::string>& own_parameters);
  std::string repeated_call(const std::string& call, const Type& type, const std::string& step);
  std::string like_calls(Binding& call, int size);
  std::string loop_step(const std::vector<Binding*>& calls, const Type& type, int size);

  [[nodiscard]] std::string number_type() const { return integers_ ? "int" : "nat"; }

  Chooser& chooser_;
  bool total_;
  bool strict_;
  bool integers_;
  bool may_diverge_;
  bool wants_probes_;
  bool has_big_literals_;
  /// Some programs are mostly about pairs, and some about functions.
  std::optional<Type::Kind> favourite_kind_;
  Prelude prelude_;
  /// A deque, so that a binding stays in place while others come and go.
  std::deque<Binding> scope_;
  std::string natural_parameter_;
  bool sees_run_number_ = false;
  unsigned probe_chance_ = 12;
  unsigned probes_ = 0;
  /// The variable of the polymorphic function being written. A parameter has this type.
  std::optional<Type> opaque_;
  /// Beyond the codes of the letters in the prelude's signatures.
  unsigned next_variable_ = 256;
};

} // namespace pcfc::tools
