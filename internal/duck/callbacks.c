#include "_cgo_export.h"

void *krca_api[KRCA_SLOTS];

// An aggregate state is one word: a handle of a Go value, or 0 before its first row.
static idx state_size(handle call) { return sizeof(uintptr_t); }
static void state_init(handle call, uintptr_t *state) { *state = 0; }

void krca_set_scalar_callbacks(handle f, uintptr_t info) {
  d_scalar_function_set_extra_info(f, info, krcaRelease);
  d_scalar_function_set_function(f, krcaScalar);
}

void krca_set_aggregate_callbacks(handle f, uintptr_t info) {
  d_aggregate_function_set_extra_info(f, info, krcaRelease);
  d_aggregate_function_set_functions(f, state_size, state_init, krcaUpdate, krcaCombine, krcaFinalize);
  d_aggregate_function_set_destructor(f, krcaDestroy);
}
