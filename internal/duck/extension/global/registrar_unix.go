//go:build unix

package global

// #include <stdlib.h>
// #include "v2.h"
import "C"

import (
	"strconv"
	"strings"
	"unsafe"

	"krca/internal/duck"
)

// A registrar adds macros during one load of the companion. A call that fails leaves its cause
// in err, where the host finds it. So the methods only say whether all went well.
type registrar struct {
	api                C.v2_api
	extension, factory C.handle
	err                *C.handle
	// anyType leaves a parameter without a type, and nullType is that of a bare NULL.
	anyType, nullType, integerType C.handle
}

func (r *registrar) registerAll(context C.handle, macros []duck.Macro) {
	nullName := newText(`"NULL"`)
	defer freeText(nullName)
	var factory, anyType, nullType, integerType C.handle
	defer C.v2_logical_type_destroy(r.api, &anyType)
	defer C.v2_logical_type_destroy(r.api, &nullType)
	defer C.v2_logical_type_destroy(r.api, &integerType)
	if C.v2_context_get_factory(r.api, context, &factory, r.err) != 0 ||
		C.v2_factory_create_type_from_id(r.api, factory, C.V2_ANY_TYPE, nil, nil, 0, &anyType, r.err) != 0 ||
		C.v2_factory_create_type_from_id(r.api, factory, C.V2_INTEGER_TYPE, nil, nil, 0, &integerType, r.err) != 0 ||
		C.v2_factory_create_type_from_text(r.api, factory, nullName, &nullType, r.err) != 0 {
		return
	}
	r.factory, r.anyType, r.nullType, r.integerType = factory, anyType, nullType, integerType
	for _, macro := range macros {
		if !r.register(macro) {
			return
		}
	}
}

func (r *registrar) register(macro duck.Macro) bool {
	kind := C.int(C.V2_SCALAR_MACRO)
	if macro.IsTable {
		kind = C.V2_TABLE_MACRO
	}
	name, body := newText(macro.Name), newText(macro.Body)
	defer freeText(name)
	defer freeText(body)
	var function, signature C.handle
	defer C.v2_macro_function_destroy(r.api, &function)
	if C.v2_macro_function_create(r.api, r.factory, kind, &function, r.err) != 0 ||
		C.v2_macro_function_set_name(r.api, function, name, r.err) != 0 ||
		C.v2_macro_function_set_body(r.api, function, body, r.err) != 0 ||
		C.v2_macro_function_get_signature(r.api, function, &signature, r.err) != 0 {
		return false
	}
	for _, parameter := range macro.Parameters {
		if !r.addParameter(signature, parameter) {
			return false
		}
	}
	return C.v2_extension_register_macro_function(r.api, r.extension, function, r.err) == 0
}

func (r *registrar) addParameter(signature C.handle, parameter duck.MacroParameter) bool {
	name := newText(parameter.Name)
	defer freeText(name)
	var value C.handle
	defer C.v2_value_destroy(r.api, &value)
	if parameter.Default != "" && r.createValue(parameter.Default, &value) != 0 {
		return false
	}
	return C.v2_function_signature_add_parameter(
		r.api, signature, name, r.anyType, value, C.V2_STANDARD_PARAMETER, r.err) == 0
}

// createValue makes the value of a parameter's default, and returns DuckDB's status.
func (r *registrar) createValue(literal string, value *C.handle) C.int {
	if number, err := strconv.ParseInt(literal, 10, 32); err == nil {
		return C.v2_value_create_int(r.api, r.factory, C.int32_t(number), value, r.err)
	}
	switch literal {
	case "NULL":
		return C.v2_value_create_null(r.api, r.factory, r.nullType, value, r.err)
	case "[]":
		return C.v2_value_create_list(r.api, r.factory, r.integerType, nil, 0, value, r.err)
	case "true", "false":
		return C.v2_value_create_bool(r.api, r.factory, literal == "true", value, r.err)
	}
	text := newText(strings.Trim(literal, "'"))
	defer freeText(text)
	return C.v2_value_create_varchar(r.api, r.factory, text, value, r.err)
}

func newText(s string) *C.v2_text {
	return &C.v2_text{start: C.CString(s), length: C.uint64_t(len(s))}
}

func freeText(text *C.v2_text) { C.free(unsafe.Pointer(text.start)) }
