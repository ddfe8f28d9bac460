package lsp

import "github.com/newspeak-go/newspeak/frontend"

// The protocol's kinds of symbol.
const (
	classSymbol      = 5
	methodSymbol     = 6
	propertySymbol   = 7
	fieldSymbol      = 8
	functionSymbol   = 12
	variableSymbol   = 13
	constantSymbol   = 14
	booleanSymbol    = 17
	objectSymbol     = 19
	enumMemberSymbol = 22
)

var definitionKinds = map[string]int{
	"deftype": classSymbol, "extend": classSymbol, "defsubdomain": classSymbol, "export-type": classSymbol,
	"defproc": functionSymbol, "defgo": functionSymbol, "defprimitive": functionSymbol,
	"defmacro": functionSymbol, "deftest": functionSymbol,
	"defconst": constantSymbol, "defvar": variableSymbol, "deflaw": booleanSymbol,
}

var clauseKinds = map[string]int{"params": propertySymbol, "lex": fieldSymbol, "variants": enumMemberSymbol, "dist": constantSymbol}

// documentSymbols goes by the syntax alone, so that a definition with errors is still listed.
func (s *server) documentSymbols(d *document, _ documentParams) (any, error) {
	v := s.view(d)
	symbols := []documentSymbol{}
	for _, form := range v.file.Forms {
		if symbol, ok := v.outline(form); ok {
			symbols = append(symbols, symbol)
		}
	}
	if s.client.Capabilities.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return symbols, nil
	}
	flat := []symbolInformation{}
	for _, symbol := range symbols {
		flat = append(flat, symbolInformation{symbol.Name, symbol.Kind, location{d.uri, symbol.Range}, ""})
		for _, child := range symbol.Children {
			flat = append(flat, symbolInformation{child.Name, child.Kind, location{d.uri, child.Range}, symbol.Name})
		}
	}
	return flat, nil
}

func (v *view) outline(form *frontend.Node) (symbol documentSymbol, ok bool) {
	head := form.Head()
	if head == "" || head == "import" || head == "inspect" || head == "export" || len(form.Items) < 2 || !isName(form.Items[1]) {
		return symbol, false
	}
	symbol = v.symbol(form, form.Items[1], definitionKinds[head])
	symbol.Detail = head
	switch head {
	case "defproc", "defgo", "defprimitive":
		if len(form.Items) > 3 {
			symbol.Detail = form.Items[2].String() + " " + form.Items[3].String()
		}
	case "deftype", "extend":
		for i, key := range form.Items[:len(form.Items)-1] {
			if kind := clauseKinds[key.Text]; key.Kind == frontend.Keyword && kind != 0 {
				symbol.Children = append(symbol.Children, v.entries(form.Items[i+1], kind)...)
			}
		}
	}
	if symbol.Kind == 0 {
		symbol.Kind = objectSymbol // the use of a macro
	}
	return symbol, true
}

func (v *view) entries(clause *frontend.Node, kind int) (symbols []documentSymbol) {
	for _, entry := range clause.Items {
		if entry.Head() == "" {
			continue
		}
		symbol := v.symbol(entry, entry.Items[0], kind)
		if rest := (&frontend.Node{Items: entry.Items[1:]}).String(); kind != constantSymbol {
			symbol.Detail = rest[1 : len(rest)-1]
		}
		if kind == propertySymbol && len(entry.Items) > 1 && (entry.Items[1].Head() == "fcn" || entry.Items[1].Head() == "sub-fcn") {
			symbol.Kind = methodSymbol
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

func isName(n *frontend.Node) bool {
	return (n.Kind == frontend.Name || n.Kind == frontend.TypeName) && n.Text != ""
}

func (v *view) symbol(whole, name *frontend.Node, kind int) documentSymbol {
	return documentSymbol{Name: name.String(), Kind: kind, Range: v.lines.rangeOf(whole.Span), SelectionRange: v.lines.rangeOf(name.Span)}
}
