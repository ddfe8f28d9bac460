package golden

import (
	"slices"
	"strconv"
	"strings"
)

// A rule is one way to write a form of some kind. It is written as a line: kind, weight, flags, text.
// The kind "any" is for values of every kind, "body" for the whole of a procedure, and
// "list-body" for that of one whose result is a list.
//
//	L  a leaf, which is always kept    W  fit for a word loop      R  left out of most families
//	Z  a leaf of last resort           E  has effects, or fails    !  always kept
//
// The holes in the text are these. T is the kind being written, and A one that is picked at random.
//
//	{int}            a form of that kind       {1}              a new name; {0} is the first formal after n
//	{@int}, {!int}   a variable; one to assign {1:int}          declares it; with = never assigned, with ! assignable
//	{it}             the last such variable
//	{#int}           the type                  {^loop}          what follows is in that context
//	{call}, {self}   a call                    {descend}        a call of itself on a part of its first formal
//	{result}         what return takes         {salt}, {break}  a number; return-from-do
//	{assignables}    all that may have changed {relay}          {self}, by way of another procedure
type rule struct {
	kind, flags, text string
	weight            int
}

func (r rule) has(flag rune) bool {
	return strings.ContainsRune(r.flags, flag) || flag == 'L' && r.has('Z')
}

func parseRules(text string) (rules []rule) {
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) > 0 {
			weight, err := strconv.Atoi(fields[1])
			if err != nil {
				panic(line)
			}
			rules = append(rules, rule{fields[0], fields[2], strings.Join(fields[3:], " "), weight})
		}
	}
	return rules
}

// A theme is what a family of procedures is about.
type theme struct {
	name           string
	kinds, results []string
	formals        int // at most, besides c, n and the first
	assigned       int // one variable in so many may be assigned
	pure           bool
	rules          string
}

var (
	listKinds   = []string{"list", "list", "list", "item"}
	nestedKinds = []string{"lists", "lists", "list"}
	treeKinds   = []string{"tree", "tree", "list", "item"}
	intKinds    = []string{"int", "int", "int", "bool", "index", "int-vector", "int-vector", "int-vector", "bool-vector"}
	wordKinds   = []string{"word", "word", "int", "word-vector", "word-vector"}
	itemKinds   = []string{"item", "item", "int", "item-vector", "item-vector"}
	recordKinds = []string{"pair", "pair", "pair", "span", "dual", "note", "int"}
	lambdaKinds = []string{"int", "int", "function", "function", "item", "pair", "list"}
	allKinds    = slices.Concat(listKinds, nestedKinds, treeKinds, intKinds, wordKinds, itemKinds)

	themes = []theme{
		{"list", listKinds, []string{"list"}, 2, 6, false, linkedRules},
		{"pure", listKinds, []string{"list"}, 1, 20, true, linkedRules + pureRules},
		{"nested", nestedKinds, nestedKinds, 1, 8, false, linkedRules},
		{"tree", treeKinds, []string{"tree", "tree", "list"}, 2, 8, false, linkedRules},
		{"int", intKinds, []string{"int"}, 5, 2, false, loopRules},
		{"word", wordKinds, []string{"word"}, 4, 2, false, loopRules},
		{"item", itemKinds, []string{"item"}, 4, 2, false, loopRules},
		{"record", recordKinds, []string{"pair", "span", "dual", "int"}, 3, 2, false, recordRules},
		{"column", []string{"int", "int", "pair"}, []string{"int"}, 3, 3, false, columnRules},
		{"lambda", lambdaKinds, []string{"int", "int", "function", "item", "pair"}, 3, 3, false, lambdaRules},
		{"small", allKinds, []string{"int", "list"}, 2, 2, false, linkedRules + smallRules},
		{"mixed", allKinds, allKinds, 4, 3, false, linkedRules + loopRules},
	}
)

var kindTypes = map[string]string{
	"int": "<integer>", "index": "<integer>", "bool": "<boolean>", "word": "<word>", "item": "~c",
	"list": "LIST", "lists": "(art <List> LIST)", "tree": "(art <Tree> ~c)",
	"int-vector": "(art <Vector> <integer>)", "word-vector": "(art <Vector> <word>)", "item-vector": "(art <Vector> ~c)",
	"bool-vector": "(art <Vector> <boolean>)",
	"function":    "(fcn (<integer>) <integer>)",
	"pair":        "<Pair>", "span": "<Span>", "note": "<Note>", "dual": "(art <Dual> ~c)",
}

// inputs are what a driver passes, in trial k.
var inputs = map[string][]string{
	"int":         {"(edge k {salt})", "(edge k {salt})", "(- (mod (* k {salt}) 9) 3)"},
	"index":       {"(mod (+ k {salt}) 4)"},
	"bool":        {"(odd? (quo (* k {salt}) 7))"},
	"word":        {"(integer->word (edge k {salt}))"},
	"item":        {"c", "(multiple c (mod (+ k {salt}) 5))"},
	"list":        {"(filled (dist null {#list}) c (mod (+ k {salt}) 6))"},
	"lists":       {"(nested (dist null {#list}) c (mod (+ k {salt}) 5))", "(repeated (filled (dist null {#list}) c 2) (mod k 4))"},
	"tree":        {"(grown c (mod (+ k {salt}) 11))"},
	"pair":        {"(new <Pair> x k y (edge k {salt}))", "(if (odd? k) then (dist null <Pair>) else (new <Pair> x 1 y k))"},
	"span":        {"(if (odd? k) then (dist null <Span>) else (new <Span> from (new <Pair> x k y 2) open? true))"},
	"note":        {"(if (= (mod k 4) 1) then (dist null <Note>) else (new <Note> count k label k))"},
	"function":    {"(adder (edge k {salt}))", "(counter k)", "(lambda ((x <integer>)) <integer> (quo k x))"},
	"dual":        {"(dual c)"},
	"int-vector":  {"(edges k {salt})"},
	"bool-vector": {"(collect (in e (edges k {salt})) (odd? e))"},
	"word-vector": {"(collect (in e (edges k {salt})) (integer->word e))"},
	"item-vector": {"(collect (step i 0 1 7) (multiple c (mod (* i {salt}) 5)))"},
}

// A ring is what a family knows of the type of c, and the values that its drivers get.
type ring struct {
	declared, list string
	values         []string
	rules          string
}

// Lists of the type ~e are those of a further formal. Their table is then passed, not looked up.
func (r ring) formals() string {
	if r.list == "~e" {
		return "(c e::t) (e <Row>)"
	}
	return "(c " + r.declared + ")"
}

func (r ring) arguments() string {
	if r.list == "~e" {
		return "c e"
	}
	return "c"
}

const (
	residue      = "(new (art <Mod> (modulus k)) (if (= (mod k 5) 4) then (edge k 3) else (- (abs (modulus k)) 2)))"
	integerRules = `
item 6 W  {int}
int  4 LW {@item}
`
	residueRules = `
item 4 W  (new ~c {int})
item 4 W  (new ~c (mod {int} c::n))
item 4 W  (new ~c (mod (* {item}:value {item}:value) c::n))
int  4 W  {item}:value
int  2 LW c::n
`
)

var rings = []ring{
	{"<integer>", "<Ints>", []string{"(- k 3)"}, integerRules},
	{"<Mod>", "(art <List> ~c)", []string{residue}, residueRules},
	{"<Ring>", "~e", []string{"(+ k 1)", residue, residue}, ""},
	{"<Ring>", "(art <List> ~c)", []string{"(+ k 1)", residue, "(integer->word (edge k 1))", "(dual k)", "(dual " + residue + ")", "(hidden k)"}, ""},
}

// A product always has a bounded factor or is reduced, so that no integer grows exponentially.
const commonRules = `
any 12 LW {@T}
any  2 W  (if {bool} then {T} else {T})
any  2 W  (bind (({1} {A})) {1:A}{T})
any  1 W  (bind (({1} {A})) {1:A}{stmt} {T})
any  2 W  (progn {stmt} {T})
any  5 !  {call}
any  1 RE (try {T} catch {1} (writeln {1}) {T})
any  1 R  (bind (({1} (lambda () {#T} {^function}{T}))) {stmt} ({1}))
any  1 R  (force (delay {^function}{T}))
any  1 R  (bind ((({1} {2}) (values {A} {T}))) {1:A}{2:T}{T})
any  1 RW (same {T})
any  1 RW (second {A} {T})
any  1 RW (bind ((({1} {2}) (swapped {A} {T}))) {1:T}{2:A}{T})
any  1 RW (bind (((_ {1}) (if {bool} then (values {A} {T}) else (swapped {T} {A})))) {1})
any  1 RW (if {bool} then {T} else (return {result}))
any  1 RWE (if {bool} then {T} else (error "branch" {A}))
any  1 RWE (if {bool} then {T} else (second (refuse {A}) {T}))
any  1 RW (either {bool} {T} {T})
any  1 R  (early {bool} {T} {T})
any  1 R  (bind (({1} <object> {A})) (setq {1} {T}) (narrow-view {1} {#T}))
any  1 RE (bind (({1} (vector {T} {T}))) {stmt} (ref {1} 1))
any  1 R  (ref (collect (step {1} 0 1 1) {^loop}{1=index}{T}) 1)
any  1 R  ((ref (collect (step {1} 0 1 1) {^function}{1=index}(lambda () {#T} {T})) 0))
any  1 RE (case (variant (art <Maybe> {#A}) just val {A}) (just ({1}) {1:A}{T}) (failed () (error "lost")))
any  1 R  (do (({1} 0 (+ {1} 1))) ((> {1} 1) {^loop}{T}) {1=index}(when {bool} (return-from-do {T})))

stmt 1 Z  (values)
stmt 9 LW (setq {!A} {A})
stmt 2 W  (when {bool} {stmt})
stmt 2 W  (if {bool} then {stmt} else {stmt})
stmt 2 W  (progn {stmt} {stmt})
stmt 2 W  (bind (({1} {A})) {1:A}{stmt})
stmt 1 W  (when {bool} (return {result}))
stmt 2 W  (when {bool} {break})
stmt 1 WRE (when {bool} (error "raised" {A}))
stmt 2 E  (writeln {A} {A})
stmt 1 RE (setq shelf:item {A})
stmt 1 RWE (setq tally {int})
stmt 1 RWE (setq shelf:count {int})
stmt 1 RW (ignore {A})
stmt 1 RW (bind (({1} <object> {A}) ({2} <object> {bool})) (setq ({1} {2}) (values {2} {1})))
stmt 1 RE (try {stmt} catch {1} (writeln {1}))

bool 1 Z  (odd? n)
bool 3 LW (odd? {@int})
bool 3 LW (< {@index} 3)
bool 4 W  (< {int} {int})
bool 1 W  (>= {int} {int})
bool 1 W  (= {int} {int})
bool 3 W  (even? {int})
bool 1 W  (not {bool})
bool 1 W  (and {bool} {bool})
bool 1 W  (or {bool} {bool})
bool 2 -  (eq {A} {A})
bool 2 -  (small? {item})

int 3 LW {edge}
int 3 LW {small}
int 3 LW {@index}
int 1 LW n
int 1 LWRE tally
int 1 LWRE shelf:count
int 5 W! (+ {int} {int})
int 3 W  (- {int} {int})
int 2 W  (* {int} {small})
int 1 W  (- (+ {int} {small}) {small})
int 1 W  (+ {constant} {constant})
int 1 W  (mod {int} {constant})
int 1 W  (bind (({1} {constant})) (if (< {1} {constant}) then {int} else {1=int}{int}))
int 1 WE (bind (({1} {int})) (+ (quo {1} n) {1=int}{int} (if {bool} then (quo {1} n) else (rem (* {1} 3) 5)) (* {1} 3)))
bool 1 W (< (- {int} 1) {small})
bool 1 W (and (> {constant} 2) {bool})
any  1 RW (if (or (odd? {constant}) (= {constant} 0)) then {T} else {T})

constant 3 LW {small}
constant 2 LW width
constant 1 LW septets::n
constant 1 W  (* {constant} {edge})
constant 1 WE (quo {constant} (- {constant} 1))

small 1 LW -1
small 1 LW 1
small 1 LW 2
small 1 LW -3
small 1 LW 7
edge  1 LW 0
edge  1 LW 1073741824
edge  1 LW 4294967295
edge  1 LW 3037000500
edge  1 LW 9007199254740993
edge  1 LW -9007199254740993
edge  1 L  4611686018427387904
edge  1 L  -9223372036854775808

index 1 Z  1
index 1 LW 0
index 1 WR {@int}
index 2 W  (+ {index} 1)
index 1 W  (- 5 {index})
index 1 W  (+ (* {index} 2) {index})
index 1 W  (mod {int} 8)
index 1 WR (* {index} {int})

item 1 Z  c
item 1 LW c
item 1 RE (dist one ~c)
item 5 W! (+ {item} {item})
item 4 W! (* {item} c)

word 1 Z (integer->word 5)
list 1 Z (filled (dist null {#list}) c 3)
lists 1 Z (nested (dist null {#list}) c 2)
tree 1 Z (grown c 4)
int-vector 1 Z (edges n 1)
word-vector 1 Z (make-vector 8 (integer->word -2))
bool-vector 1 Z (make-vector 8 true)
item-vector 1 Z (make-vector 8 c)
`

const linkedRules = `
body 1 !  {T}
body 1 -  (bind (({1} {T})) {1:T}{stmt} {stmt} {T})
any  6 !  {descend}
any  1 -  {self}
any  2 -  {relay}
any  1 -  (do (({1} {T} {^loop}{1:T}{T}) ({2} 0 (+ {2} 1))) ((= {2} 2) {T}))
stmt 1 -  (repeat (step {1} 1 1 2) {^loop}{^breakable}{1=index}{stmt} {stmt})
any  1 E  (progn (writeln ~{@A} {A}) {T})
any  3 !  (progn (if {bool} then (return {result}) else (bind (({1} (filled (dist null {#list}) c 2))) (when (end? {1}) (return {result})))) {T})

list 2 L  {@list}:next
list 1 L  (dist null {#list})
list 3 L  {@lists}:item
list 1 -  {lists}:item
list 1 -  {list}:next
list 2 -  (filled (dist null {#list}) c {index})
list 8 !  (new {#list} item {item} next {list})
list 9 !  (new {#list} item {item} next {descend})
list 4 !  (bind (({1} {descend})) (new {#list} item {item} next {1}))
list 3 !  (bind (({1} {descend})) (if {bool} then {1} else (new {#list} item {item} next {1})))
list 1 -  (new {#list} next {list} item {item})
list 1 -  (new {#list} item {item})
list 2 -  (if (end? {@list}) then {list} else {list})
list 2 -  (bind (({1} {list})) {1:list}(if (end? {1}) then {list} else {list}))
list 2 -  (do (({1} {list} {1}:next) ({2} {list} {^loop}{1:list}{2:list}{list}) ({3} 0 (+ {3} 1))) ((or (end? {1}) (> {3} 4)) {list}))
item 9 L  {@list}:item
bool 4 L  (end? {@list})
bool 1 -  (eq {list} {list})
stmt 2 -  (when (end? {@list}) (return {result}))

lists 2 L {@lists}:next
lists 1 L (dist null {#lists})
lists 6 ! (new {#lists} item {list} next {lists})
lists 9 ! (new {#lists} item {list} next {descend})
lists 1 - (new {#lists} next {lists})
lists 9 ! (new {#lists} item (scaled 9 c {@lists}:item) next {descend})
lists 2 - (bind (({1} {lists})) {1:lists}(if (end? {1}) then {lists} else {lists}))

tree 1 L  (variant {#tree} leaf)
tree 3 !  (variant {#tree} tip item {item})
tree 8 !  (variant {#tree} fork left {tree} item {item} right {tree})
tree 6 !  (variant {#tree} fork left {tree} item {item} right {descend})
tree 1 R  (variant {#tree} fork right {tree} item {item})
any  2 E  (case {@tree} (leaf () {T}) (else {T}))
any  3 E  (case {@tree} (leaf () {T}) (tip (_) {T}) (fork ({1} {2} {3}) {1:tree}{2:item}{3:tree}{T}))

list-body  6 ! (bind ((m (- n 1))) (if (end? {0}) then {^leaves}{T} elseif (< m 0) then {T} else {^recursive}{T}))
list-body  4 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {^leaves}{T} elseif {bool} then {^recursive}{T} else {T}))
lists-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {^leaves}{T} elseif {bool} then {^recursive}{T} else {T}))
tree-body  9 ! (bind ((m (- n 1))) (when (< m 0) (return {0})) (case {0} (leaf () {T}) (tip (_) {T}) (fork ({1} {2} {3}) {^recursive}{1=tree}{2:item}{3=tree}{1=rest}{3=rest}{T})))
`

// In code without effects, lists are postponed and recursive calls sink, whether or not they are named.
const pureRules = `
any 1 R (bind ((({1} {2}) (parallel {^parallel}{T} {T}))) {1:T}{2:T}{T})
list-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {0} else {^recursive}(joined 9 {^leaves}{call} {descend})))
list-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {0} else {^recursive}(joined 9 (scaled 9 c {@list}) {^leaves}{descend})))
list-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then (new {#list} item (* c c)) else {^recursive}(joined 9 (scaled 9 c {0}) {^leaves}{descend})))
list-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {0} else {^recursive}(bind (({1} (scaled 9 c {0})) ({2} {^leaves}{descend})) (joined 9 {1} {2}))))
list-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {0} else {^recursive}(joined 9 (scaled 9 c (scaled 3 (+ c c) {0})) {^leaves}{descend})))
list-body 9 ! (bind ((m (- n 1))) (if (or (< m 0) (end? {0})) then {0} else {^recursive}(bind (({1} {^leaves}{descend}) ({2} (* c {0}:item))) (if (= m 2) then {1} else (new {#list} item {2} next {1})))))
`

// Short bodies are inlined into the later procedures of their family.
const smallRules = `
body 30 W! {^short}{T}
body 10 W! (progn {^short}{stmt} {T})
body 20 !  (bind (({1} {T})) {1!T}(repeat (step {2} 0 1 1) {^loop}{2=index}(setq {1} {T})) {1})
any  20 !  {call}
`

// Records that are made in loops, and compared with eq afterwards.
const recordRules = `
body 6 !  (bind (({1} {T}) ({2} {A})) {1!T}{2!A}{loop} {stmt} {loop} (writeln (eq {1} {T}) (eq {2} {A}) (eq {1} {1})) {1})
body 3 !  (bind (({1} {T})) (repeat (step {2} 1 1 (mod {int} 3)) {^loop}{2=index}{1!T}{^short}(setq {1} {T}) {stmt}) {1})
body 3 !  (do (({1} 0 (+ {1} 1)) ({2} {T} {^loop}{1=index}{^short}{2:T}{T})) ((> {1} (- n 4)) (writeln (eq {2} {T})) {2}))
body 3 !  (do (({1} 0 (+ {1} 1)) ({2} {T} {3}) ({3} {T} {^loop}{^short}{2=T}{3=T}{T})) ((> {1} 2) {T}))
body 2 !  (progn (repeat (step {1} 1 1 (mod {int} 3)) {^loop}{^short}(setq {0} {T})) (writeln (eq {0} {T})) {0})
body 3 !  (bind ((m (- n 1))) (if (< m 0) then {^leaves}{T} else {^recursive}{^words}{^short}{self}))
body 2 W! {^short}{T}
any  3 W  {call}

loop 4 L! (repeat (step {1} 1 1 (mod {int} 4)) {^loop}{^words}{^breakable}{1=index}{stmt} {stmt})
loop 4 L! (repeat (step {1} 0 1 2) {^loop}{^short}{^breakable}{1=index}{stmt} {stmt})
loop 2 L! (repeat (step {1} 0 1 1) {^loop}{^short}{stmt} (repeat (step {2} 1 1 {1}) {2=index}{stmt}))
loop 2 L! (try (repeat (step {1} 0 1 2) {^loop}{^short}{1=index}{stmt} {stmt}) catch {2} (writeln {2}))

stmt 12 LW! (setq {!pair} (new <Pair> x (+ {it}:y 1) y {int}))
stmt 4 LW! (setq {!span} (new <Span> from (turned {it}:from) open? {bool} to {it}:to))
stmt 4 LW! (setq {!dual} (+ {it} {dual}))
stmt 4 LW  (setq {!note} (new <Note> count (+ {it}:count 1) label 0))
stmt 3 W   (bind (({1} {pair})) (when (odd? {1}:x) (setq {!pair} {1})))
stmt 2 W   (setq ({!pair} {!int}) (values {pair} {int}))
stmt 2 W   (setq ({!pair} {!span}) (if {bool} then (values {pair} {span}) else (swapped {span} {pair})))

pair 3 LW! (new <Pair> x {int} y {int})
pair 5 W!  (new <Pair> y {int} x {int})
pair 1 W   (new <Pair> x {int})
pair 3 W!  (turned {pair})
pair 2 W   {span}:from
pair 2 LW  {@span}:to
pair 1 LW  (dist null <Pair>)
span 5 LW! (new <Span> from {pair} open? {bool} to {pair})
span 2 W   (bind (({1} {pair})) (new <Span> to {1} from {1}))
note 3 LW! (new <Note> count {int} label {int})
note 1 LW  (dist null <Note>)
dual 3 LW! (new {#dual} a {item} b {item})
dual 3 W!  (+ {dual} {dual})
dual 3 W   (* {dual} (dual c))
int  9 LW! {@pair}:x
int  4 W!  {pair}:y
int  3 W   {note}:count
int  1 WE  (quo {int} {pair}:x)
item 4 W   {dual}:b
bool 2 W   {span}:open?
bool 2 -   (eq {@pair} {pair})
bool 1 E   (eq shelf:item {@pair})
bool 1 E   (eq {note}:label 0)
`

// Vectors of records that a procedure makes for itself. Most keep their elements from being seen whole.
const columnRules = `
body 4 !  (bind (({1} (collect (step {2} 0 1 5) {^short}{pair}))) {1=pair-vector}{loop} {stmt} (+ {int} (weight {1})))
body 4 !  (bind (({1} (pairs n {int}))) {1!pair-vector}{loop} {stmt} (setq {1} (all-turned {1})) {stmt} (+ {int} (weight {1})))
body 2 !  (bind (({1} (make-vector (mod {int} 9) {pair})) ({2} (vector {pair} {pair}))) {1=pair-vector}{2=pair-vector}{loop} {stmt} (+ (weight {2}) (weight {1})))
body 3 !  (bind (({1} (collect (step {2} 0 1 5) {^short}{span})) ({3} (make-vector 7 {pair}))) {1:span-vector}{3=pair-vector}{loop} (repeat (in {4} {1}) (writeln {4}:from:x {4}:open? {4}:to:y)) (weight {3}))

loop 4 L! (repeat (step {1} 0 1 5) {^loop}{^words}{^breakable}{1=index}{stmt} {stmt})
loop 2 L! (repeat (step {1} 0 1 2) {^loop}{^short}{1=index}{stmt} {stmt})
loop 2 L! (repeat (step {2} 0 1 5) (in {1} {@pair-vector}) {^loop}{^words}{^short}{2=index}{1=element}{stmt})
loop 2 L! (try (repeat (step {1} 0 1 7) {^loop}{^words}{^short}{1=index}{stmt} {stmt}) catch {2} (writeln {2}))

stmt 9 LWE (set! {@pair-vector} {^leaves}{index} {pair})
stmt 6 LWE (set! {@pair-vector} {^leaves}{index} (turned (ref {@pair-vector} {index})))
stmt 4 LWE (bind (({1} (ref {@pair-vector} {^leaves}{index}))) (set! {it} {index} (ref {it} 1)) (set! {it} 1 {1}))
stmt 3 LW  (push! {@pair-vector} {^leaves}{pair})
stmt 9 LWE (set! {@span-vector} {^leaves}{index} (new <Span> from (ref {it} 0):to open? {bool} to {pair}))
stmt 3 LWE (set! {@span-vector} {^leaves}{index} {span})
stmt 4 LE  (rotate! {@pair-vector} (mod {int} 4))
stmt 4 LE  (order! {@pair-vector} 2 (lambda (({1} {2} <Pair>)) <boolean> (< (+ {1}:x n) {2}:y)))
stmt 3 L   (setq {!pair-vector} (all-turned {@pair-vector}))
stmt 2 L   (bind (({1} {!pair-vector})) (setq {it} (pairs 3 n)) (set! {1} 0 (ref {it} 1)) (writeln (weight {1})))
stmt 3 L   (setq {!span-vector} (collect (in {1} {it}) (new <Span> from {1}:to open? true to (turned {1}:from))))
stmt 1 RW  (setq {!pair-vector} {@pair-vector})
stmt 3 W   (bind (({1} {@pair-vector})) {1=pair-vector}{stmt})
stmt 1 RE  (writeln (eq (ref {@pair-vector} 0) (ref {it} 1)) (eq (ref {it} 1) {@pair}))
stmt 1 RE  (writeln (eq (ref {@span-vector} 0):to (ref {it} 1):from))
stmt 1 RWE (setq {!pair} (ref {@pair-vector} {index}))

pair 1 Z   (new <Pair> x n y 1)
pair 6 LW! (new <Pair> x {int} y {int})
pair 2 W   (turned {pair})
pair 1 LW  (dist null <Pair>)
span 3 LW! (new <Span> from {pair} open? {bool} to {pair})
span 1 LW  (dist null <Span>)
int  6 LWE (ref {@pair-vector} {^leaves}{index}):x
int  6 LW  {@element}:y
int  3 WE  (if {bool} then (ref {@pair-vector} {index}) else {pair}):y
int  4 LWE (ref {@span-vector} {^leaves}{index}):to:x
int  2 LW  (length {@pair-vector})
int  3 LW  {@pair}:x
`

// Lambdas that are applied, passed on and returned, and that capture whatever is in scope.
const lambdaRules = `
body 4 !  {T}
body 4 !  (bind (({1} {A}) ({2} {function})) {1!A}{2=function}{loop} (writeln {assignables}) {T})
body 2 !  (bind ((m (- n 1))) (if (< m 0) then {^leaves}{T} else {^recursive}{stmt} {self}))
body 2 !  (do (({1} 0 (+ {1} 1)) ({2} {function} {^loop}{1=index}{^short}{function})) ((> {1} 1) {2=function}{T}) {stmt})
body 2 !  (do (({1} 0 (+ {1} 1)) ({2} (adder n))) ((> {1} 1) {^loop}{1=index}{2=function}{T}) {stmt})
loop 1 L! (repeat (step {1} 0 1 2) {^loop}{^breakable}{1=index}{stmt} {stmt})

any  5 !  (iterated {T} 2 (lambda (({1} {#T})) {#T} {^function}{1:T}{T}))
any  5 !  (recursed {T} 2 (lambda (({1} {#T})) {#T} {^function}{1:T}{T}))
any  2 -  ((lambda (({1} <integer>)) {#T} {^function}{1:int}(when {bool} (return {T})) {T}) n)
stmt 6 !  (times 2 (lambda (({1} <integer>)) (values) {^function}{1=index}{stmt}))
stmt 3 !  (times 2 (lambda (({1} <integer>)) (values) {^function}{^words}{1=index}(when {bool} (return)) {stmt}))
stmt 3 E  (setq shelf:item {function})
stmt 3 -  (bind (({1} {function})) {1=function}{stmt} {stmt})

function 6 L! (lambda (({1} <integer>)) <integer> {^function}{1:int}{int})
function 3 !  (lambda (({1} <integer>)) <integer> {^function}{1:int}{stmt} {int})
function 4 !  (lambda (({1} <integer>)) <integer> {^function}{^words}{^short}{1:int}(when {bool} (return {int})) {stmt} {int})
function 1 Z  (adder n)
function 3 L! (adder {@index})
function 3 !  (adder {int})
function 2 -  (counter {int})
function 3 -  (composed {function} {function})
function 1 L  (function abs (<integer>))
function 1 LE (dist null {#function})
int 9 L! ({@function} {int})
int 5 !  ({function} {int})
int 3 !  (iterated {int} 2 {function})
int 3 !  (recursed {int} 2 {function})
int 2 -  (search (lambda (({1} <integer>)) <boolean> {^function}{1=index}{bool}))
int 2 E  (shelved {function})
int 2 E  (quo {int} {int})
int 4 L  {@pair}:x
bool 3 E (eq shelf:item {@function})

pair 1 Z  (new <Pair> x n y 1)
pair 3 L! (new <Pair> x {int} y {int})
pair 3 !  (turned {pair})
list 4 L  {@list}:next
list 4 !  (new {#list} item {item} next {list})
list 4 !  (scaled 9 c {list})
item 4 L  {@list}:item
`

const loopRules = `
body 6 !  (progn {loop} (writeln {assignables}) {loop} (writeln {assignables}) {^short}{T})
body 2 !  (bind (({1} {A}) ({2} {T})) {1!A}{2!T}{stmt} {loop} (writeln {assignables}) {2})
body 2 !  (do (({1} 0 (+ {1} 1)) ({2} {T} {^loop}{^words}{1=index}{2:T}{T})) ((> {1} 4) (writeln {assignables}) {2}) {stmt})
body 1 !  (bind (({1} {A})) (do (({2} 5 (- {2} 1)) ({3} {T} {^loop}{^words}{2=index}{3:T}{4:A}{T}) ({4} {1} {A})) ((or (< {2} 0) {bool}) {3})))
body 1 -  (bind ((m (- n 1))) (if (< m 0) then {T} else {^recursive}{loop} {self}))
body 1 -  (bind ((m (- n 1))) (if (< m 0) then {T} else {^recursive}{stmt} {relay}))
body 2 W! (if (< n 1) then {^words}{T} else (bind ((m (- n 1))) {^recursive}{^words}{^short}{stmt} {self}))
body 1 W! (bind ((m (- n 1))) (if (< m 0) then {^words}{T} else {^recursive}{^words}{^short}(if {bool} then {self} else {self})))
body 1 W! {^words}{T}
any  3 W  {call}

loop 4 L! (repeat (step {1} 0 1 5) {^loop}{^words}{^breakable}{1=index}{stmt} {stmt} {stmt})
loop 4 L! (repeat (step {1} 0 1 5) {^loop}{^words}{^short}{1=index}{stmt} {stmt})
loop 1 L! (repeat (step {1} 6 -2 0) {^loop}{^words}{^breakable}{1=index}{stmt} {stmt})
loop 1 L! (repeat (step {1} 0 1 1) {^loop}{1=index}(repeat (step {2} {1} 1 3) {^words}{^breakable}{2=index}{stmt} {stmt}))
loop 1 L! (bind (({1} {int})) (repeat (step {2} {1} 1 (+ {1} 4)) {^loop}{^words}{2=int}{stmt} {stmt}))
loop 1 L! (repeat (step {1} 0 1 5) {^loop}{^words}{1=index}(suchthat {bool}) {stmt} {stmt})
loop 1 L! (repeat (step {1} 0 1 5) (in {2} (edges n {salt})) {^loop}{^words}{1=index}{2=int}{stmt} {stmt})
loop 2 L! (repeat (in {1} {@int-vector}) {^loop}{^words}{^breakable}{1=int}{stmt} {stmt})
loop 1 L! (repeat (in {1} {@item-vector}) {^loop}{^words}{^short}{1=item}{stmt})
loop 1 L! (try (repeat (step {1} 0 1 5) {^loop}{^words}{1=index}{stmt} {stmt}) catch {2} (writeln {2}))
loop 3 L! (writeln (collect (step {1} 0 1 5) {^loop}{^words}{1=index}{A}))
loop 2 L! (writeln (collect (step {2} 6 -2 0) (in {1} {@int-vector}) {^loop}{^words}{^short}{1=int}(suchthat {bool}) {A}))
loop 3 L! (repeat (step {1} 0 1 3) {^loop}{^words}{^short}{^breakable}{1=index}(push! {@int-vector} {int}) {stmt} (when {bool} (push! {@int-vector} {int})))
loop 3 L! (bind (({2} (vector n))) (try (repeat (step {1} 0 1 3) {^loop}{^words}{^short}{1=index}(push! {2} {int}) (when {bool} (push! {2} (+ {int} {1}))) {stmt}) catch {3} (writeln {3})) (writeln {2}))
loop 1 L! (repeat (step {1} 0 1 3) {^loop}{^words}{^short}{1=index}(push! {@item-vector} {item}) {stmt})

stmt 9 LWE (set! {@int-vector} {index} {int})
stmt 9 LWE (set! {@word-vector} {index} {word})
stmt 9 LWE (set! {@item-vector} {index} {item})
stmt 5 LWE (set! {@bool-vector} {index} {bool})
bool 5 LWE (ref {@bool-vector} {^leaves}{index})
stmt 9 LW! (setq {!int} (+ {it} {int}))
stmt 9 LW! (setq {!word} (+ {it} {word}))
stmt 9 LW! (setq {!item} (+ {it} {item}))
stmt 9 W!  (bind (({1} {index})) (set! {@int-vector} {1} {int}) (set! {@int-vector} {^leaves}{index} (+ 1 (ref {it} {1}))))
stmt 9 W!  (bind (({1} {index})) (set! {@word-vector} {1} {word}) (set! {it} {^leaves}{index} (lognot (ref {@word-vector} {1}))))
stmt 9 W!  (bind (({1} {index})) (set! {@item-vector} {1} {item}) (set! {it} {^leaves}{index} (+ c (ref {@item-vector} {1}))))
stmt 4 W!  (set! {@int-vector} {^leaves}{index} (shift (- {index} 4) 61))
int  3 W!  (- {!int} (progn (setq {it} {int}) {it}))
word 3 W!  (- {!word} (progn (setq {it} {word}) {it}))
stmt 1 W   (setq ({!int} {!word}) (values {int} {word}))
int  9 LWE (ref {@int-vector} {^leaves}{index})
int  3 WE  (ref {@int-vector} {index})
word 9 LWE (ref {@word-vector} {^leaves}{index})
item 9 LWE (ref {@item-vector} {^leaves}{index})

int 1 LW (length {@int-vector})
int 2 W  (* {int} {edge})
int 2 W  (rem (* {int} {int}) 1000000007)
int 1 W  (- {int})
int 1 W  (abs {int})
int 1 WE (quo {int} {int})
int 1 WE (rem {int} {int})
int 1 WE (mod {int} {int})
int 1 W  (mod {int} {small})
int 1 W  (min {int} {int})
int 1 W  (max {int} {int})
int 1 W  (logand {int} {int})
int 1 W  (logior {int} {int})
int 1 W  (logxor {int} {int})
int 2 W  (shift {int} (rem {int} 70))
int 1 WE (bind ((({1} {2}) (quorem {int} {int}))) {1:int}{2:int}{int})
int 1 W  (word->integer {word})
int 1 W  (bit-length {word})

word 2 W  (integer->word {int})
word 1 LW (integer->word {edge})
word 3 W! (+ {word} {word})
word 2 W  (- {word} {word})
word 3 W  (* {word} {word})
word 1 WE (quo {word} {word})
word 1 WE (mod {word} {word})
word 1 W  (min {word} {word})
word 1 W  (logxor {word} {word})
word 1 W  (logand {word} (lognot {word}))
word 2 W  (shift {word} {int})
word 1 WE (rem-wide {word} {word} {word})
word 3 W  (bind ((({1} {2}) (mul-wide {word} {word}))) {1:word}{2:word}{word})
word 3 WE (bind ((({1} {2}) (add-carry {word} {word} {carry}))) {1:word}{2=carry}(+ {2} {word}))
word 2 WE (bind ((({1} {2}) (sub-borrow {word} {word} {carry}))) {1:word}{2=carry}(- {word} {2}))
word 1 WE (bind ((({1} {2}) (div-wide (shift {word} -40) {word} {word}))) {1:word}{2:word}{word})
word 1 WE (bind ((({1} {2}) (quorem {word} {word}))) {1:word}{2:word}{word})
bool 2 W  (< {word} {word})

carry 9 LW {@carry}
carry 3 LW (dist zero <word>)
carry 3 W  (shift {word} -63)
carry 1 WR (shift {word} -62)
`
