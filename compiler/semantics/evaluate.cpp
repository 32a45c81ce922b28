#include "semantics/evaluate.h"

#include "lrec/names.h"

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
  ValueWriter(const lrec::Program& program, Options options, support::Stepper& stepper,
              TransitionWatcher watcher, StartWatcher on_start)
      : types_(program.types), reach_(reach_in(program)), options_(options), stepper_(stepper),
        watcher_(watcher), on_start_(on_start) {}

  std::string line(Term term, lrec::TypeId type) {
    if (type == lrec::Types::unit) {
      number(std::move(term), support::Scalar::natural);
      return "";
    }
    write(std::move(term), type);
    return std::exchange(text_, "") + '\n';
  }

private:
  void write(Term term, lrec::TypeId type) {
    if (const auto scalar = types_.scalar(type)) {
      text_ += support::format_scalar(*scalar, number(std::move(term), *scalar));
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

  /// The engines count in unary, so this is where they make a number.
  support::Natural number(Term term, support::Scalar scalar) {
    support::Natural successors = 0;
    // The codes of the integers -n and n have a bit more than n.
    const unsigned sign_bits = scalar == support::Scalar::integer ? 1 : 0;
    const auto check = [&](const support::Natural& code) {
      support::checked((code + sign_bits) >> sign_bits, stepper_.most_bits());
      return code;
    };
    for (term = value(std::move(term)); term->form == Form::successor;)
      term = value(term->parts[0], check(++successors));
    return successors == 0 ? term->value : check(successors + term->value);
  }

  Term value(Term term, const support::Natural& successors = 0) {
    if (on_start_)
      on_start_(text_, successors);
    switch (options_.engine) {
    case Engine::machine:
      return run_machine(std::move(term), options_.strategy, stepper_, watcher_);
    case Engine::natural: return derive(std::move(term), options_.strategy, stepper_);
    case Engine::reduce: break;
    }
    return normalize(std::move(term), stepper_, reach_);
  }

  const lrec::Types& types_;
  Reach reach_;
  Options options_;
  support::Stepper& stepper_;
  TransitionWatcher watcher_;
  StartWatcher on_start_;
  std::string text_;
};

} // namespace

std::vector<LoadedResult> load_results(const lrec::Program& program, Definitions definitions,
                                       std::span<const support::Natural> arguments,
                                       std::ostream& out) {
  Loader loader(program, definitions, out);
  std::vector<LoadedResult> results;
  for (const lrec::Result& result : program.results)
    results.push_back({loader.load(result.term), result.annotation});
  for (const support::Natural& argument : arguments) {
    auto& [term, type] = results.back();
    term = apply(term, numeral(argument));
    type = program.types[type].right;
  }
  return results;
}

std::string run_result(const lrec::Program& program, LoadedResult result, Options options,
                       support::Stepper& stepper, TransitionWatcher watcher,
                       StartWatcher on_start) {
  stepper.enter({});
  return ValueWriter(program, options, stepper, watcher, on_start)
      .line(std::move(result.term), result.type);
}

void evaluate(lrec::Program program, Options options, std::span<const support::Natural> arguments,
              support::Stepper& stepper, std::ostream& out) {
  check_strategy(options);
  number_variables(program);
  const lrec::Program pure = expand_for_engine(
      std::move(program), [&](lrec::Builtin builtin, const lrec::Types&, lrec::TypeId) {
        return options.engine == Engine::reduce &&
               (builtin == lrec::Builtin::iter || builtin == lrec::Builtin::mu);
      });
  const auto watcher = [&](std::string_view /*rule*/, const Term& subject) {
    if (subject->origin.term.valid())
      stepper.note_evaluation(pure.terms[subject->origin.term].span);
  };
  for (LoadedResult& result : load_results(pure, definitions_for(options.strategy), arguments, out))
    stepper.run_result(out, [&] {
      out << run_result(pure, std::move(result), options, stepper, watcher) << std::flush;
    });
}

} // namespace pcfc::semantics
