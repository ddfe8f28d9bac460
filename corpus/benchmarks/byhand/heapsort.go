package main

type entry struct{ key, place int64 }

// sift moves heap[root] down until no child comes after it.
func sift[T any](heap []T, root int, before func(a, b T) bool) {
	for {
		child := 2*root + 1
		if child+1 < len(heap) && before(heap[child], heap[child+1]) {
			child++
		}
		if child >= len(heap) || !before(heap[root], heap[child]) {
			return
		}
		heap[root], heap[child] = heap[child], heap[root]
		root = child
	}
}

func heapsort[T any](items []T, before func(a, b T) bool) {
	for root := len(items)/2 - 1; root >= 0; root-- {
		sift(items, root, before)
	}
	for end := len(items) - 1; end > 0; end-- {
		items[0], items[end] = items[end], items[0]
		sift(items[:end], 0, before)
	}
}

func sortedHash(size int, modulus int64) int64 {
	entries := make([]entry, size)
	for i := range entries {
		entries[i] = entry{scatter(int64(i+1), modulus), int64(i + 1)}
	}
	heapsort(entries, func(a, b entry) bool {
		if a.key == b.key {
			return a.place < b.place
		}
		return a.key < b.key
	})
	var hash int64
	for _, e := range entries {
		hash = (31*hash + e.place) % modulus
	}
	return hash
}
