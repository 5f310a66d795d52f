// The part of DuckDB's v2 C API that registers macros. That API is not stable: the slots and
// signatures here are those of KRCA_V2_VERSION, and no other version loads the companion.
#ifndef KRCA_V2_H
#define KRCA_V2_H

#include <stdbool.h>
#include <stdint.h>

#define KRCA_V2_VERSION "v2.0.0"

typedef void *handle;
typedef void *const *v2_api;
typedef struct { const char *start; uint64_t length; } v2_text;

// What an extension's entry point is given.
typedef struct {
  v2_api (*get_api)(handle extension, const char *version);
  handle extension;
  handle context;
  handle *error;
} v2_input;

enum { V2_SCALAR_MACRO = 0, V2_TABLE_MACRO = 1 };
enum { V2_STANDARD_PARAMETER = 1 };
enum { V2_ANY_TYPE = 3, V2_INTEGER_TYPE = 13 };
enum { V2_INVALID_INPUT = 2001 };

// X(slot, name without duckdb_v2_, parameters, arguments). Each returns 0, or an error's code.
#define KRCA_V2_API(X) \
  X(36, error_info_set_code, (handle error, int code), (error, code)) \
  X(37, error_info_set_text, (handle error, const v2_text *text), (error, text)) \
  X(38, factory_create_type_from_id, (handle factory, int id, void *names, void *values, uint64_t count, handle *out, handle *error), (factory, id, names, values, count, out, error)) \
  X(40, factory_create_type_from_text, (handle factory, const v2_text *text, handle *out, handle *error), (factory, text, out, error)) \
  X(49, logical_type_destroy, (handle *t), (t)) \
  X(86, value_create_bool, (handle factory, bool value, handle *out, handle *error), (factory, value, out, error)) \
  X(92, value_create_int, (handle factory, int32_t value, handle *out, handle *error), (factory, value, out, error)) \
  X(94, value_create_list, (handle factory, handle element, handle *values, uint64_t count, handle *out, handle *error), (factory, element, values, count, out, error)) \
  X(96, value_create_null, (handle factory, handle t, handle *out, handle *error), (factory, t, out, error)) \
  X(117, value_create_varchar, (handle factory, const v2_text *value, handle *out, handle *error), (factory, value, out, error)) \
  X(118, value_destroy, (handle *value), (value)) \
  X(174, function_signature_add_parameter, (handle signature, const v2_text *name, handle t, handle value, int kind, handle *error), (signature, name, t, value, kind, error)) \
  X(530, context_get_factory, (handle context, handle *out, handle *error), (context, out, error)) \
  X(581, extension_register_macro_function, (handle extension, handle macro, handle *error), (extension, macro, error)) \
  X(596, macro_function_create, (handle factory, int kind, handle *out, handle *error), (factory, kind, out, error)) \
  X(597, macro_function_destroy, (handle *macro), (macro)) \
  X(599, macro_function_get_signature, (handle macro, handle *out, handle *error), (macro, out, error)) \
  X(600, macro_function_set_body, (handle macro, const v2_text *body, handle *error), (macro, body, error)) \
  X(601, macro_function_set_name, (handle macro, const v2_text *name, handle *error), (macro, name, error))

#define KRCA_V2_LIST(...) __VA_ARGS__
#define KRCA_V2_CALL(slot, name, parameters, arguments) \
  static inline int v2_##name(v2_api api, KRCA_V2_LIST parameters) { return ((int(*) parameters)api[slot])arguments; }
KRCA_V2_API(KRCA_V2_CALL)

#endif
