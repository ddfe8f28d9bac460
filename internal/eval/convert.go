package eval

import (
	"math/big"
	"reflect"

	"github.com/newspeak-go/newspeak/rt"
)

// This file takes values to and from Go functions of any signature.

// adapt returns a Go function as a procedure.
func adapt(function any) procedure {
	f := reflect.ValueOf(function)
	return func(args []rt.Value) (rt.Value, []rt.Value) { return callGo(f, args) }
}

var errorType = reflect.TypeFor[error]()

func callGo(f reflect.Value, args []rt.Value) (first rt.Value, more []rt.Value) {
	t := f.Type()
	in := make([]reflect.Value, len(args))
	for i, arg := range args {
		if last := t.NumIn() - 1; t.IsVariadic() && i >= last {
			in[i] = toGo(arg, t.In(last).Elem())
		} else {
			in[i] = toGo(arg, t.In(i))
		}
	}
	out := f.Call(in)
	if last := len(out) - 1; last >= 0 && t.Out(last) == errorType {
		err, _ := out[last].Interface().(error)
		rt.Check(err)
		out = out[:last]
	}
	for i, result := range out {
		if i == 0 {
			first = fromGo(result.Interface())
		} else {
			more = append(more, fromGo(result.Interface()))
		}
	}
	return first, more
}

// asGoFunction returns a procedure as a Go function of type t.
func asGoFunction(t reflect.Type, p procedure) reflect.Value {
	return reflect.MakeFunc(t, func(in []reflect.Value) (out []reflect.Value) {
		args := make([]rt.Value, len(in))
		for i, arg := range in {
			args[i] = fromGo(arg.Interface())
		}
		first, more := p(args)
		for i, result := range all(t.NumOut(), first, more) {
			out = append(out, toGo(result, t.Out(i)))
		}
		return out
	})
}

func toGo(v rt.Value, t reflect.Type) reflect.Value {
	var x any
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[rt.Value](), kind == reflect.Interface:
		return reflect.ValueOf(v)
	case t == reflect.TypeFor[rt.Int]():
		return reflect.ValueOf(v.Int())
	case t == reflect.TypeFor[*big.Int]():
		return reflect.ValueOf(v.Int().Big())
	case kind == reflect.Pointer:
		return reflect.ValueOf(rt.Unwrap(v))
	case kind == reflect.Struct:
		return reflect.ValueOf(rt.Unwrap(v)).Elem()
	case kind == reflect.Bool:
		x = v.Bool()
	case kind == reflect.Float64:
		x = v.Real()
	case v.Type() == rt.BytesType:
		x = v.Bytes()
	case kind == reflect.String:
		x = v.String()
	case v.Type() == rt.WordType:
		x = v.Word()
	default:
		x = goIntegers[kind](v.Int())
	}
	return reflect.ValueOf(x).Convert(t)
}

var goIntegers = map[reflect.Kind]func(rt.Int) any{
	reflect.Int: goInteger(rt.ToGoInt[int]), reflect.Int8: goInteger(rt.ToGoInt[int8]), reflect.Int16: goInteger(rt.ToGoInt[int16]),
	reflect.Int32: goInteger(rt.ToGoInt[int32]), reflect.Int64: goInteger(rt.ToGoInt[int64]),
	reflect.Uint: goInteger(rt.ToGoInt[uint]), reflect.Uint8: goInteger(rt.ToGoInt[uint8]), reflect.Uint16: goInteger(rt.ToGoInt[uint16]),
	reflect.Uint32: goInteger(rt.ToGoInt[uint32]), reflect.Uint64: goInteger(rt.ToGoInt[uint64]), reflect.Uintptr: goInteger(rt.ToGoInt[uintptr]),
}

func goInteger[T any](convert func(rt.Int) T) func(rt.Int) any {
	return func(n rt.Int) any { return convert(n) }
}

// fromGo takes a uint64 for a word, and a string for a string. A defgo may mean otherwise.
func fromGo(x any) rt.Value {
	switch x := x.(type) {
	case rt.Value:
		return x
	case interface{ Bind(*rt.View) }:
		return rt.Wrap(x)
	case interface{ Value() rt.Value }:
		return x.Value()
	case *big.Int:
		return rt.IntFromBig(x).Value()
	}
	switch v := reflect.ValueOf(x); {
	case v.Kind() == reflect.Bool:
		return rt.BoolValue(v.Bool())
	case v.Kind() == reflect.String:
		return rt.StringValue(v.String())
	case v.CanFloat():
		return rt.RealValue(v.Float())
	case v.CanUint():
		return rt.WordValue(v.Uint())
	default:
		return rt.NewInt(v.Int()).Value()
	}
}
