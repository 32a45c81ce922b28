// Numbers with a thunk under an S. Only hand-written L_rec makes them.
//
// Table 7 gives succ (S t) = S (succ t): the new successor goes to the far end of the number,
// which may never be reached. So a cell holds t and the number k of succs that have yet to be
// applied, and stands for succ^k (S t).
#include "runtime/heap.h"

#include <array>

namespace pcfc::runtime {
namespace {

struct Cell {
  Value rest;
  Value owed;
};

bool is_cell(Value number) {
  return !is_small(number) && object_of(number)->shape() == successor_shape;
}

Value make_cell(Cell cell) {
  const std::array fields{cell.rest, cell.owed};
  return pcf_make(successor_shape, fields.data());
}

Cell open_cell(Value number) {
  Object* const object = object_of(number);
  const Cell cell{object->fields()[0], object->fields()[1]};
  if (object->is_unique()) {
    deallocate(object, 1 + (sizeof(Cell) / sizeof(Value)));
  } else {
    pcf_retain(cell.rest);
    pcf_retain(cell.owed);
    pcf_release(number);
  }
  return cell;
}

Value succ_times(Value number, Value times) {
  if (!is_cell(number))
    return pcf_add(number, times);
  if (times == 0)
    return number;
  const Cell cell = open_cell(number);
  return make_cell({cell.rest, pcf_add(cell.owed, times)});
}

} // namespace

Value pcf_successor(Value rest) {
  const bool is_finished = (rest & tag_mask) != thunk_tag && !is_cell(rest);
  return is_finished ? pcf_add(rest, small(1)) : make_cell({rest, 0});
}

Value pcf_succ(Value number) {
  return succ_times(number, small(1));
}

Value pcf_peel(Value number) {
  if (!is_cell(number))
    return pcf_sub(number, small(1));
  const Cell cell = open_cell(number);
  return succ_times(running_program().force(cell.rest), cell.owed);
}

Value pcf_finish(Value number) {
  Value passed = 0;
  while (is_cell(number)) {
    const Cell cell = open_cell(number);
    passed = pcf_add(passed, cell.owed == 0 ? small(1) : pcf_add(cell.owed, small(1)));
    number = running_program().force(cell.rest);
  }
  return pcf_add(number, passed);
}

} // namespace pcfc::runtime
