#include "semantics/evaluate.h"

#include "lrec/expand.h"
#include "lrec/names.h"
#include "semantics/engines.h"
#include "semantics/load.h"

#include <ostream>
#include <string>
#include <utility>

namespace pcfc::semantics {
namespace {

using support::Strategy;

void check_strategy(Options options) {
  if (options.engine == Engine::natural && options.strategy == Strategy::need)
    throw support::Failure(support::ExitStatus::usage,
                           "the natural engine has no strategy `need`: it runs by name or by "
                           "value, and --engine=machine runs by need");
  if (options.engine == Engine::reduce && options.strategy != Strategy::name)
    throw support::Failure(support::ExitStatus::usage,
                           "the reduce engine has no strategy but `name`, which is outermost "
                           "first: --engine=machine runs by value and by need");
}

/// Starts the engine again under each S and on each component of a pair.
class ValueWriter {
public:
  ValueWriter(const lrec::Program& program, Options options, support::Stepper& stepper)
      : types_(program.types),
        reach_(program.formats.empty() ? Reach::everywhere : Reach::outside_abstractions),
        options_(options), stepper_(stepper) {}

  std::string line(Term term, lrec::TypeId type) {
    if (type == lrec::Types::unit) {
      number(std::move(term));
      return "";
    }
    write(std::move(term), type);
    return std::exchange(text_, "") + '\n';
  }

private:
  void write(Term term, lrec::TypeId type) {
    if (const auto scalar = types_.scalar(type)) {
      text_ += support::format_scalar(*scalar, number(std::move(term)));
    } else if (types_[type].kind == lrec::TypeKind::arrow) {
      value(std::move(term));
      text_ += "<fun>";
    } else {
      text_ += '(';
      for (; types_[type].kind == lrec::TypeKind::tensor; type = types_[type].right) {
        const Term pair = value(std::move(term));
        write(pair->parts[0], types_[type].left);
        text_ += ", ";
        term = pair->parts[1];
      }
      write(std::move(term), type);
      text_ += ')';
    }
  }

  support::Natural number(Term term) {
    support::Natural successors = 0;
    for (term = value(std::move(term)); term->form == Form::successor; term = value(term->parts[0]))
      ++successors;
    return successors + term->value;
  }

  Term value(Term term) {
    switch (options_.engine) {
    case Engine::machine: return run_machine(std::move(term), options_.strategy, stepper_);
    case Engine::natural: return derive(std::move(term), options_.strategy, stepper_);
    case Engine::reduce: break;
    }
    return normalize(std::move(term), stepper_, reach_);
  }

  const lrec::Types& types_;
  Reach reach_;
  Options options_;
  support::Stepper& stepper_;
  std::string text_;
};

} // namespace

void evaluate(lrec::Program program, Options options, std::span<const support::Natural> arguments,
              support::Stepper& stepper, std::ostream& out) {
  check_strategy(options);
  number_variables(program);
  const lrec::Program pure = lrec::expand_except(
      std::move(program), [&](lrec::Builtin builtin, const lrec::Types&, lrec::TypeId) {
        return options.engine == Engine::reduce &&
               (builtin == lrec::Builtin::iter || builtin == lrec::Builtin::mu);
      });
  std::vector<Term> results = load(
      pure, options.strategy == Strategy::need ? Definitions::shared : Definitions::unfolded, out);

  ValueWriter writer(pure, options, stepper);
  for (std::size_t index = 0; index < results.size(); ++index) {
    Term term = std::move(results[index]);
    lrec::TypeId type = pure.results[index].annotation;
    if (index + 1 == results.size())
      for (const support::Natural& argument : arguments) {
        term = apply(term, numeral(argument));
        type = pure.types[type].right;
      }
    out << writer.line(std::move(term), type) << std::flush;
  }
}

} // namespace pcfc::semantics
