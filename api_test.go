package pinx_test

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"pinx/internal/testkit"
)

// A line that leaves api.txt breaks a promise to programs written against an earlier release.
func TestTheExportedAPI(t *testing.T) {
	var lines []string
	loaded := testkit.Must(packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, "./..."))
	for _, p := range loaded {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, p.PkgPath+": "+line+"\n")
				}
			}
		}
	}
	slices.Sort(lines)
	hold(t, "api.txt", strings.Join(lines, ""))
}

func describe(object types.Object) []string {
	qualifier := types.RelativeTo(object.Pkg())
	if constant, ok := object.(*types.Const); ok {
		return []string{types.ObjectString(object, qualifier) + " = " + constant.Val().ExactString()}
	}
	if _, ok := object.(*types.TypeName); !ok {
		return []string{types.ObjectString(object, qualifier)}
	}
	lines := []string{types.ObjectString(object, qualifier)}
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		lines[0] = fmt.Sprintf("type %s struct, comparable: %t", object.Name(), types.Comparable(fields))
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("type %s, field %s %s", object.Name(), field.Name(), types.TypeString(field.Type(), qualifier)))
			}
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("type %s, %s", object.Name(), types.ObjectString(method.Obj(), qualifier)))
		}
	}
	return lines
}
