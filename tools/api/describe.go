package main

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A listing gathers the facts of an API. It leaves out what no caller depends
// on: the names of parameters, and where behind an alias a type is declared.
type listing struct {
	facts []string
	// aliases gives the public name of each type that is declared out of callers' reach.
	aliases map[*types.Named]string
}

// describe returns the facts of the packages' API, sorted.
func describe(packages []*types.Package) []string {
	var exported []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				exported = append(exported, object)
			}
		}
	}
	l := listing{aliases: map[*types.Named]string{}}
	for _, object := range exported {
		_, isType := object.(*types.TypeName)
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if isType && isNamed && !slices.Contains(exported, types.Object(named.Obj())) {
			l.aliases[named] = nameOf(object)
		}
	}
	for _, object := range exported {
		l.addObject(object)
	}
	slices.Sort(l.facts)
	return slices.Compact(l.facts)
}

func nameOf(object types.Object) string { return object.Pkg().Name() + "." + object.Name() }

func (l *listing) add(format string, args ...any) {
	l.facts = append(l.facts, fmt.Sprintf(format, args...))
}

func (l *listing) addObject(object types.Object) {
	name := nameOf(object)
	switch object := object.(type) {
	case *types.Const:
		l.add("%s const %s = %s", name, l.spell(object.Type()), object.Val())
	case *types.Var:
		l.add("%s var %s", name, l.spell(object.Type()))
	case *types.Func:
		l.add("%s %s", name, l.spell(object.Type()))
	case *types.TypeName:
		l.addType(name, object.Type())
	}
}

func (l *listing) addType(name string, t types.Type) {
	if _, isStruct := t.Underlying().(*types.Struct); isStruct {
		l.add("%s type struct", name) // with a line for each field, so that it may gain some
		l.addFields(name, t)
	} else {
		l.add("%s type %s", name, l.spell(t.Underlying()))
	}
	if types.Comparable(t) {
		l.add("%s is comparable", name)
	}
	// A value's methods are also its pointer's, so a method may move from the pointer to the value.
	for receiver, typ := range map[string]types.Type{"value": t, "pointer": types.NewPointer(t)} {
		for method := range types.NewMethodSet(typ).Methods() {
			if method.Obj().Exported() {
				l.add("%s.%s %s method %s", name, method.Obj().Name(), receiver, l.spell(method.Type()))
			}
		}
	}
}

// addFields lists the fields that a caller can select, and which of them a literal can set.
func (l *listing) addFields(name string, t types.Type) {
	for _, fieldName := range fieldNames(t, map[types.Type]bool{}) {
		found, path, _ := types.LookupFieldOrMethod(t, true, nil, fieldName)
		field, isField := found.(*types.Var)
		if !isField {
			continue // it is ambiguous, or a method hides it
		}
		l.add("%s.%s field %s", name, fieldName, l.spell(field.Type()))
		if len(path) == 1 {
			l.add("%s{%s: …}", name, fieldName)
		}
	}
}

// fieldNames lists the exported fields of a struct and of all that it embeds.
func fieldNames(t types.Type, seen map[types.Type]bool) (names []string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, isStruct := t.Underlying().(*types.Struct)
	if !isStruct || seen[t] {
		return nil
	}
	seen[t] = true
	for field := range fields.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), seen)...)
		}
	}
	return names
}

// spell writes a type as a caller knows it.
func (l *listing) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if alias, ok := l.aliases[t]; ok {
			return alias
		}
	case *types.Pointer:
		return "*" + l.spell(t.Elem())
	case *types.Slice:
		return "[]" + l.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", l.spell(t.Key()), l.spell(t.Elem()))
	case *types.Signature:
		return l.spellFunc(t)
	}
	return types.TypeString(types.Unalias(t), (*types.Package).Name)
}

func (l *listing) spellFunc(f *types.Signature) string {
	spellAll := func(tuple *types.Tuple) (all []string) {
		for variable := range tuple.Variables() {
			all = append(all, l.spell(variable.Type()))
		}
		return all
	}
	parameters, results := spellAll(f.Params()), spellAll(f.Results())
	if f.Variadic() {
		last := len(parameters) - 1
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := "func(" + strings.Join(parameters, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}
