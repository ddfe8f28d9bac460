package main

type pair struct{ x, y int64 }

type particle struct{ position, velocity pair }

func (a pair) plus(b pair) pair { return pair{a.x + b.x, a.y + b.y} }

func rebound(speed, place, width int64) int64 {
	if place < 0 || place > width {
		return -speed
	}
	return speed
}

func (p particle) advance(width int64) particle {
	next := p.position.plus(p.velocity)
	return particle{next, pair{rebound(p.velocity.x, next.x, width), rebound(p.velocity.y, next.y, width)}}
}

func particlePositions(size int, width int64) int64 {
	particles := make([]particle, 1000)
	for i := range particles {
		n := int64(i + 1)
		particles[i] = particle{pair{scatter(n, width), scatter(n+1000, width)}, pair{n%19 - 9, n%23 - 11}}
	}
	for range size {
		for i, p := range particles {
			particles[i] = p.advance(width)
		}
	}
	var total int64
	for _, p := range particles {
		total += p.position.x + p.position.y
	}
	return total
}
