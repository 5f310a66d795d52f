package duck

// #include "api.h"
import "C"

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// typeID is DuckDB's duckdb_type.
type typeID C.int

const (
	idBoolean   typeID = 1
	idTinyInt   typeID = 2
	idSmallInt  typeID = 3
	idInteger   typeID = 4
	idBigInt    typeID = 5
	idUTinyInt  typeID = 6
	idUSmallInt typeID = 7
	idUInteger  typeID = 8
	idUBigInt   typeID = 9
	idFloat     typeID = 10
	idDouble    typeID = 11
	idHugeInt   typeID = 16
	idVarchar   typeID = 17
	idBlob      typeID = 18
	idDecimal   typeID = 19
	idList      typeID = 24
	idStruct    typeID = 25
	idUHugeInt  typeID = 32
	idArray     typeID = 33
	idAny       typeID = 34
	idNull      typeID = 36
)

// Type is a SQL type.
type Type struct {
	id       typeID
	children []Type   // of a list or a struct
	names    []string // of a struct
}

// Any is the type of a parameter that takes every type.
var Any = Type{id: idAny}

var scalarTypes = map[reflect.Kind]typeID{
	reflect.Bool: idBoolean, reflect.Int8: idTinyInt, reflect.Int32: idInteger, reflect.Int64: idBigInt,
	reflect.Float64: idDouble, reflect.String: idVarchar,
}

// TypeOf is the SQL type that [Write] stores a T as. A slice is a list, and a
// struct's fields are named by their json tags. Those of an embedded struct take its place.
func TypeOf[T any]() Type { return typeOf(reflect.TypeFor[T]()) }

func typeOf(t reflect.Type) Type {
	if t == reflect.TypeFor[Blob]() {
		return Type{id: idBlob}
	}
	switch t.Kind() {
	case reflect.Pointer:
		return typeOf(t.Elem())
	case reflect.Slice:
		return Type{id: idList, children: []Type{typeOf(t.Elem())}}
	case reflect.Struct:
		s := Type{id: idStruct}
		for _, field := range flatFields(t) {
			s.children = append(s.children, typeOf(field.Type))
			s.names = append(s.names, field.Tag.Get("json"))
		}
		return s
	}
	id, ok := scalarTypes[t.Kind()]
	if !ok {
		panic("duck: no SQL type for " + t.String())
	}
	return Type{id: id}
}

var fieldCache sync.Map // reflect.Type → []reflect.StructField

// flatFields lists a struct's fields, with those of an embedded struct in its place.
func flatFields(t reflect.Type) []reflect.StructField {
	if fields, ok := fieldCache.Load(t); ok {
		return fields.([]reflect.StructField)
	}
	fields := slices.DeleteFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return f.Anonymous })
	fieldCache.Store(t, fields)
	return fields
}

var typeNames = map[typeID]string{
	idBoolean: "BOOLEAN", idTinyInt: "TINYINT", idInteger: "INTEGER", idBigInt: "BIGINT",
	idDouble: "DOUBLE", idVarchar: "VARCHAR", idBlob: "BLOB",
}

// String spells the type in SQL.
func (t Type) String() string {
	switch t.id {
	case idList:
		return t.children[0].String() + "[]"
	case idStruct:
		fields := make([]string, len(t.names))
		for i, name := range t.names {
			fields[i] = `"` + name + `" ` + t.children[i].String()
		}
		return "STRUCT(" + strings.Join(fields, ", ") + ")"
	}
	return typeNames[t.id]
}

// with lends f the type as a duckdb_logical_type.
func (t Type) with(f func(C.handle)) {
	logical := t.create()
	defer C.d_destroy_logical_type(&logical)
	f(logical)
}

func (t Type) create() (logical C.handle) {
	switch t.id {
	case idList:
		t.children[0].with(func(child C.handle) { logical = C.d_create_list_type(child) })
		return logical
	case idStruct:
		types, names := make([]C.handle, len(t.names)), make([]*C.char, len(t.names))
		for i, name := range t.names {
			types[i], names[i] = t.children[i].create(), C.CString(name)
		}
		logical = C.d_create_struct_type(&types[0], &names[0], C.idx(len(types)))
		for i := range types {
			C.d_destroy_logical_type(&types[i])
			C.free(unsafe.Pointer(names[i]))
		}
		return logical
	}
	return C.d_create_logical_type(C.int(t.id))
}
