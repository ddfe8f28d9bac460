package naming

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A Type is the Go names that belong to a type.
type Type struct {
	Base   string // what the others are made from; the struct's name, if the type has one
	Table  string
	Var    string // holds its rt.Decl
	Unbox  string
	Params []string                // fields of the table
	Edges  map[*sema.Edge]string   // fields of the table
	Slots  map[*sema.Member]string // fields of the table, for the members that its embedded parent lacks
	Fields map[*sema.Field]Field   // for the fields that it stores
	Tags   map[*sema.Tag]string
	// Makers are the methods of Linkage that make an object; the key is nil unless it is a variant.
	Makers map[*sema.Tag]string

	table scope
}

// A Field is the Go names of a field of an object. The accessors of one that a restriction adds to
// its parent's struct are functions, and it has no Name.
type Field struct{ Name, Get, Set string }

// Hides reports whether the table has a field or method of its own with that name.
func (t *Type) Hides(name string) bool { return t.table[name] && !slices.Contains(tableMethods, name) }

var (
	tableMethods = []string{"Type", "Table", "Header", "Null", "Bind", "Fill", "Declaration", "Specialise", "ModulusOf"}
	// An accessor must not take the place of the runtime's methods, or be mistaken for a standard one.
	objectMethods = []string{
		"Object", "Type", "Value", "String", "Fields", "Tag", "Variant", "IsNull", "IsUnset", "Added", "With", "CheckWritable",
		"PackInt", "PackWord", "PackReal", "Error", "Format", "GoString", "Scan", "Seek", "ReadByte", "ReadRune",
		"ReadFrom", "WriteByte", "WriteTo", "UnreadByte", "UnreadRune", "GobEncode", "GobDecode",
	}
)

func (n *Names) nameType(s scope, d *sema.Decl) {
	t := &Type{Edges: map[*sema.Edge]string{}, Slots: map[*sema.Member]string{}, Fields: map[*sema.Field]Field{},
		Tags: map[*sema.Tag]string{}, Makers: map[*sema.Tag]string{}}
	unbox := func(base string) string {
		if d.Internal {
			return "as" + camel(base)
		}
		return "As" + base
	}
	name := visible(&d.Header, camel(d.Name))
	t.Base = n.claimFor(s, &d.Header, func(base string) []string {
		if d.Layout == d {
			return []string{base + "Table", base + "Type", base, unbox(base)}
		}
		return []string{base + "Table", base + "Type"}
	}, name, name+"Object")
	t.Table, t.Var, t.Unbox = t.Base+"Table", t.Base+"Type", unbox(t.Base)
	for _, tag := range d.Tags {
		if tag.Owner == d {
			t.Tags[tag] = s.claim(t.Base+marked(tag.Name), t.Base+marked(tag.Name)+"Tag")
		}
	}
	n.types[d] = t
}

// nameMembers names the parts of d's table and struct, once every type has its own name.
func (n *Names) nameMembers(s scope, d *sema.Decl) {
	t := n.types[d]
	t.table = newScope(slices.Concat(tableMethods, n.reservedInTables)...)
	if d.Embedded != nil {
		t.Edges[d.Embedded] = n.Type(d.Embedded.Parent).Table
		t.table[t.Edges[d.Embedded]] = true
	}
	for _, p := range d.Params {
		name := exported(marked(p.Name))
		t.Params = append(t.Params, t.table.claim(name, name+"Param"))
	}
	for _, edge := range slices.Concat(d.Bases, d.Parents) {
		if edge != d.Embedded && edge.Parent.HasTable() {
			name := exported(camel(edge.Parent.Name))
			t.Edges[edge] = t.table.claim(name, name+"View")
		}
	}
	for _, m := range d.Members {
		if !m.Show && (d.Embedded == nil || !slices.Contains(d.Embedded.Members, m)) {
			t.Slots[m] = t.table.claim(slotChoices(m)...)
		}
	}
	n.nameFields(s, d)
}

func slotChoices(m *sema.Member) []string {
	name := exported(marked(m.Name))
	if m.Shape == nil {
		return []string{name, name + "Object"}
	}
	if m.Name == "-" && len(m.Shape.Formals) == 1 {
		name = "Neg"
	}
	spelled := name + "Of"
	for _, v := range m.Shape.Formals {
		spelled += camel(v.Type.Decl().Name)
	}
	return []string{name, name + "Slot", spelled}
}

func (n *Names) nameFields(s scope, d *sema.Decl) {
	t := n.types[d]
	members := newScope(objectMethods...)
	for _, f := range d.Fields {
		if f.Stored != f {
			continue
		}
		name := marked(f.Name)
		pair := func(get string) []string { return []string{get, "Set" + get} }
		if d.Layout != d {
			get := s.claimAll(pair, exported(t.Base+name))
			t.Fields[f] = Field{Get: get, Set: "Set" + get}
			continue
		}
		short, get := unexported(name), exported(name)
		if f.Tag != nil {
			get = exported(marked(f.Tag.Name) + name)
		}
		get = members.claimAll(pair, get, get+"Field")
		t.Fields[f] = Field{members.claim(short, unexported(get)), get, "Set" + get}
	}
	if d.Layout != d || d.Internal || d.Module.Main != nil {
		return
	}
	if d.Tags == nil {
		t.Makers[nil] = n.linkage(d.Module).claim("New" + t.Base)
	}
	for _, tag := range d.Tags {
		t.Makers[tag] = n.linkage(d.Module).claim("New" + t.Tags[tag])
	}
}
