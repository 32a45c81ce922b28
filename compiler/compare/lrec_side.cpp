// A term of L_rec, on the rules of Table 5. A derived form takes one step, by its own rule, since
// the encodings count in unary.
#include "compare/side.h"

#include "lrec/print.h"
#include "lrec/read.h"
#include "lrec/reader/infer.h"
#include "semantics/engines.h"
#include "semantics/load.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::compare {
namespace {

using semantics::Form;
using semantics::Term;

class LrecLoops final : public semantics::DerivationWatcher {
public:
  explicit LrecLoops(std::ostringstream& out) : loops_(out) {}

  void goal(std::size_t depth, const Term& term) override {
    if (term->form == Form::apply && term->parts[0]->form == Form::constant &&
        term->parts[0]->constant.builtin == lrec::Builtin::fixpoint)
      loops_.enter(depth, term->parts[1]);
  }
  void rule(std::string_view /*name*/) override {}
  void value(std::size_t depth, const Term& /*term*/) override { loops_.leave(depth); }

private:
  LoopDetector<Term> loops_;
};

support::Scalar scalar_of(const Context& context) {
  if (context.observed == lrec::Types::boolean)
    return support::Scalar::boolean;
  return context.setting.has_integers ? support::Scalar::integer : support::Scalar::natural;
}

class LrecSide final : public Side {
public:
  explicit LrecSide(frontend::Compilation& compilation) : source_(compilation.source) {}

  pcf::TypeId state_type(CommonTypes& common) override {
    lrec::reader::TypedSyntax file = lrec::reader::check(source_, unheard_);
    const auto& items = file.syntax.items;
    const auto result =
        llvm::find_if(llvm::reverse(items), [](const auto& it) { return !it.definition.valid(); });
    const lrec::reader::Item& last = result != items.rend() ? *result : items.back();
    return copy(file, file.term_types[last.body], last.annotation, common);
  }

  void settle(CommonTypes& common, pcf::TypeId type, Setting& setting) override {
    program_ = lrec::read(source_, unheard_, [&](lrec::Types& types) {
                 return common.ground(type, types, lrec::Types::number);
               }).program;
    term_ = load(program_, semantics::Definitions::named, out).back();
    for (const support::Natural& code : program_.numerals)
      literals_.push_back(setting.has_integers ? support::decode_integer(code) : code);
  }

  [[nodiscard]] std::vector<support::Integer> literals() const override { return literals_; }

  std::string run(const Context& context, support::Stepper& stepper) override {
    const lrec::Program function = as_lrec(context, Purpose::run);
    LrecLoops loops(out);
    Term term = apply(load(function, semantics::Definitions::named, out).back(), term_);
    support::Natural successors = 0;
    for (; (term = derive(term, support::Strategy::name, stepper, &loops))->form == Form::successor;
         ++successors)
      term = Term(term->parts[0]);
    return is_unit_ ? "()" : format_scalar(scalar_of(context), successors + term->value);
  }

  [[nodiscard]] std::string show(const Context& context) const override {
    const support::Span span = program_.terms[program_.results.back().term].span;
    const bool is_in_json = source_.program().is_json && source_.program().span.contains(span);
    std::string text(is_in_json ? "t" : source_.text(span));
    if (!llvm::all_of(text, [](char it) { return llvm::isAlnum(it) || it == '_' || it == '\''; }))
      text = "(" + text + ")";
    constexpr std::array annotations{"", " : Bool", " : Int"};
    return plug(lrec_text(context), "\\t. ", text) +
           annotations.at(static_cast<std::size_t>(scalar_of(context)));
  }

private:
  /// An N that no annotation describes may stand for a boolean.
  pcf::TypeId copy(lrec::reader::TypedSyntax& file, lrec::reader::OpenTypeId id,
                   lrec::reader::AnnotationId written, CommonTypes& common) {
    const lrec::reader::OpenType type = file.unifier[id];
    const auto annotation =
        written.valid() ? file.syntax.annotations[written] : lrec::reader::Annotation();
    if (type.is_unknown) {
      pcf::TypeId& shared = unknowns_[file.unifier.find(id)];
      return shared = shared.valid() ? shared : common.add(pcf::TypeKind::unknown);
    }
    if (type.left.valid())
      return common.add(type.kind == lrec::TypeKind::arrow ? pcf::TypeKind::arrow
                                                           : pcf::TypeKind::product,
                        copy(file, type.left, annotation.left, common),
                        copy(file, type.right, annotation.right, common));
    is_unit_ |= annotation.kind == lrec::TypeKind::unit;
    return annotation.kind == lrec::TypeKind::boolean ? common.add(pcf::TypeKind::boolean)
                                                      : common.number_or_boolean();
  }

  const support::SourceFile& source_;
  /// The file has been read once already.
  support::Diagnostics unheard_;
  llvm::DenseMap<lrec::reader::OpenTypeId, pcf::TypeId> unknowns_;
  /// Its number is not printed, so only its lines count.
  bool is_unit_ = false;
  lrec::Program program_;
  Term term_;
  std::vector<support::Integer> literals_;
};

} // namespace

std::unique_ptr<Side> lrec_side(frontend::Compilation& compilation) {
  return std::make_unique<LrecSide>(compilation);
}

std::string lrec_text(const Context& context) {
  const std::string text = print(as_lrec(context, Purpose::show));
  llvm::SmallVector<llvm::StringRef> words;
  // No term has a colon, and an annotation follows one.
  llvm::SplitString(
      llvm::StringRef(text).take_until([](char it) { return it == ':' || it == ';'; }), words);
  return llvm::join(words, " ");
}

} // namespace pcfc::compare
