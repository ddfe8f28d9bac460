package frontend

// This file finds the name that a misspelling stands for, by the Damerau-Levenshtein distance
// (optimal string alignment), ignoring case and a final ? or !. The distance allowed grows with the
// name: lenght finds length, and zero finds zero?, but x does not find y.

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Suggest returns the known name that a misspelt name most likely stands for. The answer is never
// name itself, and does not depend on the order of known.
func Suggest(name string, known []string) (best string, ok bool) {
	const longest = 200 // comparing is quadratic, and nobody types a longer name
	if name == "" || len(name) > longest {
		return "", false
	}
	folded := strings.ToLower(name)
	typed, allowed := []rune(folded), allowedEdits(name)
	fewest := allowed + 1
	for _, candidate := range known {
		gap := utf8.RuneCountInString(candidate) - len(typed)
		if candidate == name || max(gap, -gap) > max(allowed, 1) {
			continue
		}
		var edits int
		switch other := strings.ToLower(candidate); {
		case stem(other) == stem(folded) && significantRunes(name) > 0:
			edits = 0
		case allowed == 0 || allowedEdits(candidate) == 0:
			continue
		case len(typed) == 3 && gap == 0 && typed[0] != []rune(other)[0] && !strings.ContainsRune(other, typed[0]):
			continue // bar is no misspelling of car
		default:
			edits = editDistance(typed, []rune(other), allowed)
		}
		if edits < fewest || edits == fewest && ok && likelier(name, candidate, best) {
			best, fewest, ok = candidate, edits, true
		}
	}
	return best, ok
}

// allowedEdits is how far a name may stray and still be recognised. Short names and operators are
// all close to one another, so they may not stray at all.
func allowedEdits(name string) int {
	switch n := significantRunes(name); {
	case n < 3:
		return 0
	case n < 6:
		return 1
	case n < 12:
		return 2
	}
	return 3
}

func significantRunes(name string) int {
	count := 0
	for _, r := range name {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			count++
		}
	}
	return count
}

// stem drops the final ? or ! that is so easily forgotten.
func stem(name string) string { return strings.TrimRight(name, "?!") }

// likelier breaks a tie between a and b. People get the start of a name right more often than its end.
func likelier(name, a, b string) bool {
	shared := func(other string) int {
		n := 0
		for n < len(name) && n < len(other) && name[n] == other[n] {
			n++
		}
		return n
	}
	return cmp.Or(cmp.Compare(shared(b), shared(a)), cmp.Compare(a, b)) < 0
}

// editDistance counts the insertions, deletions, replacements and swaps of neighbours that turn a
// into b. It gives up with limit+1 once the count must pass limit.
func editDistance(a, b []rune, limit int) int {
	n := len(b) + 1
	rows := make([]int, 3*n)
	older, previous, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		row[0] = i + 1
		least := row[0]
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
			least = min(least, row[j+1])
		}
		if least > limit {
			return limit + 1
		}
		older, previous, row = previous, row, older
	}
	return min(previous[len(b)], limit+1)
}
