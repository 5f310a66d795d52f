#include "_cgo_export.h"

void *krca_api[KRCA_SLOTS];

// An aggregate state is one word: the number of a Go value, or 0 before its first row.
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

// The scope function gives one row: a number that is new for each planned query.
static void scope_bind(handle bind) {
  handle bigint = d_create_logical_type(5);
  d_bind_add_result_column(bind, "scope", bigint);
  d_destroy_logical_type(&bigint);
  d_bind_set_cardinality(bind, 1, 1);
  d_bind_set_bind_data(bind, krcaOpenScope(), krcaCloseScope);
}

static void scope_init(handle init) { d_init_set_init_data(init, calloc(1, 1), free); }

static void scope_run(handle call, handle output) {
  char *done = d_function_get_init_data(call);
  *(int64_t *)d_vector_get_data(d_data_chunk_get_vector(output, 0)) = d_function_get_bind_data(call);
  d_data_chunk_set_size(output, !*done);
  *done = 1;
}

void krca_set_scope_callbacks(handle f) {
  d_table_function_set_bind(f, scope_bind);
  d_table_function_set_init(f, scope_init);
  d_table_function_set_function(f, scope_run);
}
