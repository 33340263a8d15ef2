package units

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
)

// check reads each good text as its value, and each bad one as an error with the given words.
func check[N int64 | float64](t *testing.T, parse func(string) (N, error), good map[string]N, bad map[string]string) {
	t.Helper()
	for text, want := range good {
		got, err := parse(text)
		if got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", " ", "NaN", "inf", "-5", "1e999", "1..2", "1 2", "0x10", "5 apples"} {
		bad[text] = ""
	}
	for text, want := range bad {
		got, err := parse(text)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestNumber(t *testing.T) {
	check(t, Number, map[string]float64{
		"0.8": 0.8, "0,8": 0.8, ".5": 0.5, " 1e3 ": 1000, "0,125": 0.125, "1,234.5": 1234.5, "1.234,5": 1234.5,
	}, map[string]string{"1,250": "1250 or 1.25", "1,2,3": "not a number", "-0.1": "negative"})
}

func TestCount(t *testing.T) {
	check(t, Count, map[string]int64{
		"4000": 4000, "4,000": 4000, "250k": 250_000, "1,000,000": 1e6, "1.000.000": 1e6, "1 000 000": 1e6,
		"1_000": 1000, "1'000": 1000, "10,00,000": 1e6, "1.5M": 1.5e6, "2 billion": 2e9, "1,5k": 1500,
	}, map[string]string{
		"4.000": "do you mean 4000", "2.5": "whole number", "1,500k": "which do you mean", "1e19": "too large",
	})
}

func TestShares(t *testing.T) {
	check(t, Fraction, map[string]float64{
		"30%": 0.3, "30 %": 0.3, "0.3": 0.3, "30": 0.3, "7%": 0.07, "0,5%": 0.005, "1": 1, "5 percent": 0.05,
	}, map[string]string{"101%": "more than 100%", "5%%": "share"})
}

func TestBytes(t *testing.T) {
	check(t, Bytes, map[string]int64{
		"600MB": 600e6, "1.5 TiB": 3 << 39, "32kib": 32 << 10, "500G": 500e9,
		"4,096": 4096, "12 bytes": 12, "1,5GB": 1.5e9,
	}, map[string]string{"1,500GB": "1500GB or 1.5GB", "0.5": "size", "9EB": "too large", "5Mbps": "size"})
	_, share, err := BytesOrShare("5 %")
	if share != 0.05 || err != nil {
		t.Errorf("got %v, %v", share, err)
	}
	_, _, err = BytesOrShare("0.05")
	if err == nil || !strings.Contains(err.Error(), "do you mean 5%") {
		t.Errorf("got %v", err)
	}
}

func TestBitrate(t *testing.T) {
	check(t, Bitrate, map[string]float64{
		"2Mbps": 2e6, "2MBPS": 2e6, "1.5 Mbit/s": 1.5e6, "200MB/s": 1.6e9, "2MBps": 16e6, "2Mb/s": 2e6,
		"800k": 8e5, "64000": 64000, "1MiB/s": 8 << 20,
	}, map[string]string{"2": "2Mbps or 2kbps", "200mb/s": "which do you mean", "1e305Tbps": "too large"})
}

func TestSeconds(t *testing.T) {
	check(t, Seconds, map[string]float64{
		"2s": 2, "1h30m": 5400, "7d": 7 * day, "3 months": 90 * day, "1,5 h": 5400, "500 ms": 0.5, "2 Weeks": 14 * day,
	}, map[string]string{"7": "7s, 7h or 7d", "-2h": "negative", "1e305y": "too large"})
}

func TestExactTextReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		bytes := random.Int64N(1<<random.IntN(20)) * []int64{1, 1000, 1024, 1e6, 1 << 20, 1e9, 1 << 30}[random.IntN(7)]
		if got, err := Bytes(ExactBytes(bytes)); got != bytes {
			t.Fatalf("%d is written %s and read as %d, %v", bytes, ExactBytes(bytes), got, err)
		}
		value := Round(math.Pow(10, 10*random.Float64()-2), 1+random.IntN(7)) // whole nanoseconds
		for _, unit := range []struct {
			write func(float64) string
			read  func(string) (float64, error)
		}{{ExactNumber, Number}, {ExactShare, Share}, {ExactBitrate, Bitrate}, {ExactSeconds, Seconds}} {
			if got, err := unit.read(unit.write(value)); Round(got, 12) != value {
				t.Fatalf("%v is written %s and read as %v, %v", value, unit.write(value), got, err)
			}
		}
	}
}

func TestTextForPeople(t *testing.T) {
	for _, c := range [][2]string{
		{ShowCount(1234567), "1,234,567"},
		{ShowBytes(int64(0)), "0 B"}, {ShowBytes(int64(999_999)), "1 MB"}, {ShowBytes(1.234e12), "1.23 TB"},
		{ShowShare(0.31849), "31.8%"}, {ShowBitrate(1.5e6), "1.5 Mbit/s"},
		{ShowSeconds(90), "90 s"}, {ShowSeconds(7 * day), "7 days"},
		{ExactBytes(32 << 10), "32KiB"}, {ExactBytes(1.5e9), "1.5GB"},
		{ExactSeconds(5400), "90min"}, {ExactShare(0.07), "7%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
