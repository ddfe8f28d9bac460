package main

// A tree is a persistent AVL tree. Nil is the empty one.
type tree struct {
	left   *tree
	item   int64
	right  *tree
	levels int
}

func (t *tree) height() int {
	if t == nil {
		return 0
	}
	return t.levels
}

func join(left *tree, item int64, right *tree) *tree {
	return &tree{left, item, right, max(left.height(), right.height()) + 1}
}

// balance is join for sides whose heights may differ by 2.
func balance(left *tree, item int64, right *tree) *tree {
	switch lean := left.height() - right.height(); {
	case lean > 1:
		outer, inner := left.left, left.right
		if inner.height() > outer.height() {
			return join(join(outer, left.item, inner.left), inner.item, join(inner.right, item, right))
		}
		return join(outer, left.item, join(inner, item, right))
	case lean < -1:
		inner, outer := right.left, right.right
		if inner.height() > outer.height() {
			return join(join(left, item, inner.left), inner.item, join(inner.right, right.item, outer))
		}
		return join(join(left, item, inner), right.item, outer)
	}
	return join(left, item, right)
}

func (t *tree) insert(key int64) *tree {
	switch {
	case t == nil:
		return join(nil, key, nil)
	case key < t.item:
		return balance(t.left.insert(key), t.item, t.right)
	case key > t.item:
		return balance(t.left, t.item, t.right.insert(key))
	}
	return t
}

func (t *tree) contains(key int64) bool {
	for t != nil {
		switch {
		case key < t.item:
			t = t.left
		case key > t.item:
			t = t.right
		default:
			return true
		}
	}
	return false
}

func scatter(i, modulus int64) int64 {
	return i * i % modulus * 48271 % modulus
}

func treeSearch(size, modulus int64) int64 {
	var t *tree
	for i := range size {
		t = t.insert(scatter(i+1, modulus))
	}
	total := int64(t.height())
	for i := range 2 * size {
		if key := scatter(i+1, modulus); t.contains(key) {
			total += key
		}
	}
	return total
}
