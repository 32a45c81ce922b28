#include "runtime/text.h"

#include "runtime/memory.h"
#include "runtime/number.h"
#include "runtime/system.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <string_view>

namespace pcfc::runtime {
namespace {

class Line {
public:
  Line() = default;
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;
  ~Line() { free_block(text_, capacity_); }

  void append(std::string_view text) {
    std::ranges::copy(text, reserve(text.size()));
    size_ += text.size();
  }

  /// Consumes the number.
  void append_decimal(Value number) {
    const Limbs limbs(number);
    mpz_t storage;
    const mpz_srcptr integer = limbs.view(storage);
    size_ += std::strlen(mpz_get_str(reserve(mpz_sizeinbase(integer, 10) + 2), 10, integer));
    pcf_release(number);
  }

  void write_out() const {
    if (const int error = write_all(STDOUT_FILENO, {text_, size_})) {
      std::array<char, 128> message{};
      std::snprintf(message.data(), message.size(), "cannot write the result: %s",
                    std::strerror(error));
      stop(failed, message.data());
    }
  }

private:
  char* reserve(std::size_t more) {
    if (size_ + more > capacity_) {
      // The 64 spare bytes let a line end follow a huge number without growing the buffer again.
      const std::size_t capacity = size_ + size_ / 2 + more + 64;
      text_ = static_cast<char*>(resize_block(text_, capacity_, capacity));
      capacity_ = capacity;
    }
    return text_ + size_;
  }

  char* text_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The integer n is stored as 2n, and -n as 2n - 1.
void append_integer(Line& line, Value number) {
  if (is_negative(number))
    line.append("-");
  line.append_decimal(pcf_div(pcf_add(number, small(1)), small(2)));
}

/// Consumes an evaluated value that is not a pair.
void append_atom(Line& line, Value value, TypeKind kind) {
  if (running_program().has_signed_words != 0)
    value = from_signed_word(value);
  if (kind == TypeKind::natural) {
    line.append_decimal(pcf_finish(value));
  } else if (kind == TypeKind::integer) {
    append_integer(line, pcf_finish(value));
  } else if (kind == TypeKind::boolean) {
    line.append(pcf_eq(pcf_finish(value), 0) == 0 ? "true" : "false");
  } else if (kind == TypeKind::unit) {
    pcf_release(pcf_finish(value));
  } else {
    line.append("<fun>");
    pcf_release(value);
  }
}

void append_value(Line& line, Value value, Type type) {
  const Program& program = running_program();
  const bool is_tuple = type.kind == TypeKind::pair;
  if (is_tuple)
    line.append("(");
  for (; type.kind == TypeKind::pair; type = program.types[type.second]) {
    std::array<Value, 2> components{};
    pcf_open(program.force(value), components.data());
    append_value(line, components[0], program.types[type.first]);
    line.append(", ");
    value = components[1];
  }
  append_atom(line, program.force(value), type.kind);
  if (is_tuple)
    line.append(")");
}

std::optional<Value> parse_natural(const char* digits) {
  if (*digits == '\0' || digits[std::strspn(digits, "0123456789")] != '\0')
    return std::nullopt;
  mpz_t integer;
  mpz_init_set_str(integer, digits, 10);
  const Value number = to_number(integer);
  mpz_clear(integer);
  return number;
}

} // namespace

void print_result(Value value, std::uint32_t type) {
  Line line;
  append_value(line, value, running_program().types[type]);
  if (running_program().types[type].kind != TypeKind::unit)
    line.append("\n");
  line.write_out();
}

Value pcf_put(const Format* format, Value number) {
  Line line;
  line.append({format->text, format->before});
  pcf_retain(number);
  append_atom(line, number, static_cast<TypeKind>(format->kind));
  line.append({format->text + format->before, format->after});
  line.write_out();
  return number;
}

std::optional<Value> parse_argument(const char* word, TypeKind kind) {
  if (kind == TypeKind::natural)
    return parse_natural(word);
  if (kind == TypeKind::boolean) {
    if (std::strcmp(word, "true") == 0)
      return small(0);
    return std::strcmp(word, "false") == 0 ? std::optional(small(1)) : std::nullopt;
  }
  const unsigned sign_length = *word == '-' ? 1 : 0;
  const std::optional<Value> magnitude = parse_natural(word + sign_length);
  if (!magnitude)
    return std::nullopt;
  return pcf_sub(pcf_mul(*magnitude, small(2)), small(sign_length));
}

} // namespace pcfc::runtime
