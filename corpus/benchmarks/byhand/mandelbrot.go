package main

// A point is a complex number. Each product is converted to float64, so that no processor fuses it
// with a sum and rounds otherwise than NEWSPEAK does.
type point struct{ re, im float64 }

func (a point) plus(b point) point { return point{a.re + b.re, a.im + b.im} }

func (a point) times(b point) point {
	return point{float64(a.re*b.re) - float64(a.im*b.im), float64(a.re*b.im) + float64(a.im*b.re)}
}

func (a point) norm() float64 { return float64(a.re*a.re) + float64(a.im*a.im) }

func escapeTime(c point) int64 {
	var steps int64
	for z := c; steps < 200 && z.norm() <= 4; z = z.times(z).plus(c) {
		steps++
	}
	return steps
}

func escapeTimeSum(size int) int64 {
	var total int64
	for row := range size {
		for column := range size {
			total += escapeTime(point{float64(3*column)/float64(size) - 2, float64(3*row)/float64(size) - 1.5})
		}
	}
	return total
}
