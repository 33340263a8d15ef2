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
			edge := s.to - 1
			if s.from > 0 && random.IntN(2) == 0 {
				edge = s.from
			}
			mark(held.trim(edge, stretch{edge / piece * piece, edge/piece*piece + piece}), false)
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
