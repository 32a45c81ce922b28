#include "reduce/reducer.h"

#include "frontend/frontend.h"
#include "harness/interrupt.h"
#include "reduce/edits.h"
#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/Support/xxhash.h>

#include <chrono>
#include <iostream>
#include <tuple>

namespace pcfc::tools {
namespace {

using Clock = std::chrono::steady_clock;

/// Every edit that is taken lowers this, so reduction ends.
auto size_of(const Tokens& tokens) {
  std::size_t names = 0;
  std::string digits;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::name)
      ++names;
    else if (token.kind == Token::Kind::number)
      digits += token.text;
  }
  return std::tuple(tokens.size(), names, digits.size(), digits);
}

class Reducer {
public:
  Reducer(const std::string& text, frontend::Language language, Predicate interesting,
          std::optional<double> seconds)
      : text_(text), best_(tokenize(text, language)), language_(language),
        interesting_(interesting), seconds_(seconds) {}

  std::string reduce() && {
    for (bool shrank = true; shrank;) {
      shrank = false;
      for (const Edit edit : edits())
        shrank = sweep(edit) || shrank;
    }
    if (was_cut_short_)
      std::cerr << fmt::format(
          "warning: the reduction ran out of time after {:g} s, so a smaller program may do\n",
          seconds_.value_or(0));
    return std::move(text_);
  }

private:
  bool sweep(Edit edit) {
    bool shrank = false;
    for (std::size_t at = 0; at < best_.size() && !out_of_time();) {
      std::optional<Tokens> taken;
      edit(best_, at, [&](const Tokens& candidate) {
        taken = attempt(candidate);
        return taken || out_of_time();
      });
      if (taken) {
        best_ = std::move(*taken);
        shrank = true;
      } else {
        ++at;
      }
    }
    return shrank;
  }

  std::optional<Tokens> attempt(const Tokens& edited) {
    throw_if_interrupted();
    Tokens candidate = language_ == frontend::Language::lrec ? relinearize(edited) : edited;
    if (candidate.empty() || size_of(candidate) >= size_of(best_))
      return std::nullopt;
    std::string text = text_of(candidate);
    // The shift keeps clear of the two keys that DenseSet reserves.
    if (!tried_.insert(llvm::xxh3_64bits(text) >> 1).second || !interesting_(text))
      return std::nullopt;
    text_ = std::move(text);
    return candidate;
  }

  bool out_of_time() {
    return was_cut_short_ =
               seconds_ && std::chrono::duration<double>(Clock::now() - start_).count() > *seconds_;
  }

  std::string text_;
  Tokens best_;
  frontend::Language language_;
  Predicate interesting_;
  std::optional<double> seconds_;
  bool was_cut_short_ = false;
  Clock::time_point start_ = Clock::now();
  llvm::DenseSet<std::uint64_t> tried_;
};

} // namespace

bool is_well_typed(const std::string& text, const frontend::Options& options) {
  frontend::Compilation compilation{support::SourceFile("candidate", text), options};
  try {
    frontend::read(compilation);
    return true;
  } catch (const support::Rejected&) {
    return false;
  } catch (const support::Failure&) {
    return false;
  }
}

std::string reduce(const std::string& text, frontend::Language language, Predicate interesting,
                   std::optional<double> seconds) {
  return Reducer(text, language, interesting, seconds).reduce();
}

} // namespace pcfc::tools
