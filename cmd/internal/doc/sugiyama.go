package doc

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// This file lays out a hierarchy in layers, after Sugiyama: it gives each node a layer below its
// parents, orders the layers so that few edges cross, and then moves each node towards its
// neighbours. Long edges to one parent share a trunk, which keeps the picture narrow. All the
// arithmetic is on integers, so that every machine draws the same picture.
//
// For example, if C restricts A and B, and B restricts A, the layers are A, B and C. The edge from
// C to A passes through a dummy vertex beside B, here called a point. A trunk is a chain of points.

// A vertex is a box, or a point where a trunk passes through a layer.
type vertex struct {
	width    int // 0 for a point
	layer    int
	x        int // of its centre
	position int // in its layer
	up, down []*vertex
}

// An arc leads from a child up to a parent.
type arc struct {
	child, parent *vertex
	dashed        bool
	through       []*vertex // from the child's end
}

type layers [][]*vertex

// gap is the least distance between two vertices of a layer.
const gap = 24

// layOut places the vertices. It returns the arcs that it drew, which leaves out any that closes a cycle.
func layOut(vertices []*vertex, arcs []*arc) (layers, []*arc) {
	arcs = assignLayers(vertices, arcs)
	var all layers
	place := func(v *vertex) {
		for len(all) <= v.layer {
			all = append(all, nil)
		}
		v.position, all[v.layer] = len(all[v.layer]), append(all[v.layer], v)
	}
	for _, v := range vertices {
		place(v)
	}
	type trunk struct {
		parent *vertex
		layer  int
		dashed bool
	}
	points := map[trunk]*vertex{}
	link := func(below, above *vertex) {
		if !slices.Contains(below.up, above) {
			below.up, above.down = append(below.up, above), append(above.down, below)
		}
	}
	for _, a := range arcs {
		below := a.child
		for layer := a.child.layer - 1; layer > a.parent.layer; layer-- {
			key := trunk{a.parent, layer, a.dashed}
			if points[key] == nil {
				points[key] = &vertex{layer: layer}
				place(points[key])
			}
			link(below, points[key])
			below, a.through = points[key], append(a.through, points[key])
		}
		link(below, a.parent)
	}
	all.order(len(vertices) + len(points))
	all.spread()
	all.straighten()
	return all, arcs
}

// assignLayers does longest-path layering, and returns the arcs that close no cycle.
func assignLayers(vertices []*vertex, arcs []*arc) (kept []*arc) {
	from := map[*vertex][]*arc{}
	for _, a := range arcs {
		from[a.child] = append(from[a.child], a)
	}
	begun, done := map[*vertex]bool{}, map[*vertex]bool{}
	var visit func(v *vertex)
	visit = func(v *vertex) {
		if begun[v] {
			return
		}
		begun[v] = true
		for _, a := range from[v] {
			visit(a.parent)
			if done[a.parent] {
				v.layer, kept = max(v.layer, a.parent.layer+1), append(kept, a)
			}
		}
		done[v] = true
	}
	for _, v := range vertices {
		visit(v)
	}
	// A root goes down to just above its children.
	highestChild := map[*vertex]int{}
	for _, a := range kept {
		if layer, ok := highestChild[a.parent]; !ok || a.child.layer < layer {
			highestChild[a.parent] = a.child.layer
		}
	}
	for v, layer := range highestChild {
		if from[v] == nil {
			v.layer = layer - 1
		}
	}
	return kept
}

// order reduces crossings by barycentre sweeps, and keeps the best of several seeded restarts.
// A larger picture gets fewer.
func (all layers) order(size int) {
	random := rand.NewPCG(1, 2)
	var best layers
	fewest := 0
	for range min(40, 1+4000/max(size, 1)) {
		for sweep := range 6 {
			all.sweep(sweep%2 == 0)
			if n := all.crossings(); best == nil || n < fewest {
				best, fewest = nil, n
				for _, layer := range all {
					best = append(best, slices.Clone(layer))
				}
			}
		}
		if fewest == 0 {
			break
		}
		for _, layer := range all {
			sortBy(layer, func(*vertex) int { return int(random.Uint64() >> 40) })
		}
	}
	for i, layer := range best {
		all[i] = layer
		sortBy(layer, func(*vertex) int { return 0 })
	}
}

func sortBy(layer []*vertex, key func(*vertex) int) {
	for _, v := range layer {
		v.x = key(v)
	}
	slices.SortStableFunc(layer, func(a, b *vertex) int { return cmp.Compare(a.x, b.x) })
	for i, v := range layer {
		v.position = i
	}
}

// sweep sorts each layer by where its neighbours are in the one before, then swaps pairs where that helps.
func (all layers) sweep(downwards bool) {
	const scale = 256
	for i := range all {
		if !downwards {
			i = len(all) - 1 - i
		}
		sortBy(all[i], func(v *vertex) int {
			neighbours, sum := v.down, 0
			if downwards {
				neighbours = v.up
			}
			if neighbours == nil {
				return v.position * scale
			}
			for _, n := range neighbours {
				sum += n.position * scale
			}
			return sum / len(neighbours)
		})
	}
	for range 4 {
		for _, layer := range all {
			for i := 1; i < len(layer); i++ {
				a, b := layer[i-1], layer[i]
				if inversions(b.up, a.up)+inversions(b.down, a.down) < inversions(a.up, b.up)+inversions(a.down, b.down) {
					layer[i-1], layer[i], a.position, b.position = b, a, i, i-1
				}
			}
		}
	}
}

// inversions counts the crossings among the edges of two vertices, given the neighbours of each.
func inversions(ofLeft, ofRight []*vertex) (n int) {
	for _, a := range ofLeft {
		for _, b := range ofRight {
			if a.position > b.position {
				n++
			}
		}
	}
	return n
}

func (all layers) crossings() (n int) {
	for _, layer := range all {
		for i, a := range layer {
			for _, b := range layer[i+1:] {
				n += inversions(a.up, b.up)
			}
		}
	}
	return n
}

// spread moves each layer as near to its neighbours as its order allows, until they settle.
func (all layers) spread() {
	for _, layer := range all {
		pack(layer, func(*vertex) int { return 0 })
	}
	for pass := range 30 {
		for i := range all {
			if pass%2 == 1 {
				i = len(all) - 1 - i
			}
			pack(all[i], func(v *vertex) int {
				sum, weights := v.x, 1
				for _, n := range slices.Concat(v.up, v.down) {
					weight := 4
					if n.width == 0 && v.width == 0 {
						weight = 24 // trunks should be straight
					}
					sum, weights = sum+weight*n.x, weights+weight
				}
				return sum / weights
			})
		}
	}
}

// straighten makes each trunk vertical for as long as there is room beside it.
func (all layers) straighten() {
	const far = 1 << 24
	room := func(v *vertex) (low, high int) {
		layer := all[v.layer]
		low, high = -far, far
		if v.position > 0 {
			low = layer[v.position-1].x + layer[v.position-1].width/2 + gap
		}
		if v.position+1 < len(layer) {
			high = layer[v.position+1].x - layer[v.position+1].width/2 - gap
		}
		return min(low, v.x), max(high, v.x)
	}
	for range 3 {
		done := map[*vertex]bool{}
		for _, layer := range slices.Backward(all) {
			for _, v := range layer {
				var run []*vertex
				low, high, sum := -far, far, 0
				for ; v.width == 0 && !done[v]; v = v.up[0] {
					l, h := room(v)
					if l > high || h < low {
						break
					}
					low, high, sum, run, done[v] = max(low, l), min(high, h), sum+v.x, append(run, v), true
				}
				for _, point := range run {
					point.x = min(max(sum/len(run), low), high)
				}
			}
		}
	}
}

// pack puts a layer's vertices, in order and apart, at the least squared distance from where they
// would like to be. This is isotonic regression by pooling adjacent violators:
// neighbours that collide are pooled, and move as one.
func pack(layer []*vertex, wanted func(*vertex) int) {
	type pool struct{ sum, count int }
	var pools []pool
	offsets := make([]int, len(layer))
	for i, v := range layer {
		if i > 0 {
			offsets[i] = offsets[i-1] + (layer[i-1].width+v.width)/2 + gap
		}
		p := pool{wanted(v) - offsets[i], 1}
		for n := len(pools); n > 0 && pools[n-1].sum/pools[n-1].count > p.sum/p.count; n-- {
			p, pools = pool{p.sum + pools[n-1].sum, p.count + pools[n-1].count}, pools[:n-1]
		}
		pools = append(pools, p)
	}
	i := 0
	for _, p := range pools {
		for range p.count {
			layer[i].x = p.sum/p.count + offsets[i]
			i++
		}
	}
}
