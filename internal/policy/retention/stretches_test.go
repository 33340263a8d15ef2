package retention

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestStretchesAgreeWithAMapOfBytes(t *testing.T) {
	const size, piece = 120, 6
	random := rand.New(rand.NewPCG(5, 6))
	var held stretches
	var plain [size]bool
	mark := func(s stretch, present bool) {
		for at := s.from; at < s.to; at++ {
			if plain[at] == present {
				t.Fatalf("byte %d of %v was in that state already", at, s)
			}
			plain[at] = present
		}
	}
	fullest := 0
	for range 20_000 {
		from := random.Int64N(size)
		gap := held.gapIn(from, min(size, from+1+random.Int64N(8)))
		if gap.from < gap.to && held.accepts(gap) {
			held.add(gap)
			mark(gap, true)
		} else if held.count > 0 {
			s := held.items[random.IntN(held.count)]
			first := (s.from + random.Int64N(s.to-s.from)) / piece * piece
			part := stretch{max(s.from, first), min(s.to, first+piece)}
			if held.hasRoom() || part.from == s.from || part.to == s.to {
				held.remove(part)
				mark(part, false)
			}
		}
		var want []stretch
		for at := range int64(size) {
			if plain[at] && (at == 0 || !plain[at-1]) {
				want = append(want, stretch{from: at})
			}
			if plain[at] {
				want[len(want)-1].to = at + 1
			}
		}
		if !slices.Equal(held.list(), want) {
			t.Fatalf("got %v, want %v", held.list(), want)
		}
		fullest = max(fullest, held.count)
	}
	if fullest != len(held.items) {
		t.Errorf("at most %d places were ever used", fullest)
	}
}
