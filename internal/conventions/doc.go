// Package conventions has only tests. They read the compiler's own source, and hold it to the rules
// that Go's compiler cannot: a walker names every node of the tree, a primitive is known by its entry
// and never by its name, and no effect hides in the header of an if.
package conventions
