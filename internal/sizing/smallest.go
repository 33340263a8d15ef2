package sizing

import (
	"math"

	"cacheadvisor/internal/units"
)

// largest is the size beyond which nothing changes. Some policies set most of their
// space aside, and so need many times the catalogue to hold it all.
func (s Sizer) largest() int64 {
	const times, most = 64, 4e18
	return int64(units.Round(min(times*s.holdingAll(), most), 3))
}

// smallest finds, to within a factor of precision, the least size that is enough.
// It starts from a guess, and returns 0 if no size is enough. Sizes are rounded as
// they are printed, so the one that a reader sees is one that was tried.
func (s Sizer) smallest(guess int64, precision float64, isEnough func(bytes int64) (bool, error)) (int64, error) {
	least, most := max(1, int64(1e-5*s.Catalogue)), s.largest()
	// Each is 0 until such a size has been found.
	var tooSmall, enough int64
	stride := 2.0
	for bytes := min(guess, most); ; {
		ok, err := isEnough(bytes)
		if err != nil {
			return 0, err
		}
		if ok {
			enough = bytes
		} else {
			tooSmall = bytes
		}
		switch {
		case enough == 0 && bytes >= most, tooSmall == 0 && bytes <= least:
			return enough, nil
		case enough == 0:
			bytes = rounded(min(float64(most), stride*float64(bytes)))
		case tooSmall == 0:
			bytes = max(least, rounded(float64(bytes)/stride))
		default:
			bytes = rounded(math.Sqrt(float64(tooSmall) * float64(enough)))
			if float64(enough) <= precision*float64(tooSmall) || bytes <= tooSmall || bytes >= enough {
				return enough, nil
			}
		}
		stride *= 2
	}
}

func rounded(bytes float64) int64 { return int64(units.Round(bytes, 3)) }
