#include "dialect/names.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::dialect {
namespace {

/// 1, 2, … as a, b, … z, aa, ab, ….
std::string in_letters(unsigned number) {
  constexpr unsigned letters = 26;
  return number == 0 ? ""
                     : in_letters((number - 1) / letters) +
                           static_cast<char>('a' + ((number - 1) % letters));
}

std::vector<pcf::BinderId> binders_defined_by(const pcf::Program& program, pcf::BindingId binding) {
  std::vector<pcf::BinderId> binders;
  for (const pcf::Clause& clause : program.bindings[binding].clauses)
    llvm::append_range(binders, program.binders_of(clause.pattern));
  return binders;
}

} // namespace

Names::Names(const pcf::Program& program, const Dialect& dialect)
    : program_(program), rules_(dialect.names) {
  for (const std::string& word : rules_.reserved)
    taken_.insert(word);
  std::vector<pcf::BinderId> all;
  llvm::StringMap<unsigned> binders_named;
  for (const pcf::BinderId id : program.binders.ids()) {
    const std::string& name = program.binders[id].name;
    all.push_back(id);
    // A name that the dialect allows is kept, so it has first choice.
    if (++binders_named[name] == 1 && is_allowed(name))
      shared_names_[name] = fresh(name);
    if (name == "_")
      set_apart(id);
  }
  anonymous_ = fresh("self");

  std::vector<pcf::BinderId> top_level;
  for (const pcf::Item& item : program.items)
    if (const auto* const binding = std::get_if<pcf::BindingId>(&item.node))
      llvm::append_range(top_level, binders_defined_by(program, *binding));
  if (rules_.redeclaration != Redeclaration::anywhere)
    set_apart_repeats(rules_.redeclaration == Redeclaration::never ? all : top_level);

  // Where a definition sees itself and its neighbours, it must not hide another binder.
  if (dialect.has_unordered_definitions)
    for (const pcf::BindingId binding : program.bindings.ids())
      for (const pcf::BinderId id : binders_defined_by(program, binding))
        if (binders_named[program.binders[id].name] > 1)
          set_apart(id);
}

void Names::set_apart_repeats(llvm::ArrayRef<pcf::BinderId> binders) {
  llvm::StringSet<> seen;
  for (const pcf::BinderId id : binders)
    if (!seen.insert(program_.binders[id].name).second)
      set_apart(id);
}

bool Names::is_allowed(llvm::StringRef name) const {
  return !name.empty() && llvm::isLower(name.front()) && llvm::all_of(name, [&](char it) {
    return llvm::isLower(it) || (rules_.has_digits && llvm::isDigit(it));
  });
}

std::string Names::fresh(std::string stem) {
  stem = llvm::StringRef(stem).lower();
  llvm::erase_if(
      stem, [&](char it) { return !(rules_.has_digits ? llvm::isAlnum(it) : llvm::isAlpha(it)); });
  if (!is_allowed(stem))
    stem.insert(0, "v");
  std::string name = rules_.prefix + stem + rules_.suffix;
  while (!taken_.insert(name).second) {
    const unsigned number = ++last_numbers_[stem];
    name = rules_.prefix + stem +
           (rules_.has_digits ? std::to_string(number) : in_letters(number)) + rules_.suffix;
  }
  return name;
}

std::string Names::of(pcf::BinderId binder) {
  const std::string& written = program_.binders[binder].name;
  const auto own = own_names_.find(binder);
  std::string& chosen = own != own_names_.end() ? own->second : shared_names_[written];
  if (chosen.empty())
    chosen = fresh(written == "_" ? "unused" : written);
  return chosen;
}

std::string Names::anonymous() {
  return rules_.redeclaration == Redeclaration::never ? fresh("self") : anonymous_;
}

} // namespace pcfc::dialect
