// The part of DuckDB's stable C API, v1.2.0, that krca uses. Every call goes
// through krca_api, a table of function pointers in the order of DuckDB's own
// extension table. The embedded build fills it from linked symbols; the loadable
// extension copies it from its host.
#ifndef KRCA_API_H
#define KRCA_API_H

#include <stdint.h>
#include <stdlib.h>

typedef void *handle;
typedef uint64_t idx;
typedef struct { uintptr_t opaque[6]; } result;

#define KRCA_SLOTS 272

// X(slot, return type, name without duckdb_, parameters, arguments)
#define KRCA_API(X) \
  X(3, int, connect, (handle database, handle *out), (database, out)) \
  X(6, void, disconnect, (handle *connection), (connection)) \
  X(13, int, query, (handle connection, const char *sql, result *out), (connection, sql, out)) \
  X(14, void, destroy_result, (result *r), (r)) \
  X(21, const char *, result_error, (result *r), (r)) \
  X(25, void, free, (void *memory), (memory)) \
  X(156, handle, create_logical_type, (int id), (id)) \
  X(159, handle, create_list_type, (handle child), (child)) \
  X(163, handle, create_struct_type, (handle *types, char **names, idx count), (types, names, count)) \
  X(166, int, get_type_id, (handle t), (t)) \
  X(168, uint8_t, decimal_scale, (handle t), (t)) \
  X(169, int, decimal_internal_type, (handle t), (t)) \
  X(175, idx, array_type_array_size, (handle t), (t)) \
  X(178, idx, struct_type_child_count, (handle t), (t)) \
  X(179, char *, struct_type_child_name, (handle t, idx field), (t, field)) \
  X(184, void, destroy_logical_type, (handle *t), (t)) \
  X(189, idx, data_chunk_get_column_count, (handle chunk), (chunk)) \
  X(190, handle, data_chunk_get_vector, (handle chunk, idx column), (chunk, column)) \
  X(191, idx, data_chunk_get_size, (handle chunk), (chunk)) \
  X(192, void, data_chunk_set_size, (handle chunk, idx size), (chunk, size)) \
  X(193, handle, vector_get_column_type, (handle v), (v)) \
  X(194, void *, vector_get_data, (handle v), (v)) \
  X(195, uint64_t *, vector_get_validity, (handle v), (v)) \
  X(196, void, vector_ensure_validity_writable, (handle v), (v)) \
  X(198, void, vector_assign_string_element_len, (handle v, idx row, const char *text, idx length), (v, row, text, length)) \
  X(199, handle, list_vector_get_child, (handle v), (v)) \
  X(200, idx, list_vector_get_size, (handle v), (v)) \
  X(201, int, list_vector_set_size, (handle v, idx size), (v, size)) \
  X(202, int, list_vector_reserve, (handle v, idx size), (v, size)) \
  X(203, handle, struct_vector_get_child, (handle v, idx field), (v, field)) \
  X(204, handle, array_vector_get_child, (handle v), (v)) \
  X(209, handle, create_scalar_function, (void), ()) \
  X(210, void, destroy_scalar_function, (handle *f), (f)) \
  X(211, void, scalar_function_set_name, (handle f, const char *name), (f, name)) \
  X(212, void, scalar_function_set_varargs, (handle f, handle t), (f, t)) \
  X(213, void, scalar_function_set_special_handling, (handle f), (f)) \
  X(214, void, scalar_function_set_volatile, (handle f), (f)) \
  X(215, void, scalar_function_add_parameter, (handle f, handle t), (f, t)) \
  X(216, void, scalar_function_set_return_type, (handle f, handle t), (f, t)) \
  X(217, void, scalar_function_set_extra_info, (handle f, uintptr_t info, void *destroy), (f, info, destroy)) \
  X(218, void, scalar_function_set_function, (handle f, void *run), (f, run)) \
  X(219, int, register_scalar_function, (handle connection, handle f), (connection, f)) \
  X(220, uintptr_t, scalar_function_get_extra_info, (handle call), (call)) \
  X(221, void, scalar_function_set_error, (handle call, const char *message), (call, message)) \
  X(226, handle, create_aggregate_function, (void), ()) \
  X(227, void, destroy_aggregate_function, (handle *f), (f)) \
  X(228, void, aggregate_function_set_name, (handle f, const char *name), (f, name)) \
  X(229, void, aggregate_function_add_parameter, (handle f, handle t), (f, t)) \
  X(230, void, aggregate_function_set_return_type, (handle f, handle t), (f, t)) \
  X(231, void, aggregate_function_set_functions, (handle f, void *size, void *init, void *update, void *combine, void *finalize), (f, size, init, update, combine, finalize)) \
  X(232, void, aggregate_function_set_destructor, (handle f, void *destroy), (f, destroy)) \
  X(233, int, register_aggregate_function, (handle connection, handle f), (connection, f)) \
  X(234, void, aggregate_function_set_special_handling, (handle f), (f)) \
  X(235, void, aggregate_function_set_extra_info, (handle f, uintptr_t info, void *destroy), (f, info, destroy)) \
  X(236, uintptr_t, aggregate_function_get_extra_info, (handle call), (call)) \
  X(237, void, aggregate_function_set_error, (handle call, const char *message), (call, message)) \
  X(242, handle, create_table_function, (void), ()) \
  X(243, void, destroy_table_function, (handle *f), (f)) \
  X(244, void, table_function_set_name, (handle f, const char *name), (f, name)) \
  X(248, void, table_function_set_bind, (handle f, void *bind), (f, bind)) \
  X(249, void, table_function_set_init, (handle f, void *init), (f, init)) \
  X(251, void, table_function_set_function, (handle f, void *run), (f, run)) \
  X(253, int, register_table_function, (handle connection, handle f), (connection, f)) \
  X(255, void, bind_add_result_column, (handle bind, const char *name, handle t), (bind, name, t)) \
  X(259, void, bind_set_bind_data, (handle bind, uintptr_t data, void *destroy), (bind, data, destroy)) \
  X(260, void, bind_set_cardinality, (handle bind, idx rows, _Bool exact), (bind, rows, exact)) \
  X(264, void, init_set_init_data, (handle init, void *data, void *destroy), (init, data, destroy)) \
  X(270, uintptr_t, function_get_bind_data, (handle call), (call)) \
  X(271, void *, function_get_init_data, (handle call), (call))

extern void *krca_api[KRCA_SLOTS];

#define KRCA_CALL(slot, type, name, parameters, arguments) \
  static inline type d_##name parameters { return ((type(*) parameters)krca_api[slot])arguments; }
KRCA_API(KRCA_CALL)

#endif
