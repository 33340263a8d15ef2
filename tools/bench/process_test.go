//go:build linux

package main

import "testing"

func TestMissesAreComparedToThePeersPrecision(t *testing.T) {
	ours := result{ratios: []float64{0.5213221}, requests: 10_000_000}
	for _, c := range []struct {
		peer result
		want string
	}{
		{result{ratios: []float64{0.5213}, decimals: 4, requests: 10_000_000}, "equal to 4 decimals"},
		{result{ratios: []float64{0.5214}, decimals: 4, requests: 10_000_000}, "DIFFERENT"},
		{result{ratios: []float64{0.5213221}, decimals: 9, requests: 10_000_000}, "equal"},
		{result{ratios: []float64{0.5213222}, decimals: 9, requests: 10_000_000}, "DIFFERENT"},
		{result{ratios: []float64{0.5213}, decimals: 4, requests: 9_999_900}, "DIFFERENT"},
		{result{requests: 10_000_000}, "DIFFERENT"},
	} {
		got, err := compare(race{policies: []string{"lru"}, shares: []float64{0.1}}, ours, c.peer)
		if got != c.want || (err != nil) != (c.want == "DIFFERENT") {
			t.Errorf("%+v: got %q, %v; want %q", c.peer.ratios, got, err, c.want)
		}
	}
}
