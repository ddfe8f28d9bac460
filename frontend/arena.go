package frontend

// A nodeArena allocates the Nodes of one file in blocks. They live and die together, and a block
// wastes less than the allocator's size classes and gives the collector fewer objects to mark.
type nodeArena struct {
	block []Node
}

// maxArenaBlock bounds the space that is left unused at the end of a file.
const maxArenaBlock = 1024

// add returns a pointer to a copy of n. Blocks double in size, so a short input stays small.
func (a *nodeArena) add(n Node) *Node {
	if len(a.block) == cap(a.block) {
		a.block = make([]Node, 0, min(max(2*cap(a.block), 1), maxArenaBlock))
	}
	a.block = append(a.block, n)
	return &a.block[len(a.block)-1]
}
