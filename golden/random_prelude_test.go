package golden

import "strings"

// randomPrelude is what every random program begins with.
var randomPrelude = `(deftype Ring
  params: ((+ (fcn (<Ring> ~0) ~0)) (* (fcn (<Ring> ~0) ~0)) (small? (fcn (<Ring>) <boolean>)))
  dist: ((one)))
(defproc multiple ((x <Ring>) (k <integer>)) ~x (if (<= k 0) then x else (+ x (multiple x (- k 1)))))

(extend <integer> restricts: ((<Ring>)))
(defproc small? ((x <integer>)) <boolean> (< (mod x 7) 4))
(extend <word> restricts: ((<Ring>)))
(defproc small? ((x <word>)) <boolean> (small? (word->integer x)))

(deftype Mod params: ((n <integer>)) lex: ((value <integer>)) dist: ((one value 1)) restricts: ((<Ring>)))
(defproc + ((a b <Mod>)) ~a (new ~a (mod (+ a:value b:value) a::n)))
(defproc * ((a b <Mod>)) ~a (new ~a (mod (* a:value b:value) a::n)))
(defproc small? ((a <Mod>)) <boolean> (even? a:value))
(defproc show ((a <Mod>)) <string> (concat a:value (if (eq a (dist null ~a)) then "?" else "%") a::n))

(deftype Dual params: ((t <= <Ring>)) lex: ((a t) (b t)) dist: ((one a (dist one t))) restricts: ((<Ring>)))
(defproc dual ((x <Ring>)) (art <Dual> ~x) (new (art <Dual> ~x) a x b x))
(defproc + ((x y <Dual>)) ~x (new ~x a (+ x:a y:a) b (+ x:b y:b)))
(defproc * ((x y <Dual>)) ~x (new ~x a (* x:a y:a) b (+ (* x:a y:b) (* x:b y:a))))
(defproc small? ((x <Dual>)) <boolean> (small? x:b))
(defproc show ((x <Dual>)) <string> (concat "<" x:a " " x:b ">"))
(defproc hidden ((k <integer>)) <Ring> (if (even? k) then k else (dual (hidden (quo k 2)))))

(deftype Pair lex: ((x <integer>) (y <integer>)) dist: ((null y 5)))
(defproc turned ((p <Pair>)) <Pair> (new <Pair> y p:x x (- p:y)))
(defproc show ((p <Pair>)) <string> (concat "[" p:x " " p:y "]"))
(deftype Span lex: ((from <Pair>) (open? <boolean>) (to <Pair>)))
(defproc show ((s <Span>)) <string> (concat s:from s:open? s:to))
(defproc weight ((v (art <Vector> <Pair>))) <integer> (reduce + (length v) (collect (in p v) (- (* 2 p:x) p:y))))
(defproc pairs ((k y <integer>)) (art <Vector> <Pair>) (collect (step i 0 1 (+ k 2)) (new <Pair> x i y y)))
(defproc all-turned ((v (art <Vector> <Pair>))) (art <Vector> <Pair>) (collect (in p v) (turned p)))
(defproc rotate! ((v <Vector>) (k <integer>)) (values)
  (when (> k 0)
    (bind ((held (ref v k))) (set! v k (ref v (- k 1))) (rotate! v (- k 1)) (set! v 0 held))))
(defproc order! ((v <Vector>) (k <integer>) (before? (fcn (v::t v::t) <boolean>))) (values)
  (when (and (> k 0) (before? (ref v k) (ref v (- k 1))))
    (rotate! v k)
    (order! v (- k 1) before?)))
; The null of this has no label.
(deftype Note lex: ((count <integer>) (label <object>)))
(defproc show ((n <Note>)) <string> (concat "note " n:count))

(deftype List params: ((t <type>)) lex: ((item t) (next _self)))
(deftype Ints lex: ((item <integer>) (next _self)))
(deftype Row params: ((t <= <Ring>)) lex: ((item t) (next _self)))
` + linkProcedures("<List>") + linkProcedures("<Ints>") + linkProcedures("<Row>") +
	itemProcedures("(art <List> (<= <Ring>))", "l::t") + itemProcedures("<Ints>", "<integer>") + itemProcedures("<Row>", "l::t") + `
(deftype Tree params: ((t <type>)) variants: ((leaf) (tip (item t)) (fork (left _self) (item t) (right _self))))
(defproc grown ((c <Ring>) (k <integer>)) (art <Tree> ~c)
  (if (<= k 0) then (variant (art <Tree> ~c) leaf)
      elseif (= k 1) then (variant (art <Tree> ~c) tip item c)
      else (variant (art <Tree> ~c) fork left (grown c (quo k 2)) item (multiple c k) right (grown c (- k 3)))))
(defproc show ((t <Tree>)) <string> (top t 6))
(defproc top ((t <Tree>) (depth <integer>)) <string>
  (if (eq t (dist null ~t)) then "null" elseif (= depth 0) then "..."
      else (case t
             (leaf () ".")
             (tip (x) (concat x))
             (fork (l x r) (concat "(" (top l (- depth 1)) " " x " " (top r (- depth 1)) ")")))))

(defproc adder ((k <integer>)) (fcn (<integer>) <integer>) (lambda ((x <integer>)) <integer> (+ x k)))
(defproc counter ((k <integer>)) (fcn (<integer>) <integer>) (lambda ((x <integer>)) <integer> (setq k (+ k 1)) (- k x)))
(defproc composed ((f g (fcn (<integer>) <integer>))) (fcn (<integer>) <integer>) (lambda ((x <integer>)) <integer> (f (g x))))
(defproc iterated ((x <object>) (k <integer>) (f (fcn (~x) ~x))) ~x (repeat (step i 1 1 k) (setq x (f x))) x)
(defproc recursed ((x <object>) (k <integer>) (f (fcn (~x) ~x))) ~x (if (= k 0) then x else (recursed (f x) (- k 1) f)))
(defproc times ((k <integer>) (f (fcn (<integer>) (values)))) (values) (repeat (step i 1 1 k) (f i)))
(defproc search ((f (fcn (<integer>) <boolean>))) <integer> (repeat (step i 0 1 2) (when (f i) (return i))) -1)
(defproc shelved ((f (fcn (<integer>) <integer>))) <integer> (setq shelf:item f) (f 1))

(defproc same ((x <object>)) ~x x)
(defproc second ((x <object>) (y <object>)) ~y y)
(defproc swapped ((x <object>) (y <object>)) (values ~y ~x) (values y x))
(defproc either ((first? <boolean>) (x y <object>)) ~x (unless first? (setq x y)) x)
(defproc early ((first? <boolean>) (x y <object>)) ~x (when first? (return x)) y)
(defproc ignore ((x <object>)) (values) (same x))
(defproc refuse ((x <object>)) ~x (error "refused" x))
(deftype Shelf lex: ((item <object> mutable: true) (count <integer> mutable: true)))
(defconst shelf (new <Shelf> item 0 count 0))
(defvar tally 0)

(defconst boundaries
  (vector 0 1 -1 2 3 -5 63 64 1000 (dist null <integer>) (- (^ 2 30) 1) (^ 2 31) (- (^ 2 32) 1) 3037000500 (^ 2 61) (^ 2 62) (- (^ 2 62))
          (- (^ 2 63) 3) (- (^ 2 63) 1) (^ 2 63) (- 1 (^ 2 63)) (- (^ 2 63)) (- -1 (^ 2 63))))
(defconst width (* 4 3))
(defconst septets (art <Mod> 7))
(defconst moduli (vector 7 1000003 (^ 2 32) (+ (^ 2 32) 1) (- (^ 2 61) 1) (- (^ 2 63) 1) (+ (^ 2 64) 13) 2 1 0 -7))
(defproc modulus ((k <integer>)) <integer> (ref moduli (mod k (length moduli))))
; A third of the trials keep to small numbers.
(defproc edge ((k salt <integer>)) <integer>
  (if (= (mod k 3) 0) then (+ 1 (mod (+ k salt) 13)) else (ref boundaries (mod (+ k (* (+ k 1) salt)) (length boundaries)))))
(deftype Frozen params: ((row (art <Vector> <integer>))) lex: ())
(defproc edges ((k salt <integer>)) (art <Vector> <integer>)
  (bind ((row (collect (step i 1 1 (if (= (mod (+ k salt) 11) 0) then 4 else 12)) (edge k (+ salt i)))))
    (if (= (mod (+ k salt) 13) 0) then (art <Frozen> row)::row else row)))

; With an argument, the program runs just that trial and lets its error end it.
(defproc attempt ((driver <string>) (run (fcn (<integer>) (values)))) (values)
  (repeat (step k 0 1 32)
    (bind ((name (concat driver "/" k)))
      (if (= (length (arguments)) 0)
          then (writeln "trial" name)
               (try (run k) catch message (writeln "uncaught:" message))
               (writeln shelf:item shelf:count tally)
               (setq (shelf:item shelf:count tally) (values 0 0 0))
          elseif (= name (ref (arguments) 0)) then (run k)))))
`

func linkProcedures(list string) string {
	return strings.ReplaceAll(`
(defproc end? ((l LIST)) <boolean> (eq l (dist null ~l)))
(defproc show ((l LIST)) <string> (if (end? l) then "." else (concat "(" l:item ")" l:next)))
(defproc repeated ((l LIST) (k <integer>)) (art <List> ~l)
  (if (= k 0) then (dist null (art <List> ~l)) else (new (art <List> ~l) item l next (repeated l (- k 1)))))
; This and scaled take at most k items of l, or lists could grow exponentially.
(defproc joined ((k <integer>) (l more LIST)) ~l
  (if (or (= k 0) (end? l)) then more else (new ~l item l:item next (joined (- k 1) l:next more))))
`, "LIST", list)
}

func itemProcedures(list, item string) string {
	return strings.NewReplacer("LIST", list, "ITEM", item).Replace(`
(defproc scaled ((k <integer>) (c ITEM) (l LIST)) ~l
  (if (or (= k 0) (end? l)) then l else (new ~l item (* c l:item) next (scaled (- k 1) c l:next))))
(defproc filled ((l LIST) (c ITEM) (k <integer>)) ~l
  (if (or (<= k 0) (> k 9)) then l else (new ~l item (multiple c (- k 2)) next (filled l c (- k 1)))))
(defproc nested ((l LIST) (c ITEM) (k <integer>)) (art <List> ~l)
  (if (= k 0) then (dist null (art <List> ~l))
      else (new (art <List> ~l) item (filled (dist null ~l) c k) next (nested l c (- k 1)))))
`)
}
